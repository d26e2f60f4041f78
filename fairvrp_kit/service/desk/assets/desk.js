"use strict";
// The desk. The server holds the day, and answers each action with the page as it then is. The map, the search for a
// customer and what is picked are the report's, in map.js and report.js.

const STEPS = [0, 1, 2, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 1440]; // of the slider, in the unit of the workloads
const RETRY_MILLISECONDS = 1500;
const NO_ANSWER = "The desk does not answer, so your last change may not have been made. Check that it is running, and reload.";

const byId = id => document.getElementById(id);
const page = document.body.dataset;
const hasMap = data.stops.length > 0;
const served = new Map(all("[data-live]").map(part => [part.id, part.outerHTML])); // as the server last had them
let sending = Promise.resolve();
let conflicts = 0;
let isWatching = false;
let dragged = null;

function say(text) {
  Object.assign(byId("message"), { textContent: text, hidden: !text });
}

function showTab(name) {
  document.querySelector(`[name=tab][value=${name}]`).checked = true;
  sessionStorage[page.day] = name;
}

/** `sparing` is a part that is being typed in. */
async function show(response, sparing) {
  if (!response.headers.get("Content-Type")?.startsWith("text/html")) return say((await response.json()).error);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  const news = JSON.parse(fresh.getElementById("data").textContent);
  const message = fresh.getElementById("message").textContent;
  if (news.made !== data.made) {
    sessionStorage.message = message;
    location.reload();
    return new Promise(() => {}); // nothing more is sent from this page
  }
  say(message);
  if (response.status === 409) conflicts++;
  Object.assign(page, fresh.body.dataset);
  document.querySelector(".panels").disabled = Boolean(page.search);
  const focused = document.activeElement.id;
  for (const part of fresh.querySelectorAll("[data-live]")) {
    if (response.ok && served.get(part.id) === part.outerHTML) continue;
    served.set(part.id, part.outerHTML);
    if (!response.ok || part.id !== sparing) byId(part.id).replaceWith(part);
  }
  if (focused && document.activeElement === document.body) byId(focused)?.focus();
  if (document.querySelector(".question") && sparing !== "roster") showTab("orders");
  showPlan(news);
  setUpSlider();
  watchSearch();
}

function showPlan(news) {
  const isOther = ["plans", "unplanned", "unserved"].some(key => JSON.stringify(news[key]) !== JSON.stringify(data[key]));
  if (news.plans[0].length !== data.plans[0].length) Object.assign(state, { route: null, open: [] });
  Object.assign(data, news);
  if (hasMap && isOther) drawPlan();
  update();
}

/** One at a time, since each names the version that the last has made. Those behind a conflict are as stale as it was. */
function send(path, body, query = {}, sparing = null) {
  const known = conflicts;
  sending = sending.then(async () => {
    if (conflicts > known) return;
    document.body.classList.add("waiting");
    const address = `${page.day}/${path}?${new URLSearchParams({ ...query, version: page.version })}`;
    await fetch(address, { method: "POST", body }).then(response => show(response, sparing)).catch(() => say(NO_ANSWER));
    document.body.classList.remove("waiting");
  });
  return sending;
}

const act = (action, sparing) => send("actions", JSON.stringify(action), {}, sparing);

async function watchSearch() {
  if (isWatching) return;
  isWatching = true;
  while (page.search) {
    try {
      await show(await fetch(`/?day=${page.day.split("/").pop()}&after=${page.search}`));
    } catch {
      say(NO_ANSWER);
      await new Promise(resume => setTimeout(resume, RETRY_MILLISECONDS));
    }
  }
  isWatching = false;
}

// The orders.

function takeIn(file) {
  if (!file || page.search) return;
  const upload = query => send("stops", file, { name: file.name, ...query });
  if (!document.querySelector(".drop.filled")) {
    showTab("orders");
    return upload();
  }
  const dialog = Object.assign(byId("which"), { returnValue: "" });
  dialog.onclose = () => dialog.returnValue && upload(dialog.returnValue === "late" ? { late: "" } : {});
  dialog.showModal();
}

// The drivers.

const cellsOf = row => [...row.querySelectorAll("input[name]")];

function sendDrivers() {
  const drivers = all(".roster tbody tr").map(row => ({
    cells: Object.fromEntries(cellsOf(row).filter(cell => cell.value.trim()).map(cell => [cell.name, cell.value.trim()])),
    is_off: row.querySelector("[type=checkbox]").checked,
  }));
  act({ action: "staff", drivers: drivers.filter(driver => Object.keys(driver.cells).length) }, "roster");
}

function rowAfter(row) {
  if (!row.nextElementSibling) {
    row.after(row.cloneNode(true));
    for (const input of row.nextElementSibling.querySelectorAll("input")) Object.assign(input, { value: "", checked: false });
  }
  return row.nextElementSibling;
}

