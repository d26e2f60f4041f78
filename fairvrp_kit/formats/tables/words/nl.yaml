# Dutch. `en.yaml` has the form, and the words that are the same in English.
filler: de, het, op, bij, te, vandaag
name: naam
id: nummer, kenmerk, referentie
stop: klant, winkel, ontvanger, bezoek, bedrijf, debiteur
order: bestelling, zending, opdracht, boeking
type: soort, actie
vehicle: voertuig, chauffeur, bestuurder, wagen, bus, kenteken, bezorger, medewerker
fleet: wagenpark, vloot
route: rit
sequence: volgorde
arrival: aankomst
pair: boeking
lat: breedte, breedtegraad
lon: lengte, lengtegraad
position: coördinaat, coördinaten, locatie
address: adres, straat, plaats, woonplaats, stad, huis, verdieping
base: magazijn, standplaats, distributiecentrum
main: centraal, hoofd
destination: bestemming
reload: stort, herladen
demand: vraag
quantity: hoeveelheid, aantal
count: aantal
load: lading, laden
unload: lossen, los
delivery: levering, lever, leveren, bezorging, bezorg, bezorgen, afleveren
pickup: ophalen, ophaal, afhalen
returns: retour, emballage
capacity: capaciteit, laadvermogen
weight: gewicht
goods: colli, krat, kratten, doos, dozen, pakket, pakketten, stuks, rolcontainer
time: tijd, tijdstip
duration: duur
minutes: minuut
hours: uur, uren
setup: opstel, parkeer
release: vrijgave, gereed om
window: venster, tijdvak, openingstijden
shift: dienst, werk
start: van, vanaf, begin, vertrek, na
until: tot, voor, uiterlijk, sluit
end: eind, einde
earliest: vroegste
latest: laatste
finish: klaar voor, gereed voor
break: pauze
stretch: pauze na
day: datum, dag
weekday: maandag, dinsdag, woensdag, donderdag, vrijdag, zaterdag, zondag
daypart: ochtend, middag, avond
anytime: hele dag
max: maximaal
distance: afstand
driving: rij
trip: ritten
skills: vaardigheid, vaardigheden
need: nodig, vereist
not: niet, gesloten
priority: prioriteit
available: beschikbaar, actief, aanwezig, inzetbaar
optional: optioneel
yes: ja, waar
no: nee, onwaar
done: geleverd, afgeleverd, bezorgd, afgerond, voltooid
off: geannuleerd, vervallen
absent: ziek, verlof, vakantie, afwezig
pending: nieuw, gepland, bevestigd
low: laag
normal: normaal
high: hoog
urgent: spoed
total: totaal, subtotaal
note: opmerking, notitie, omschrijving, instructie
contact: telefoon, mobiel, contactpersoon
money: inkoop, prijs, bedrag, factuur, waarde, betaling, rembours
record: aangemaakt, besteldatum, orderdatum, bouwjaar, kleur
