// What status.json and rates.json say: problems, links, traffic and activity.

import { count, h, number, show } from "./dom.js";

const HEIGHT = 40;

export function showHealth({ problems, items }, history, inventory) {
  // The charts cover the whole minutes that there are samples for.
  const longest = Math.max(1, ...Object.values(history.series).map((it) => it.length));
  const minutes = Math.ceil((longest * history.step_seconds) / 60);
  const rates = { ...history, steps: (minutes * 60) / history.step_seconds };
  const ofKind = (...kinds) => items.filter((item) => kinds.includes(item.kind));
  const services = (name) => inventory.sources.filter((it) => name === undefined || it.name === name)
    .reduce((sum, it) => sum + it.services.length + it.left_out, 0);
  const links = ofKind("link");
  const queries = perSecond(rates, "server/dns/requests");

  show("health", problems.length ? pill("warn", count(problems.length, "problem")) : pill("good", "All is well"));
  show("problems", problems.length > 0 && h("div.card.notice",
    h("h3", "Needs attention"),
    h("ul", problems.map((text) => h("li", text)))));
  show("totals",
    total("Links up", `${links.filter(isUp).length} of ${links.length}`),
    total("Services", number(services())),
    total("Subscriptions", number(sum(ofKind("subscriptions").map((it) => it.gauges.subscriptions ?? 0)))),
    total("DNS queries a second", number(queries.at(-1) ?? 0), chart(rates, [queries], 0, "DNS queries")));
  show("window", `Multicast over the last ${minutes > 1 ? count(minutes, "minute") : "minute"}`);
  show("link-cards", links.length
    ? links.map((link) => linkCard(link, ofKind("zone").find((it) => it.name === link.name), services(link.name), rates))
    : h("p.card.empty", "No link is configured."));
  show("link-names", links.map((link) => h("option", { value: link.name })));
  show("activity-cards",
    subscribers(ofKind("subscriptions")),
    registrations(ofKind("srp"), ofKind("srp_refusal"), ofKind("sleeper"), services("srp")),
    relays(ofKind("relay", "relay_client")),
    unanswered(ofKind("unanswered")));
  if (document.getElementById("everything").open) {
    show("items",
      items.filter((item) => !["unanswered", "bundle"].includes(item.kind)).map(everything),
      h("article", h("h3", "Bundles"),
        pairs(ofKind("bundle").map(({ name, facts }) => [name, facts.state === "active" ? facts.version : facts.state]))));
  }
}

export const pill = (tone, text) => h(`span.pill.${tone}`, text);

const sum = (values) => values.reduce((a, b) => a + b, 0);
const isUp = (link) => link.facts.state === "up";
const words = (key) => key.replaceAll("_", " ");
const total = (label, value, extra) => h("div.card.total", h("span.muted", label), h("b", value), extra);
const pairs = (entries) => h("dl", entries.map(([key, value]) => [h("dt", key), h("dd", value)]));
const card = (title, ...content) => h("article.card", h("h3", title), content);
const nothing = (text) => h("p.empty", text);
const row = (name, state, detail) => h("li", h("div.line", h("bdi", name), state), detail && h("div.muted", detail));

function perSecond(rates, name) {
  return (rates.series[name] ?? []).map((growth) => growth / rates.step_seconds);
}

function linkCard(link, zone, services, rates) {
  const series = (counter) => perSecond(rates, `link/${link.name}/${counter}`);
  const [asked, heard, sent] = ["queries_sent", "packets_in", "packets_out"].map(series);
  const waited = sum(rates.series[`link/${link.name}/query_packets_delayed`] ?? []);
  const limit = link.gauges.rate_limit;
  const now = (values) => number(values.at(-1) ?? 0);
  const place = link.facts.relay ? `through ${link.facts.relay}` : link.facts.interface;
  return h("article.card.link",
    h("div.line",
      h("h3", link.name),
      !isUp(link) ? pill("bad", "Down") : link.problems.length ? pill("warn", "Check") : pill("good", "Up")),
    h("p.muted", [place !== link.name && place, zone?.facts.zone, zone && count(services, "service")].filter(Boolean).join(" · ")),
    h("p.muted", link.facts.prefixes),
    link.problems.map((text) => h("p.trouble", text)),
    isUp(link) && limit && h("figure",
      h("figcaption", h("span", "Queries a second"), h("span", h("b", now(asked)), `, limit ${number(limit)}`)),
      chart(rates, [asked], limit, "Queries sent, against the limit"),
      waited > 0 && h("p.muted", `${count(waited, "packet")} had to wait for the limit`)),
    isUp(link) && h("figure",
      h("figcaption", h("span", "Packets a second"),
        h("span", h("b.key", now(heard)), " in ", h("b.key.second", now(sent)), " out")),
      chart(rates, [heard, sent], 0, "Multicast packets in and out")));
}