function pasteRows(event) {
  const text = event.clipboardData.getData("text").trimEnd();
  let row = event.target.closest(".roster tbody tr");
  if (!row || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const first = cellsOf(row).indexOf(event.target);
  for (const line of text.split(/\r?\n/)) {
    const cells = cellsOf(row).slice(first).filter(cell => cell.offsetParent);
    line.split("\t").slice(0, cells.length).forEach((value, place) => (cells[place].value = value));
    row = rowAfter(row);
  }
  sendDrivers();
}

// The choices.

function setUpSlider() {
  const slider = byId("enough");
  const figure = Number(slider.dataset.chosen || slider.dataset.usual || 15);
  slider.max = STEPS.length - 1;
  slider.value = STEPS.findLastIndex(step => step <= figure);
  labelSlider();
}

function labelSlider() {
  const { chosen, usual, unit } = byId("enough").dataset;
  const figure = chosen || usual;
  const text = !figure ? "5% of a day" : Number(figure) === STEPS.at(-1) ? "any amount" : `${Math.round(figure)} ${unit}`;
  byId("allowed").textContent = text;
  byId("enough").ariaValueText = text;
}

function choices() {
  const numberOr = text => (text ? Number(text) : null);
  const fields = [...byId("choices").elements].map(field => [field.name, field.type === "checkbox" ? field.checked : field.value]);
  return { ...Object.fromEntries(fields), max_moves: numberOr(byId("max_moves")?.value), enough: numberOr(byId("enough").dataset.chosen) };
}

async function plan({ keeps_stops = false, changes = {} }) {
  showTab("plan");
  await act({ action: "plan", keeps_stops, choices: { ...choices(), ...changes } });
  byId("stop")?.focus();
}

// Giving a stop to another driver.

const mayMove = stop => !page.search && data.plans[0].length > 0 && !data.depots.includes(stop);
const driverOf = stop => document.querySelector(`[data-drags="${stop}"]`)?.closest("[data-driver]")?.dataset.driver;

async function give(stop, vehicle) {
  if (!mayMove(stop) || vehicle === driverOf(stop)) return;
  const { id, name } = data.stops[stop];
  await act({ action: "move", pin: { customer: stop, id, name, vehicle } });
  if (state.route !== null) update({ route: visitTo(stop)?.route ?? null }); // the map follows the stop
  byId("undo")?.focus();
}

function driverButtons(stop) {
  const buttons = data.drivers.filter(driver => driver.name !== driverOf(stop)).map(({ name, colour }) => {
    const button = Object.assign(element("button", element("bdi", name)), { onclick: () => give(stop, name) });
    button.style.borderColor = colour;
    return button;
  });
  return Object.assign(element("div", element("small", "Give to"), ...buttons), { className: "takers" });
}

function toggleTakers(button) {
  const wasOpen = button.ariaExpanded === "true";
  for (const open of all(".visits .takers")) {
    open.previousElementSibling.ariaExpanded = "false";
    open.remove();
  }
  if (wasOpen) return;
  button.ariaExpanded = "true";
  button.after(driverButtons(Number(button.parentElement.dataset.drags)));
}

document.addEventListener("card", ({ detail: { stop, card } }) => mayMove(stop) && card.append(driverButtons(stop)));

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button, a");
  if (!button) return;
  if (button.dataset.action) act(JSON.parse(button.dataset.action));
  if (button.dataset.plans) plan(JSON.parse(button.dataset.plans));
  if (button.matches(".give")) toggleTakers(button);
  if (button.matches(".remove")) {
    button.closest("tr").remove();
    sendDrivers();
  }
  if (button.id === "stop") fetch(`${page.day}/stop`, { method: "POST" }).then(() => (button.textContent = "Stopping…"), () => say(NO_ANSWER));
});

document.addEventListener("input", ({ target }) => {
  if (target.closest(".roster")) rowAfter(target.closest("tr"));
  if (target.id !== "enough") return;
  target.dataset.chosen = STEPS[target.value];
  labelSlider();
});

document.addEventListener("change", ({ target }) => {
  if (target.name === "tab") showTab(target.value);
  if (target.closest(".roster")) sendDrivers();
  if (target.dataset.header) act({ action: "answer", columns: { [target.dataset.header]: target.value } });
  if (target.form === byId("choices") || target.id === "enough") act({ action: "choose", choices: choices() }, target.closest("[data-live]").id);
  if (target.id === "file") {
    takeIn(target.files[0]);
    target.value = "";
  }
});

document.addEventListener("paste", pasteRows);
document.addEventListener("submit", event => event.target.id === "choices" && event.preventDefault());
document.addEventListener("dragstart", ({ target }) => (dragged = Number(target.dataset?.drags) || null));
document.addEventListener("dragend", () => (dragged = null));
document.addEventListener("dragover", event => {
  if (dragged ? event.target.closest("[data-driver]") : event.dataTransfer.types.includes("Files")) event.preventDefault();
});
document.addEventListener("drop", event => {
  event.preventDefault();
  if (dragged) give(dragged, event.target.closest("[data-driver]").dataset.driver);
  else takeIn(event.dataTransfer.files[0]);
});

if (hasMap) {
  new ResizeObserver(followSize).observe(map.getContainer());
  map.getContainer().addEventListener("mouseenter", () => map.scrollWheelZoom.enable());
}
if (sessionStorage[page.day] && !document.querySelector(".question")) showTab(sessionStorage[page.day]);
say(sessionStorage.message ?? "");
delete sessionStorage.message;
setUpSlider();
watchSearch();
