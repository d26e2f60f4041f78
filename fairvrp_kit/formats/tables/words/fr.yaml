# French. `en.yaml` has the form, and the words that are the same in English.
filler: de, du, des, d, le, la, les, l, en, par, sur, à, au, est, estimé
name: nom, libellé, raison sociale
id: numéro, n, référence, identifiant
stop: client, arrêt, magasin, destinataire, visite, lieu, société, passage, intervention
order: commande, réservation
type: nature, opération
status: statut, état
vehicle: véhicule, chauffeur, conducteur, livreur, camion, technicien, immatriculation
fleet: flotte
route: tournée
sequence: ordre, rang
arrival: arrivée
pair: réservation, paire
position: coordonnée
address: adresse, rue, ville, commune, étage, pays
depot: dépôt
base: entrepôt
origin: origine
reload: déchetterie, décharge, rechargement
demand: demande
quantity: quantité, qté
count: nombre de, nb, nbre
load: charge, chargement
unload: déchargement
delivery: livraison, livrer
pickup: enlèvement, collecte, ramasse, ramassage
returns: retour, reprise, vides
capacity: capacité, charge utile
weight: poids
goods: colis, palette, caisse, bac
time: heure, temps
duration: durée
hours: heures
service: prestation, sur place
setup: mise en place, stationnement
release: mise à disposition, prêt à
window: créneau, plage, horaire, fenêtre
shift: travail, poste, amplitude
start: début, de, ouverture, départ, après, à partir de, dès
until: à, jusqu'à, fermeture, avant, heure limite
end: fin
earliest: au plus tôt
latest: au plus tard
finish: terminer avant
break: déjeuner, repas
stretch: pause après
day: jour
weekday: lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche
daypart: matin, après-midi, soir
anytime: toute la journée
max: maxi, maximale
driving: conduite
trip: rotation
skills: compétence
need: requis, requise
not: fermé, exclu
priority: priorité
available: disponible, dispo, actif
optional: optionnel, facultatif
yes: oui, o, vrai
no: non, faux
done: livré, livrée, terminé, terminée, effectué, fait
off: annulé, annulée, inactif, indisponible
absent: congé, malade, repos
pending: à livrer, à faire, en attente, prévu, confirmé, confirmée, planifié
low: basse, faible
normal: normale, moyenne
high: haute, élevée
total: somme
note: remarque, commentaire, consigne, digicode
contact: téléphone, portable, courriel
money: prix, montant, coût, facture, paiement, tarif
record: créé, création, date de commande, date commande, année, siret
