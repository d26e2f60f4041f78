"use strict";
// The map. It follows the state in report.js.

const ROOM_FOR_A_NUMBER = 4500; // square pixels; with less for each stop in view, numbers would hide each other
const ARROW_GAP = 120; // pixels
const NAME = { width: 56, height: 19 }; // pixels
const FADED = 0.16; // the opacity of routes beside the one that is picked
const CLOSEST_ZOOM = data.geographic ? 17 : 40;
const NEIGHBOUR_GAP = 150; // pixels, from a stop that is sought to the nearest other
const MANY_STOPS = 500; // more are drawn finer
const UNPLANNED = { radius: 5.5, color: "#16202a", weight: 1.5, fillColor: "#f5c04e", fillOpacity: 1, bubblingMouseEvents: false };
const CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const REFUSAL =
  "The background could not be loaded: OpenStreetMap does not serve a page that is opened as a file. " +
  "Run python -m http.server --bind 127.0.0.1 in this folder and open the page there, " +
  "or plan again with your own server as tiles.";

const frame = data.geographic ? { maxZoom: 19 } : { crs: L.CRS.Simple, minZoom: -40, maxZoom: 40 };
const map = L.map("map", { ...frame, zoomSnap: 0.25, scrollWheelZoom: false, renderer: L.canvas({ tolerance: 5 }) });
const lines = L.layerGroup().addTo(map);
const ornaments = L.layerGroup().addTo(map);
const markers = new Map(); // by place; they outlive a move of the map, so that the keyboard's focus does too
let drawn = {};
let fitted = null;

const placeOf = stop => String(data.stops[stop].at);
const stopsByPlace = new Map();
for (const stop of data.stops.keys()) stopsByPlace.set(placeOf(stop), [...(stopsByPlace.get(placeOf(stop)) ?? []), stop]);

const routes = () => data.plans[state.plan];
const routesInFront = () => (state.route === null ? routes() : [routes()[state.route]]);

function icon(className, size, text, style = {}) {
  const html = element("b", text);
  Object.assign(html.style, style);
  return L.divIcon({ className, html, iconSize: [size, size] });
}

function card(stop) {
  const { name, task, details } = data.stops[stop];
  const rows = [...task, ...details].map(([label, text]) => element("p", element("small", element("bdi", label)), " ", element("bdi", text)));
  const made = element("article", element("h3", element("bdi", name)), element("p", ...whereabouts(stop)), ...rows);
  made.tabIndex = 0;
  document.dispatchEvent(new CustomEvent("card", { detail: { stop, card: made } }));
  return made;
}

/** With a card for every stop at the same position, this one's first. */
function openStop(stop) {
  const opener = document.activeElement;
  const cards = [stop, ...stopsByPlace.get(placeOf(stop)).filter(other => other !== stop)].map(card);
  const content = element("div", ...cards);
  if (cards.length > 1) content.prepend(element("small", `${cards.length} stops at this position`));
  const popup = L.popup({ minWidth: 210, maxWidth: 260, maxHeight: map.getSize().y * 0.6, offset: [0, -4] });
  content.onkeydown = event => {
    if (event.key !== "Escape") return;
    popup.close();
    opener.focus();
  };
  popup.setLatLng(data.stops[stop].at).setContent(content).openOn(map);
  cards[0].focus({ preventScroll: true });
}

