"use strict";
// Users' text enters the page only as textContent.

const MOST_NUMBERED = 120; // with more stops in view, their numbers would hide each other
const ARROW_GAP = 110; // pixels
const CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';

const data = JSON.parse(document.getElementById("map-data").textContent);
const [planChoice, routeChoice, tileSwitch] = ["plan", "route", "tiles"].map(id => document.getElementById(id));
const frame = data.tiles ? { maxZoom: 19 } : { crs: L.CRS.Simple, minZoom: -40, maxZoom: 40 };
const map = L.map("map", { ...frame, zoomSnap: 0.25, renderer: L.canvas({ tolerance: 6 }) });
const lines = L.layerGroup().addTo(map);
const labels = L.layerGroup().addTo(map);
let shown = [];

function element(tag, text = "", style = {}) {
  const made = document.createElement(tag);
  made.textContent = text;
  Object.assign(made.style, style);
  return made;
}

function icon(className, size, html) {
  return L.divIcon({ className, html, iconSize: [size, size] });
}

function openStop(stop, route, position) {
  const card = element("div");
  const time = route?.times[position];
  const place = route ? [`${route.driver}, stop ${position + 1}${time ? ` at ${time}` : ""}`] : [];
  const facts = stop.facts.map(([header, cell]) => `${header}: ${cell}`);
  card.append(element("b", stop.name), ...[...place, ...facts].map(line => element("p", line)));
  map.openPopup(card, stop.at, { maxWidth: 240 });
}

function drawArrows(route, gap) {
  const points = route.line.map(place => map.latLngToContainerPoint(place));
  const screen = L.bounds([0, 0], map.getSize());
  let ahead = gap / 2;
  for (let index = 1; index < points.length; index++) {
    const inView = L.LineUtil.clipSegment(points[index - 1], points[index], screen);
    if (!inView) continue;
    const [from, step] = [inView[0], inView[1].subtract(inView[0])];
    const length = Math.hypot(step.x, step.y);
    for (; ahead < length; ahead += gap) {
      const arrow = element("b", "", { color: route.colour, transform: `rotate(${Math.atan2(step.y, step.x)}rad)` });
      const place = map.containerPointToLatLng(from.add(step.multiplyBy(ahead / length)));
      L.marker(place, { icon: icon("arrow", 12, arrow), interactive: false, keyboard: false, zIndexOffset: -1000 }).addTo(labels);
    }
    ahead -= length;
  }
}

function drawLabels() {
  labels.clearLayers();
  const view = map.getBounds();
  const visits = shown.flatMap(route => route.stops.map((stop, position) => [data.stops[stop], route, position]));
  const inView = visits.filter(([stop]) => view.contains(stop.at));
  const crowded = inView.length > MOST_NUMBERED;
  shown.forEach(route => drawArrows(route, ARROW_GAP * (crowded ? 3 : 1)));
  for (const [stop, route, position] of crowded ? [] : inView) {
    const badge = element("b", position + 1, { borderColor: route.colour });
    L.marker(stop.at, { icon: icon("stop", 22, badge), title: stop.name })
      .on("click", () => openStop(stop, route, position))
      .addTo(labels);
  }
}

function currentPlan() {
  return data.plans[planChoice?.selectedIndex ?? 0];
}

function showRoutes() {
  const plan = currentPlan();
  shown = routeChoice.selectedIndex ? [plan[routeChoice.selectedIndex - 1]] : plan;
  map.closePopup();
  lines.clearLayers();
  for (const route of shown) {
    L.polyline(route.line, { color: route.colour, weight: 2.5, opacity: 0.85 })
      .bindTooltip(element("span", route.driver), { sticky: true })
      .addTo(lines);
  }
  for (const route of shown) {
    route.stops.forEach((stop, position) => {
      L.circleMarker(data.stops[stop].at, { radius: 3, stroke: false, fillColor: route.colour, fillOpacity: 1 })
        .on("click", () => openStop(data.stops[stop], route, position))
        .addTo(lines);
    });
  }
  const places = shown.flatMap(route => [...route.line, ...route.stops.map(stop => data.stops[stop].at)]);
  map.fitBounds(places, { padding: [28, 28], animate: false });
  drawLabels();
}

function showPlan() {
  routeChoice.replaceChildren(element("option", "All"), ...currentPlan().map(route => element("option", route.driver)));
  showRoutes();
}

function addScale() {
  const scale = L.control.scale({ imperial: false });
  if (!data.tiles) {
    // Leaflet would call a plane's units metres.
    scale._updateMetric = most => {
      const power = 10 ** Math.floor(Math.log10(most));
      const length = power * [5, 2, 1].find(factor => factor * power <= most);
      scale._updateScale(scale._mScale, `${+length.toPrecision(1)} ${data.unit}`, length / most);
    };
  }
  scale.addTo(map);
}

if (planChoice) {
  planChoice.selectedIndex = data.plans.length - 1;
  planChoice.onchange = showPlan;
}
if (tileSwitch) {
  const tiles = L.tileLayer(data.tiles, { maxZoom: 19, opacity: 0.7, attribution: CREDIT });
  tileSwitch.onchange = () => (tileSwitch.checked ? tiles.addTo(map) : tiles.remove());
}
if (data.byRoad) map.attributionControl.addAttribution(CREDIT);
routeChoice.onchange = showRoutes;
showPlan();
map.on("moveend", drawLabels);
addScale();
for (const depot of data.depots.map(stop => data.stops[stop])) {
  L.marker(depot.at, { icon: icon("depot", 18, element("b")), title: depot.name, zIndexOffset: 1000 })
    .on("click", () => openStop(depot))
    .addTo(map);
}
