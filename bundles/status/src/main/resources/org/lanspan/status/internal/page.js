// Keeps the page up to date while it is visible, and listens to its two forms.

import { h, show } from "./dom.js";
import { pill, showHealth } from "./health.js";
import { showExplanation, showGrid, showServices } from "./services.js";

const POLL_MILLIS = 2500;
const REPORT_PATIENCE_MILLIS = 15000;
const WHY_PATIENCE_MILLIS = 50000;

const filters = document.getElementById("filters");
const whyForm = document.getElementById("why-form");
const question = whyForm.elements;

let latest;
let timer;
let updating = false;
let questionsAsked = 0;

async function get(path, patience = REPORT_PATIENCE_MILLIS) {
  const response = await fetch(path, { signal: AbortSignal.timeout?.(patience) }).catch(() => {
    throw new Error("Lanspan does not answer.");
  });
  if (!response.ok) {
    throw new Error((await response.text()).trim());
  }
  return response.json();
}

function render() {
  if (latest) {
    showHealth(latest.status, latest.rates, latest.inventory);
    showGrid(latest.inventory);
    showServices(latest.inventory, filters.elements);
    if (latest.failure) {
      show("health", pill("bad", "No contact"));
    }
  }
}

async function update() {
  clearTimeout(timer);
  if (document.hidden || updating) {
    return;
  }
  updating = true;
  let failure = "";
  try {
    const [status, rates, inventory] = await Promise.all(["status.json", "rates.json", "services.json"].map((path) => get(path)));
    latest = { status, rates, inventory, at: new Date() };
  } catch (error) {
    failure = error.message;
    latest &&= { ...latest, failure };
  }
  updating = false;
  timer = setTimeout(update, POLL_MILLIS);
  document.body.classList.toggle("stale", Boolean(failure));
  show("offline", failure && h("p.card.notice", failure, latest && ` This is how things were at ${latest.at.toLocaleTimeString()}.`));
  render();
}

async function explain() {
  const mine = ++questionsAsked;
  show("why-result", h("p.empty.asking", "Asking the links…"));
  const query = new URLSearchParams(new FormData(whyForm));
  const display = await get(`why.json?${query}`, WHY_PATIENCE_MILLIS).then(
    (explanation) => () => showExplanation(explanation),
    (error) => () => show("why-result", h("div.finding.warn", h("p.summary", error.message))));
  if (mine === questionsAsked) {
    display();
  }
}

function askAbout(name) {
  question.name.value = name;
  if (latest.status.items.some((item) => item.kind === "link" && item.name === filters.elements.viewer.value)) {
    question.from.value = filters.elements.viewer.value;
  }
  document.getElementById("why").scrollIntoView();
  question.from.value ? explain() : question.from.focus();
}

function narrow({ source, viewer }) {
  filters.elements.text.value = "";
  filters.elements.source.value = source;
  filters.elements.viewer.value = viewer;
  render();
  document.getElementById("services").scrollIntoView();
}

document.addEventListener("click", (event) => {
  const data = event.target.closest("button")?.dataset ?? {};
  if (data.why) {
    askAbout(data.why);
  } else if (data.source) {
    narrow(data);
  }
});
document.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("visibilitychange", update);
document.getElementById("everything").addEventListener("toggle", render);
filters.addEventListener("input", render);
whyForm.addEventListener("submit", explain);

// Whoever opens the page on a phone most likely asks about that phone.
get("client.json").then(({ address }) => {
  if (!/^(127\.|::1$|fe80:)/.test(address)) {
    question.from.value ||= address;
  }
}, () => question.from.setAttribute("placeholder", "Your address, or a link"));
update();
