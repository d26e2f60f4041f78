# English. Each line is a meaning, and the words or phrases that have it. A word may have several meanings.
# Case, accents, spaces and a plural's ending do not count, and a compound of known words needs no entry.
# A phrase goes before its words. Headers are built from these meanings by the rules in `stops/` and `fleets/`.
filler: the, a, of, per, in, at, on, for, to, is, has, with, daily, today, estimated, est, expected, spent, gross, net,
  assigned, fixed, tied, first, only, must, please, hh, mm, hhmm, ss, utc, local
second: second, 2nd, afternoon, pm
# Who and what
name: name, label, title, alias
id: id, code, no, nr, num, number, ref, reference, serial, external
stop: stop, customer, cust, client, shop, store, site, place, node, visit, job, task, recipient, consignee, patient,
  company, outlet, hotel, ship to, attempt
order: order, line, ordered, shipment, booking, request, consignment, ticket, call
type: type, kind, role, category, task, action, activity, operation, direction
status: status, state
vehicle: vehicle, van, truck, lorry, driver, courier, technician, tech, engineer, employee, resource, carer, nurse, rider,
  staff, assigned to
fleet: fleet
route: route, tour, round, run
sequence: sequence, seq, position, stop order, visit order, predecessor, successor, precedence
arrival: arrival, arrive, eta
pair: pair, paired, booking, shipment, request, linked, link, related, sibling, partner, dependencies
# Where
lat: lat, latitude
lon: lon, lng, long, longitude
x: x, easting, xcoord, xcoordinate
y: y, northing, ycoord, ycoordinate
position: position, pos, coordinate, coord, gps, geo, location, loc, geolocation, geometry, wkt, point, wgs84, utm, deg,
  degree, dd, decimal
address: address, addr, street, road, rd, st, lane, avenue, ave, town, city, zip, postcode, postal, location, house,
  floor, building, apartment, flat, suite, country, state, county, suburb
depot: depot
base: warehouse, hub, base, distribution centre, distribution center, dc, starting location
home: home, yard, garage, office
main: main, central, our, north, south, east, west
origin: origin, source, src, store, restaurant, sender, input
destination: destination, dest, dst, target
reload: reload, reloading, refill, tip, dump, landfill, disposal, transfer station
# Goods
demand: demand
quantity: quantity, quantities, qty, size
amount: amount
count: count, no of, number of, num, how many
load: load
unload: unload, offload
delivery: delivery, deliveries, deliver, drop, dropoff, linehaul, out, outbound, del, d
pickup: pickup, collect, collection, backhaul, col, coll, pu, p
returns: return, empties, empty, returnables, back, inbound
capacity: capacity, capacities, cap, payload
weight: weight, wt, mass
volume: volume, vol, cube
goods: crate, box, pallet, parcel, case, unit, item, package, piece, pcs, carton, cage, bag, tray, tote, keg, bin, bottle,
  ton, passenger, seat
kg: kg, kgs, kilo, kilogram
g: g, gram
t: t, tonne
lb: lb, lbs
l: l, litre, liter
m3: m3, cbm
ft3: ft3
# Time
time: time, tm, clock
duration: duration, dur
length: length
seconds: s, sec, seconds
minutes: m, min, minute
hours: h, hr, hrs, hour
service: service, svc, unloading, dwell, handling
setup: setup, parking time, parking minutes, prep, preparation
window: window, tw, slot, opening hours, business hours
shift: shift, work, working, duty
start: start, starting, from, open, opening, begin, after, depart, departure, clock in
until: to, until, till, before, by, close, closing, due, deadline, cutoff
end: end, ending, finish, clock out
earliest: earliest, tw early, not before, ready time, complete after, min start
latest: latest, tw late, not after, due date, complete before, max start, required by, needed by
finish: finish by, finished by, complete by, completed by, done by, end by, max end, finish before
release: release, ready at, ready for loading, goods ready
break: break, lunch, pause, meal, rest
stretch: break after, lunch after, rest after, break due after, max work before break, max work without break
day: date, day, weekday, planned
weekday: monday, tuesday, wednesday, thursday, friday, saturday, sunday, mon, tue, tues, wed, thu, thur, fri, sat, sun
daypart: morning, afternoon, evening, night, am, pm
anytime: anytime, any, all day, flexible
# Limits and needs
max: max, maximum, limit, longest
distance: distance, dist, m, mileage, km, kilometre, kilometer, mi, mile, metre, meter
matrix: matrix, matriz, matrice
driving: driving, drive, travel
trip: trip
share: share, fte
carried: carried, carried over
skills: skill, feature, specialty, specialties, speciality, capabilities, qualification, equipment, tags
need: need, needed, require, required
not: not, except, excluded, banned, forbidden, avoid, closed, blocked
prefer: prefer, preferred, usual, regular
priority: priority, priorities, prio, urgency, importance, priority level, priority score
available: available, availability, active, enabled, working, works, on duty, in service, include, included, use
optional: optional
roundtrip: round trip, return to depot, return to start, return to base, returns to depot, ends at depot, end at depot
oneway: one way, open route, open end, open ended
unclear: amount to collect
# What cells say
yes: yes, y, true
no: no, n, false
done: done, delivered, completed, complete, finished, served, visited, fulfilled
off: off, cancelled, canceled, inactive, on hold, postponed, skip, skipped, exclude, don't visit, do not visit,
  don't deliver, do not deliver, unavailable, not available, disabled
absent: absent, day off, off duty, out of service, sick, ill, holiday, vacation, leave, on leave, maintenance, repair
pending: pending, open, new, todo, planned, unplanned, scheduled, unscheduled, assigned, unassigned, confirmed, ready, ok,
  on, packed, out for delivery, must be visited
unlimited: unlimited, no limit
anywhere: none, open, anywhere, last stop, last order
low: low
normal: normal
high: high
urgent: urgent
total: total, subtotal, grand total, sum, average
# Columns that change no plan
note: note, comment, remark, instruction, description, reason, message, info, details, nb, ps, printed, exported,
  generated, product, page, source, end of, signature, gate, door, access, parking, key, pin
contact: phone, tel, telephone, mobile, fax, email, contact, website, url
money: price, cost, invoice, invoiced, payment, paid, cash, cod, balance, credit, value, fee, charge, wage, rate, revenue,
  profit, margin, tax, vat, discount, amount due, order total, eur, usd, gbp
record: account, created, updated, modified, placed, timestamp, last, previous, yesterday, actual, since, birth, year, ordered at,
  ordered on, order date, order time, plate, registration, reg, licence, license, vin, make, model, colour, color, sku,
  barcode, tracking, stock, pick list, rating, score, points, service level, odometer,
  column 1, unnamed, index, row, fid, objectid, language, rep
