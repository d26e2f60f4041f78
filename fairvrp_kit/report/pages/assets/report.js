"use strict";
// What the reader has picked, and the search for a customer. Users' text enters the page only as textContent.

const MOST_FOUND = 30;

const data = JSON.parse(document.getElementById("data").textContent);
const [planChoice, findBox, foundList] = ["plan", "find", "found"].map(id => document.getElementById(id));
const all = selector => [...document.querySelectorAll(selector)];

// Every view is drawn from this one state. It is kept in the history, so that Back restores all of them together.
const state = { plan: data.plans.length - 1, route: null, open: [] };
// A reload may show a later run in the same folder.
if (history.state?.made === data.made) Object.assign(state, history.state.state);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function update(changes = {}) {
  Object.assign(state, changes);
  if (planChoice) planChoice.selectedIndex = state.plan;
  for (const part of all("[data-plan]")) part.hidden = Number(part.dataset.plan) !== state.plan;
  for (const row of all("[data-route]")) {
    const route = Number(row.dataset.route);
    row.classList.toggle("picked", route === state.route);
    row.querySelector(".pick")?.setAttribute("aria-pressed", route === state.route);
    const opener = row.querySelector(".opens");
    opener?.setAttribute("aria-expanded", state.open.includes(route));
    opener?.closest("tbody").classList.toggle("open", state.open.includes(route));
  }
  document.dispatchEvent(new Event("statechange"));
  history.replaceState({ made: data.made, state }, "");
}

function togglePick(route) {
  update({ route: route === state.route ? null : route });
}

function toggleRow(route) {
  const closes = route === state.route && state.open.includes(route);
  const others = state.open.filter(other => other !== route);
  update(closes ? { route: null, open: others } : { route, open: [...others, route] });
}

/** The route that serves a stop, and the stop's position on it. Null for a depot, or a stop that is left over. */
function visitTo(stop) {
  const routes = data.plans[state.plan];
  const route = routes.findIndex(each => each.stops.includes(stop));
  return route < 0 ? null : { route, position: routes[route].stops.indexOf(stop) };
}

function whereabouts(stop) {
  const visit = visitTo(stop);
  if (stop in data.unserved) return [`Left over: ${data.unserved[stop]}`];
  if (!visit) return [data.depots.includes(stop) ? "Depot" : "No driver yet"];
  const { driver, times } = data.plans[state.plan][visit.route];
  const time = times[visit.position];
  return [element("bdi", driver), `, stop ${visit.position + 1}${time ? ` ${time}` : ""}`];
}

/** The map takes the event, where there is one. Otherwise the page scrolls to the stop's line. */
function showStop(stop) {
  const route = visitTo(stop)?.route ?? null;
  update({ route, open: route === null ? state.open : [...new Set([...state.open, route])] });
  const line = document.querySelector(`[data-stop="${stop}"]`);
  document.querySelector(".sought")?.classList.remove("sought");
  line?.parentElement.classList.add("sought");
  if (document.dispatchEvent(new CustomEvent("showstop", { detail: stop, cancelable: true }))) line?.focus();
}

function withoutAccents(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** 0 for none. So "12" finds that id before every name with a 12 in it, and "3 New St" comes before 13 New St. */
function closeness({ name, id, details }, query) {
  const texts = [name, id, ...details.map(([, text]) => text)].map(withoutAccents);
  const tests = [
    texts.slice(0, 2).includes(query),
    texts.some(text => text.startsWith(query)),
    texts.some(text => text.includes(query)),
    query.split(/\s+/).every(word => texts.some(text => text.includes(word))),
  ];
  return tests.filter(Boolean).length;
}

function stopsMatching(query) {
  const scores = data.stops.map(stop => closeness(stop, query));
  return [...scores.keys()].filter(stop => scores[stop]).sort((one, other) => scores[other] - scores[one]);
}

/** Such as its address, where that is why the stop was found. */
function matchingDetails({ id, details }, query) {
  const matches = text => text !== id && query.split(/\s+/).some(word => withoutAccents(text).includes(word));
  return details.filter(([, text]) => matches(text)).map(([, text]) => element("small", element("bdi", text)));
}

function listMatches() {
  const query = withoutAccents(findBox.value.trim());
  const stops = query ? stopsMatching(query) : [];
  const buttons = stops.slice(0, MOST_FOUND).map(stop => {
    const { name, id } = data.stops[stop];
    const label = element("bdi", id && id !== name ? `${name} (${id})` : name);
    const details = matchingDetails(data.stops[stop], query);
    const button = element("button", label, ...details, element("small", ...whereabouts(stop)));
    button.onclick = () => {
      findBox.focus(); // where the focus returns to, since this button goes
      foundList.replaceChildren();
      showStop(stop);
    };
    return button;
  });
  foundList.replaceChildren(...buttons);
  if (query && !stops.length) foundList.append(element("p", "No customer has that name, id or address."));
  if (stops.length > MOST_FOUND) foundList.append(element("p", `And ${stops.length - MOST_FOUND} more.`));
}

function moveAmongMatches(event) {
  const choices = [findBox, ...foundList.querySelectorAll("button")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    choices[choices.indexOf(event.target) + step]?.focus();
  } else if (event.key === "Enter" && event.target === findBox) {
    listMatches();
    foundList.querySelector("button")?.click();
  } else if (event.key === "Escape") {
    findBox.focus();
    foundList.replaceChildren();
  } else {
    return;
  }
  event.preventDefault();
}

document.addEventListener("click", ({ target }) => {
  if (!target.closest("search")) foundList.replaceChildren();
  if (target.closest(".every-route")) update({ route: null });
  const stop = target.closest("[data-stop]");
  const row = target.closest("[data-route]");
  if (stop) showStop(Number(stop.dataset.stop));
  if (row && !target.closest("a")) (row.querySelector(".opens") ? toggleRow : togglePick)(Number(row.dataset.route));
});
findBox.addEventListener("input", listMatches);
findBox.parentElement.addEventListener("keydown", moveAmongMatches);
planChoice?.addEventListener("change", () => update({ plan: planChoice.selectedIndex, route: null }));
// A browser may put a control back after this script has run, and a link within the page starts a new entry of history.
for (const event of ["pageshow", "hashchange"]) addEventListener(event, () => update());
update();
