# German. `en.yaml` has the form, and the words that are the same in English.
filler: der, die, des, am, beim, vor Ort, pro, je, zu, ist, heute, gesamt, brutto, netto
second: zweite, nachmittag
name: bezeichnung
id: nummer, kennung
stop: kunde, stopp, halt, filiale, empfänger, firma, besuch, einsatz, kd
order: auftrag, aufträge, bestellung, bestell, sendung, lieferschein, buchung
type: typ, art, vorgang
vehicle: fahrzeug, fahrer, fahrerin, lkw, wagen, kennzeichen, mitarbeiter, monteur
fleet: flotte, fuhrpark
sequence: reihenfolge
arrival: ankunft
pair: buchung
lat: breite, breitengrad
lon: länge, längengrad
position: koordinate, standort
address: adresse, anschrift, straße, str, ort, stadt, plz, postleitzahl, haus, etage, land
base: lager, betriebshof
main: haupt, zentral, nord, süd
destination: ziel
reload: deponie, nachladen
demand: bedarf
quantity: menge
count: anzahl
load: ladung, laden, beladen
unload: entladen, entlade, abladen
delivery: lieferung, liefer, zustellung, anlieferung, auslieferung
pickup: abholung, abhol
returns: leergut, retoure, rücknahme
capacity: kapazität, zuladung, nutzlast
weight: gewicht
volume: volumen
goods: palette, kiste, kasten, paket, stück, karton, stellplätze
time: zeit, uhrzeit, uhr
duration: dauer
seconds: sek, sekunde
hours: std, stunde
service: standzeit, aufenthalt
setup: rüstzeit
release: Freigabe, Bereitstellung, bereit ab
window: fenster, öffnungszeiten
shift: schicht, arbeit, dienst
start: von, ab, beginn, anfang, öffnet, abfahrt, nach
until: bis, vor, schließt
end: ende, rückkehr
earliest: frühestens, früheste
latest: spätestens, späteste
finish: fertig bis
break: mittag
stretch: Pause nach
day: datum, tag
weekday: montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag
daypart: vormittag, nachmittag, morgens, abends
anytime: ganztägig, jederzeit
max: maximal, maximale, höchst
distance: entfernung, strecke, distanz
driving: fahr, lenk
trip: fahrten
skills: qualifikation, fähigkeit, ausstattung
need: benötigt, erforderlich
not: nicht, geschlossen
priority: priorität
available: verfügbar, aktiv, anwesend, im Dienst
yes: ja, j, wahr
no: nein, falsch
done: erledigt, geliefert, zugestellt, ausgeliefert, abgeschlossen
off: storniert, abgesagt, inaktiv
absent: krank, urlaub, abwesend, werkstatt
pending: offen, neu, geplant, bestätigt
low: niedrig
normal: mittel
high: hoch
urgent: dringend, eilig
total: summe, gesamt, zwischensumme
note: bemerkung, hinweis, notiz, kommentar, beschreibung
contact: telefon, handy, ansprechpartner
money: einkauf, preis, betrag, kosten, rechnung, wert, zahlung, nachnahme, umsatz
record: erstellt, bestelldatum, auftragsdatum, baujahr, artikel, farbe
