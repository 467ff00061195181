// What services.json and why.json say: the grid, the list, and the reasons.

import { count, h, number, show } from "./dom.js";

const MAX_ROWS = 100;

const ROUTES = { b: "DNS and .local", d: "DNS", l: ".local" };

const KINDS = new Map(Object.entries({
  "_airplay._tcp": "AirPlay", "_esphomelib._tcp": "ESPHome", "_googlecast._tcp": "Google Cast",
  "_hap._tcp": "HomeKit", "_hap._udp": "HomeKit", "_http._tcp": "Web page", "_hue._tcp": "Hue bridge",
  "_ipp._tcp": "Printer", "_ipps._tcp": "Printer", "_matter._tcp": "Matter", "_matterc._udp": "Matter set-up",
  "_meshcop._udp": "Thread border router", "_pdl-datastream._tcp": "Printer", "_printer._tcp": "Printer",
  "_raop._tcp": "AirPlay speaker", "_smb._tcp": "File sharing", "_sonos._tcp": "Sonos",
  "_spotify-connect._tcp": "Spotify Connect", "_ssh._tcp": "SSH", "_uscan._tcp": "Scanner",
}));

export function showGrid({ viewers, sources }) {
  if (!sources.length) {
    show("grid", h("p.empty", "No link has a zone here."));
    return;
  }
  show("grid", h("table.grid",
    h("thead",
      h("tr", h("td"), h("th.muted", { colspan: viewers.length, scope: "colgroup" }, "Seen from")),
      h("tr", h("th.muted", { scope: "col" }, "Services on"), viewers.map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", sources.map((source) => h("tr",
      h("th", { scope: "row" }, source.name, h("small", count(source.services.length, "service"))),
      viewers.map((viewer, i) => h("td", cell(source, viewer, i))))))));
}

function cell(source, viewer, column) {
  const seenBy = (letters) => source.services.filter((it) => letters.includes(it.seen[column])).length;
  const [all, seen] = [source.services.length, seenBy("bdl")];
  const route = (name, letters) => seenBy(letters) > 0 && h("span", `${name} ${number(seenBy(letters))}`);
  if (viewer === source.name || seenBy("o")) {
    return h("span.cell.own", "Same link");
  }
  if (!seen) {
    return h("span.cell", all ? "None" : "–");
  }
  return h(`button.cell.${seen === all ? "all" : "some"}`, { "data-source": source.name, "data-viewer": viewer },
    h("b", `${number(seen)} of ${number(all)}`),
    h("small", route("DNS", "bd"), " ", route(".local", "bl")));
}

export function showServices({ viewers, sources }, filters) {
  choices(filters.source, "Every link", sources.map((it) => it.name));
  choices(filters.viewer, "Anywhere", viewers);
  const words = filters.text.value.toLowerCase().split(/\s+/);
  const column = viewers.indexOf(filters.viewer.value);
  const fits = (it) => {
    const text = [it.name, it.type, KINDS.get(it.type), it.host, ...it.addresses].join(" ").toLowerCase();
    return it.seen[column] !== "-" && words.every((word) => text.includes(word));
  };
  const groups = sources
    .filter((source) => ["", source.name].includes(filters.source.value))
    .map((source) => ({ ...source, services: source.services.filter(fits).sort(byName) }))
    .filter((source) => source.services.length);
  const [shown, all] = [groups, sources].map((list) => list.flatMap((it) => it.services).length);
  show("service-count", shown < all && `${number(shown)} of ${number(all)}`);
  show("service-list", groups.length
    ? groups.map((source) => group(source, viewers))
    : h("p.card.empty", all ? "No service fits the filter." : "No service has been heard yet."));
}

const collator = new Intl.Collator(undefined, { numeric: true });
const byName = (a, b) => collator.compare(a.name, b.name);

function choices(select, any, names) {
  const chosen = select.value;
  show(select, h("option", { value: "" }, any), names.map((name) => h("option", { value: name }, name)));
  select.value = names.includes(chosen) ? chosen : "";
}

function group({ name, services, left_out: leftOut }, viewers) {
  const more = services.length - MAX_ROWS;
  return h("article.card",
    h("h3", name === "srp" ? "Registered by SRP" : name),
    h("ul.rows", services.slice(0, MAX_ROWS).map((service) => row(service, viewers))),
    more > 0 && h("p.empty", `${number(more)} more. Use the filter to find one.`),
    leftOut > 0 && h("p.empty", `${number(leftOut)} more do not fit on this page. “lanspan browse” lists them.`));
}

function row({ name, type, host, port, addresses, flaw, seen }, viewers) {
  const chips = viewers.flatMap((viewer, i) => (ROUTES[seen[i]] ? h("span.chip", h("b", viewer), " ", ROUTES[seen[i]]) : []));
  return h("li.service",
    h("div", h("bdi.name", name), h("div.muted", KINDS.has(type) && `${KINDS.get(type)} · `, h("bdi", type))),
    h("div.where", host && h("bdi", `${host}:${port}`), h("div.muted", addresses.join(", "))),
    h("div.seen", flaw ? h("span.trouble", `Hidden: ${flaw}`) : chips.length ? chips : h("span.muted", "Not seen from other links")),
    h("button.plain", { "data-why": `${name}.${type}`, "aria-label": `Why? ${name}` }, "Why?"));
}

export function showExplanation({ findings, warnings }) {
  const marks = { yes: "✓", no: "✕", note: "" };
  show("why-result",
    findings.map(({ visible, summary, steps }) => h(`div.finding.${visible ? "good" : "warn"}`,
      h("p.summary", summary),
      h("dl.steps", steps.map(({ label, outcome, text }) => [
        h("dt", h(`span.mark.${outcome}`, { role: "img", "aria-label": outcome }, marks[outcome]), label),
        h("dd", text),
      ])))),
    warnings.map((text) => h("p.empty", text)));
}
