# Italian. `en.yaml` has the form, and the words that are the same in English.
filler: di, del, della, il, la, da, al, oggi, stimato
name: nome, ragione sociale, denominazione
id: codice, numero
stop: cliente, fermata, tappa, sosta, negozio, destinatario, punto
order: ordine, spedizione, ddt, prenotazione
type: tipo, tipologia, operazione
status: stato
vehicle: veicolo, veicoli, mezzo, autista, furgone, targa, corriere
fleet: flotta
route: giro, percorso
sequence: sequenza
arrival: arrivo
pair: prenotazione
lat: latitudine
lon: longitudine
position: posizione
address: indirizzo, via, città, comune, località, cap, piano
depot: deposito
base: magazzino
main: centrale, principale
origin: origine
destination: destinazione
reload: discarica, ricarica
demand: domanda
quantity: quantità, qtà
count: n, numero di
load: carico
unload: scarico
delivery: consegna, consegne
pickup: ritiro, ritiri, raccolta
returns: reso, resi, vuoti
capacity: capacità, portata
weight: peso
goods: colli, pacchi, bancali, casse, pezzi
l: litri
time: ora, tempo
duration: durata
seconds: secondi
minutes: minuti
hours: ore
service: servizio
setup: preparazione
release: rilascio, pronto dalle
window: finestra, fascia, orario, oraria
shift: turno, lavoro
start: inizio, dalle, da, apertura, partenza, dopo
until: alle, fino, entro, chiusura, prima
end: fine, rientro
finish: finire entro
break: pausa, pranzo
stretch: pausa dopo
day: data, giorno
weekday: lunedì, martedì, mercoledì, giovedì, venerdì, sabato, domenica
daypart: mattina, pomeriggio, sera
anytime: tutto il giorno
max: massimo, massima
distance: distanza
driving: guida
trip: viaggi
skills: competenze, abilità
need: richiesto, richiede
not: chiuso, escluso
priority: priorità
available: disponibile, attivo
optional: opzionale
yes: sì, vero
done: consegnato, consegnata, completato, evaso
off: annullato, annullata, non disponibile
absent: ferie, malattia, assente
pending: da consegnare, in attesa, aperto, nuovo, confermato
low: bassa
total: totale
note: citofono, annotazioni, descrizione
contact: telefono, cellulare, referente
money: prezzo, importo, costo, valore, fattura, pagamento, contrassegno
record: creato, data ordine, anno
