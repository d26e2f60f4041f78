# Portuguese. `en.yaml` has the form, and the words that are the same in English.
filler: de, do, da, das, em, na, por, para, hoje, estimado
name: nome
id: código, número
stop: cliente, parada, paragem, loja, ponto, destinatário, visita
order: pedido, encomenda, reserva
type: tipo, operação
status: situação, estado
vehicle: veículo, motorista, viatura, caminhão, entregador, placa
fleet: frota
route: rota, roteiro
sequence: sequência, ordem
arrival: chegada
position: coordenada, localização
address: endereço, morada, rua, bairro, cidade, cep, uf
depot: depósito
base: armazém, galpão, cd, centro de distribuição
origin: origem
reload: aterro, recarga
demand: demanda
quantity: quantidade, qtd, qtde
load: carga
unload: descarga
delivery: entrega
pickup: coleta, recolha, retirada
returns: devolução
capacity: capacidade
weight: peso
volume: cubagem
goods: caixa, palete, pacote, unidade
time: hora, tempo
duration: duração
service: serviço, atendimento
setup: preparação
release: liberação
window: janela, horário
shift: turno, jornada, expediente
start: início, inicial, das, abertura, saída, após
until: até, às, fechamento, fecho
end: fim, final, término
break: almoço, pausa, intervalo
stretch: pausa após, intervalo após
day: data, dia
weekday: segunda-feira, terça-feira, quarta-feira, quinta-feira, sexta-feira
daypart: manhã, tarde, noite
anytime: dia todo, qualquer hora
distance: distância
trip: viagem, viagens
skills: habilidade
priority: prioridade
available: disponível, ativo
yes: sim, s, verdadeiro
no: não
done: entregue, concluído, finalizado
off: cancelado, inativo, indisponível
absent: folga, férias, doente
pending: pendente, aberto, novo, agendado
low: baixa
total: soma
note: observação, observações, obs, descrição
contact: telefone, telemóvel, contato
money: preço, valor, custo, frete, pagamento, nota fiscal, nf
record: criado, data do pedido, ano, cnpj, cpf