/** Lines that end at the right edge. With a limit, the dashed line is the top of the scale. */
function chart(rates, lines, limit, label) {
  const peak = Math.max(0, ...lines.flat());
  const top = Math.max(limit, peak, 1);
  const width = rates.steps - 1;
  const y = (value) => (HEIGHT - 1 - ((HEIGHT - 3) * value) / top).toFixed(1);
  const points = (values) => values.map((value, i) => `${rates.steps - values.length + i} ${y(value)}`).join("L");
  return h("div.chart",
    h("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, preserveAspectRatio: "none", role: "img", "aria-label": label },
      h("line.axis", { x2: width, y1: y(0), y2: y(0) }),
      limit > 0 && h("line.limit", { x2: width, y1: y(limit), y2: y(limit) }),
      lines[0].length > 0 && h("path.area", { d: `M${rates.steps - lines[0].length} ${y(0)}L${points(lines[0])}V${y(0)}Z` }),
      lines.map((values, i) => values.length > 0 && h(i ? "path.trace.second" : "path.trace", { d: `M${points(values)}` }))),
    peak > 0 && h("span.peak", `peak ${number(peak)}`));
}

function subscribers(items) {
  const [push, llq] = ["push", "llq"].map((name) => items.find((it) => it.name === name)?.gauges);
  const shown = (value) => (value === undefined ? "off" : number(value));
  return card("Subscribers", pairs([
    ["DNS Push sessions", shown(push?.sessions)],
    ["DNS Push subscriptions", shown(push?.subscriptions)],
    ["Long-Lived Queries", shown(llq?.subscriptions)],
  ]));
}

function registrations([registrar], refusals, sleepers, services) {
  if (!registrar) {
    return card("Registrations", nothing("SRP is not configured."));
  }
  return card("Registrations",
    pairs([["Zone", registrar.facts.zone ?? "none"], ["Hosts", number(registrar.gauges.hosts ?? 0)],
      ["Services", h("button.plain", { "data-source": "srp", "data-viewer": "" }, number(services))]]),
    h("ul.rows",
      sleepers.map(({ name, facts }) => row(name, pill("idle", words(facts.state ?? "sleeper")), facts.reason)),
      refusals.map(({ name, facts }) => row(name, pill("warn", "Refused"), facts.reason))));
}

function relays(items) {
  const state = ({ facts, problems }) =>
    pill(facts.state === "connected" ? "good" : problems.length ? "bad" : "idle", facts.state ?? "unusable");
  const role = (item) => (item.kind === "relay" ? `A relay, with ${count(item.gauges.links ?? 0, "link")}` : "A proxy that may use this relay");
  return card("Relays", items.length
    ? h("ul.rows", items.map((item) => row(item.name, state(item), item.problems[0] ?? role(item))))
    : nothing("No relay is configured."));
}

function unanswered(items) {
  const age = (seconds) => (seconds < 120 ? `${seconds} s` : seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`);
  return card("Unanswered queries", items.length
    ? h("ul.rows", items.slice(0, 5).map(({ name, facts, gauges }) =>
      row(`${name} ${facts.type}`, h("span.muted.age", age(gauges.age_seconds)), `From ${facts.client}: ${facts.reason}`)))
    : nothing("None lately."));
}

function everything({ kind, name, facts, gauges, counters }) {
  const counted = Object.entries(counters).filter(([, value]) => value > 0);
  const numbers = [...Object.entries(gauges), ...counted].map(([key, value]) => [key, number(value)]);
  return h("article",
    h("h3", h("span.muted", words(kind)), " ", h("bdi", name)),
    pairs([...Object.entries(facts), ...numbers].map(([key, value]) => [words(key), value])));
}
