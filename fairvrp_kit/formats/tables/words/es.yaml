# Spanish. `en.yaml` has the form, and the words that are the same in English.
filler: de, del, el, la, las, los, en, por, para, a, al, es, hoy, estimado, asignado, bruto, neto
second: segunda, segundo, tarde
name: nombre, razón social
id: código, cod, número, nro, referencia, clave
stop: cliente, parada, tienda, punto, destinatario, visita, paciente, local, empresa, sucursal
order: pedido, orden, envío, albarán, reserva
type: tipo, operación, tarea
status: estado, estatus, situación
vehicle: vehículo, conductor, chófer, camión, furgoneta, repartidor, técnico, placa, matrícula, patente
fleet: flota
route: ruta
sequence: secuencia, orden de visita
arrival: llegada
pair: reserva, par
lat: latitud
lon: longitud
position: coordenada, ubicación, posición
address: dirección, domicilio, calle, ciudad, localidad, municipio, población, provincia, estado, comuna, cp, piso, país
depot: depósito
base: almacén, bodega, cedis, centro de distribución
main: principal, norte, sur
origin: origen
destination: destino
reload: recarga, vertedero
demand: demanda
quantity: cantidad
count: número de, cantidad de
load: carga
unload: descarga
delivery: entrega, entregar, reparto
pickup: recogida, recoger, recolección, retiro
returns: devolución, envases, vacíos
capacity: capacidad
weight: peso
volume: volumen
goods: bulto, caja, paquete, palet, unidad, pieza
l: litro
time: hora, tiempo
duration: duración
seconds: seg, segundos
minutes: minuto
hours: horas
service: servicio, atención
setup: preparación, aparcamiento
release: liberación, disponible en almacén
window: ventana, franja, horario, horaria
shift: turno, jornada, trabajo
start: inicio, desde, de, apertura, abre, salida, entrada, después
until: hasta, a, cierre, cierra, antes, hora límite
end: fin, final, término, regreso
finish: terminar antes de
break: descanso, pausa, almuerzo, comida
stretch: descanso después de, pausa después de, descanso cada
day: fecha, día
weekday: lunes, martes, miércoles, jueves, viernes, sábado, domingo
daypart: mañana, tarde, noche
anytime: todo el día, cualquier hora
max: máximo, máxima, límite
distance: distancia
driving: conducción
trip: viaje
skills: habilidad, competencia
need: requiere, requerido, necesita
not: excluido, cerrado
priority: prioridad
available: disponible, activo
optional: opcional
yes: sí, verdadero
no: falso
done: entregado, entregada, completado, finalizado, realizado, hecho
off: cancelado, cancelada, anulado, inactivo, no disponible
absent: baja, vacaciones, enfermo, ausente
pending: pendiente, nuevo, confirmado, programado
low: baja, bajo
normal: media
high: alta, alto
urgent: urgente
total: suma
note: nota, observación, comentario, instrucción, descripción
contact: teléfono, móvil, celular, correo, contacto
money: precio, importe, coste, costo, valor, monto, factura, pago, cobro
record: creado, creación, fecha de pedido, fecha pedido, año, marca, modelo, nif