function addMarker(stop, look) {
  const together = stopsByPlace.get(placeOf(stop));
  const title = together.map(each => data.stops[each].name).join(", ");
  if (together.length > 1) {
    look.options.className += " shared";
    look.options.html.dataset.count = together.length;
  }
  return L.marker(data.stops[stop].at, { icon: look, title })
    .on("click", () => openStop(stop))
    .on("keypress", ({ originalEvent: event }) => {
      if (!["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      openStop(stop);
    })
    .addTo(map);
}

function drawMarkers(visits) {
  const wanted = new Map();
  const want = (stop, look) => wanted.has(placeOf(stop)) || wanted.set(placeOf(stop), () => addMarker(stop, look()));
  for (const stop of data.depots) want(stop, () => icon(data.tips.includes(stop) ? "depot tip" : "depot", 22, ""));
  for (const stop of Object.keys(data.unserved)) want(Number(stop), () => icon("left-over", 22, ""));
  for (const { stop, position, colour } of visits) want(stop, () => icon("stop", 22, position + 1, { borderColor: colour }));
  for (const [place, marker] of markers) {
    if (wanted.has(place)) continue;
    marker.remove();
    markers.delete(place);
  }
  for (const [place, add] of wanted) if (!markers.has(place)) markers.set(place, add());
}

function addOrnament(place, look, zIndexOffset) {
  L.marker(place, { icon: look, interactive: false, keyboard: false, zIndexOffset }).addTo(ornaments);
}

function drawArrows(route) {
  const points = route.line.map(place => map.latLngToContainerPoint(place));
  const screen = L.bounds([0, 0], map.getSize());
  let ahead = ARROW_GAP / 2;
  for (let index = 1; index < points.length; index++) {
    const inView = L.LineUtil.clipSegment(points[index - 1], points[index], screen);
    if (!inView) continue;
    const [from, to] = inView;
    const step = to.subtract(from);
    const length = Math.hypot(step.x, step.y);
    const style = { color: route.colour, transform: `rotate(${Math.atan2(step.y, step.x)}rad)` };
    for (; ahead < length; ahead += ARROW_GAP) {
      const place = map.containerPointToLatLng(from.add(step.multiplyBy(ahead / length)));
      addOrnament(place, icon("arrow", 11, "", style), -1000);
    }
    ahead -= length;
  }
}

function centralPlace(route) {
  const places = route.stops.map(stop => data.stops[stop].at);
  const middle = [0, 1].map(axis => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
  const away = place => map.distance(place, middle);
  return places.reduce((nearest, place) => (away(place) < away(nearest) ? place : nearest));
}

/** A name that would cover another is left to the legend. */
function drawNames() {
  const taken = data.depots.map(stop => map.latLngToContainerPoint(data.stops[stop].at));
  for (const route of routes()) {
    const place = centralPlace(route);
    const { x, y } = map.latLngToContainerPoint(place);
    if (taken.some(other => Math.abs(other.x - x) < NAME.width && Math.abs(other.y - y) < NAME.height)) continue;
    taken.push({ x, y });
    addOrnament(place, icon("route-name", 0, element("bdi", route.driver), { borderColor: route.colour }), 1000);
  }
}

/** Numbers and arrows where there is room for them, and otherwise each route's name. */
function drawLabels() {
  const view = map.getBounds();
  const size = map.getSize();
  const visits = routesInFront()
    .flatMap(({ stops, colour }) => stops.map((stop, position) => ({ stop, position, colour })))
    .filter(({ stop }) => view.contains(data.stops[stop].at));
  const room = ROOM_FOR_A_NUMBER / (state.route === null ? 1 : 3);
  const isCrowded = new Set(visits.map(({ stop }) => placeOf(stop))).size * room > size.x * size.y;
  ornaments.clearLayers();
  if (isCrowded && state.route === null) drawNames();
  else routesInFront().forEach(drawArrows);
  drawMarkers(isCrowded ? [] : visits);
}

function drawLine(route, index) {
  const isPicked = index === state.route;
  const opacity = state.route === null || isPicked ? 0.9 : FADED;
  const weight = isPicked ? 4 : data.stops.length > MANY_STOPS ? 1.5 : 2.5;
  const dashArray = route.dashes === "none" ? null : route.dashes;
  return L.polyline(route.line, { color: route.colour, dashArray, opacity, weight, bubblingMouseEvents: false })
    .bindTooltip(element("bdi", route.driver), { sticky: true })
    .on("click", () => togglePick(index))
    .addTo(lines);
}

function drawDots(route, index) {
  const fillOpacity = state.route === null || index === state.route ? 1 : FADED;
  const radius = data.stops.length > MANY_STOPS && index !== state.route ? 2 : 3.5;
  const style = { radius, stroke: false, fillColor: route.colour, fillOpacity, bubblingMouseEvents: false };
  for (const stop of route.stops) L.circleMarker(data.stops[stop].at, style).on("click", () => showStop(stop)).addTo(lines);
}

function drawPlan() {
  drawn = { ...state };
  map.closePopup();
  lines.clearLayers();
  markers.forEach(marker => marker.remove());
  markers.clear();
  routes().map(drawLine)[state.route]?.bringToFront();
  routes().forEach(drawDots);
  const style = { ...UNPLANNED, ...(data.unplanned.length > MANY_STOPS && { radius: 2.5, weight: 0.5 }) };
  for (const stop of data.unplanned) L.circleMarker(data.stops[stop].at, style).on("click", () => openStop(stop)).addTo(lines);
  drawLabels();
}

function fitRoutes() {
  const stops = state.route === null ? data.stops : routes()[state.route].stops.map(stop => data.stops[stop]);
  const places = [...routesInFront().flatMap(route => route.line), ...stops.map(stop => stop.at)];
  const padding = { paddingTopLeft: [58, 26], paddingBottomRight: [26, 26] }; // clear of the zoom buttons
  map.fitBounds(places, { ...padding, maxZoom: CLOSEST_ZOOM, animate: false });
  fitted = map.getBounds();
}

function drawRoutes() {
  if (drawn.plan === state.plan && drawn.route === state.route) return;
  fitRoutes();
  drawPlan();
}

/** The routes stay in view, unless the reader has moved the map. */
function followSize() {
  const isUnmoved = map.getBounds().equals(fitted);
  map.invalidateSize({ pan: false });
  if (isUnmoved) fitRoutes();
}

/** Its nearest neighbour stays in view, since a map without a background has nothing else to go by. */
function zoomTo(stop) {
  const { at } = data.stops[stop];
  const gaps = data.stops.map(other => map.project(other.at).distanceTo(map.project(at))).filter(Boolean);
  const scale = Math.max(NEIGHBOUR_GAP / Math.min(...gaps), 1);
  const zoom = Math.min(map.getScaleZoom(scale), CLOSEST_ZOOM);
  map.setView(at, Math.max(zoom, map.getZoom()), { animate: false });
}

function addScale() {
  const scale = L.control.scale({ imperial: false });
  if (!data.geographic) {
    // Leaflet would call a plane's units metres.
    scale._updateMetric = most => {
      const power = 10 ** Math.floor(Math.log10(most));
      const length = power * [5, 2, 1].find(factor => factor * power <= most);
      scale._updateScale(scale._mScale, `${+length.toPrecision(1)} ${data.unit}`, length / most);
    };
  }
  scale.addTo(map);
}

function offerBackground({ url, host, needsReferrer }) {
  const [toggle, failure] = ["tiles", "tile-failure"].map(id => document.getElementById(id));
  const tiles = L.tileLayer(url, { maxZoom: 19, opacity: 0.65, attribution: CREDIT, referrerPolicy: "origin" });
  const say = text => Object.assign(failure, { textContent: text, hidden: !text });
  tiles.on("loading", () => say(""));
  tiles.on("tileerror", () => {
    if (toggle.checked) say(`The background could not be loaded from ${host}. Check the network, or the key tiles.`);
  });
  function follow() {
    const isRefused = toggle.checked && needsReferrer && location.protocol === "file:";
    if (toggle.checked && !isRefused) return tiles.addTo(map);
    tiles.remove();
    say(isRefused ? REFUSAL : "");
  }
  toggle.addEventListener("change", follow);
  addEventListener("pageshow", follow);
}

document.addEventListener("statechange", drawRoutes);
document.addEventListener("showstop", event => {
  event.preventDefault();
  map.getContainer().scrollIntoView({ block: "nearest" });
  zoomTo(event.detail);
  openStop(event.detail);
});
drawRoutes();
map.on("moveend", drawLabels);
// The wheel scrolls the page until the reader has clicked on the map.
map.on("mousedown", () => map.scrollWheelZoom.enable());
map.getContainer().addEventListener("mouseleave", () => map.scrollWheelZoom.disable());
addScale();
map.attributionControl.setPrefix(false);
if (data.byRoad) map.attributionControl.addAttribution(CREDIT);
if (data.tiles) offerBackground(data.tiles);
