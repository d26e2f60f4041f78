# The columns of a table of stops.

# Each use: the kind of its cells, its label as the answer to a question, and whether several columns may have it.
fields:
  name: [text, The stop's name]
  id: [text, The stop's id]
  type: [text, The other rows are ordinary stops, many]
  lat: [degrees, The latitude]
  lon: [degrees, The longitude]
  x: [grid, The x on a flat grid]
  y: [grid, The y on a flat grid]
  position: [position, The position]
  demand: [figure, The amount that is delivered]
  pickup: [figure, The amount that is collected]
  service: [figure, The time spent at the stop]
  setup: [figure, "The time before the service, once for each place"]
  earliest: [moment, The earliest time to start, numbered]
  latest: [moment, The latest time to start, numbered]
  appointment: [moment, The exact time to start]
  finish by: [moment, The time by which the service must have ended]
  release: [moment, The time at which the goods are ready at the depot]
  window: [range, The window in which to start, numbered]
  vehicle: [kinds, The vehicle that must serve the stop]
  skills: [kinds, Skills that the vehicle needs, many]
  pair: [text, It pairs a pickup with its delivery]
  priority: [text, A higher number counts more]
  rank: [text, 1 is the most urgent]
  # A row with two positions is a pickup and its delivery.
  pickup lat: [degrees, The latitude of a pickup for this stop]
  pickup lon: [degrees, The longitude of a pickup for this stop]
  pickup x: [grid, The x of a pickup for this stop]
  pickup y: [grid, The y of a pickup for this stop]
  pickup position: [position, The position of a pickup for this stop]
  pickup service: [figure, The time spent at the pickup]
  pickup earliest: [moment, The earliest time of the pickup]
  pickup latest: [moment, The latest time of the pickup]
  pickup appointment: [moment, The exact time of the pickup]
  pickup window: [range, The window of the pickup]

groups:
  whose: stop order delivery unload
  place: stop order delivery unload position destination end until distance x y
  from: pickup|start|origin
  unit: seconds minutes hours
  when: time window service arrival available shift second seconds minutes hours
  weight: weight kg g t lb
  much: quantity amount count total weight kg g t lb volume l m3 ft3 goods stop order

# The first rule that fits a column gives its use. Each has: the use; the meanings that the header must have, where a|b
# is either; those that it may have besides; and what the cells must hold, as `Column` tests it.
rules:
  - [pickup position, lat lon $from, $place, positions]
  - [position, lat lon, $place, positions]
  - [pickup lat, lat $from, $place, angles]
  - [pickup lon, lon $from, $place, angles]
  - [lat, lat, $place, angles]
  - [lon, lon, $place, angles]
  - [position, x y, $place, positions]
  - [pickup x, x $from, $place, amounts]
  - [pickup y, y $from, $place, amounts]
  - [x, x, $place, amounts]
  - [y, y, $place, amounts]
  - [pickup position, $from, $place, positions]
  - [position, position|destination|delivery, $place, positions]

  - [name, name, $whose position, anything]
  - [type, type|status, $whose service position, labels]
  - [name, stop, delivery, text]
  - [id, id, $whose position, anything]
  - [id, order, "", keys]
  - [name, stop, "", keys]
  - [pair, pair, id order, anything]
  - [priority, priority, $whose, anything]
  - [skills, skills, need vehicle name stop order unknown, anything]
  - [vehicle, vehicle, name id, labels]
  - [vehicle, vehicle need, name, text]

  - [setup, setup, $whose $unit time duration, pauses]
  - [service, service, $whose $unit time duration, pauses]
  - [service, duration|minutes, $whose $unit time shift, pauses]
  - [service, time|seconds|hours stop|unload|position|shift, $unit, pauses]
  - [service, length stop|order|service, $unit, pauses]
  - [pickup service, pickup service|duration|minutes, $unit time, pauses]

  - [window, window|time|hours|available|start, $whose $when until end, ranges]
  - [window, delivery|stop|latest|until, $whose $when, clock_ranges]
  - [finish by, finish, $whose $when, moments]
  - [finish by, latest end, $whose $when, moments]
  - [release, release, $whose $when, moments]
  - [earliest, earliest, $whose $when start, moments]
  - [latest, latest|until|end, $whose $when start, moments]
  - [earliest, start, $whose $when, moments]
  - [pickup window, pickup, $whose $when, clock_ranges]
  - [pickup latest, pickup latest|until|end, $whose $when start, clock_times]
  - [pickup earliest, pickup earliest|start, $whose $when, clock_times]
  - [window, unknown, $whose $when, working_hours]

  - [demand, demand, $weight $whose goods load total, amounts]
  - [demand, delivery|unload, $much, amounts]
  - [pickup, pickup|returns, $much load unknown, amounts]
  - [demand, quantity, $much load, amounts]
  - [demand, load, $much, amounts]
  - [demand, weight, $much, amounts]
  - [demand, demand, $much unknown, amounts]
  - [goods, volume|count|goods|kg|g|t|lb|l|m3|ft3, $much, amounts]  # the demand only if a capacity needs one
