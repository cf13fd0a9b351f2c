// Small pieces of the page. Text from the data only ever becomes a text node.

const CLASSES = {
  P1: { color: "#b2182b", shape: d3.symbolTriangle, words: "highest" },
  P2: { color: "#d9730d", shape: d3.symbolDiamond, words: "high" },
  P3: { color: "#3b7cb8", shape: d3.symbolSquare, words: "medium" },
  P4: { color: "#8793a0", shape: d3.symbolCircle, words: "lower" },
};
const NOT_KNOWN = "Not known";

function el(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node[name] = value;
    else if (value !== null && value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

// Replacing a pressed control would drop the keyboard's place, so its successor gets the focus. Gives that, if any.
function replaceKeepingFocus(node, children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  node.replaceChildren(...children);
  const successor = key && [...node.querySelectorAll("[data-key]")].find((control) => control.dataset.key === key);
  if (successor) successor.focus();
  return successor;
}

function classMark(name, hollow = false) {
  const { color, shape } = CLASSES[name];
  const svg = d3.create("svg").attr("class", "mark").attr("viewBox", "-8 -8 16 16").attr("aria-hidden", true);
  svg.append("path").attr("d", d3.symbol(shape, 64)()).attr("stroke", color).attr("stroke-width", 1.5).attr("fill", hollow ? "white" : color);
  return svg.node();
}

const classOf = (bridge) => [classMark(bridge.priority_class, bridge.basis === "screening"), bridge.priority_class];
const button = (text, onclick, attributes) => el("button", { type: "button", onclick, ...attributes }, text);
const pageTitle = (...children) => el("h2", { class: "title", tabindex: -1 }, children);
const basisBadge = (basis) => el("span", { class: `basis ${basis}` }, basis);
const count = d3.format(",");
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const listOf = (text) => (text ? text.split("; ") : []);
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const words = (name) => name.replaceAll("_", " ").replace("two girder", "two-girder").replace("multi girder", "multi-girder").replace(/\bf([yu])\b/, "F$1");
const label = (column) => capital(words(column.replace(/_(kip_in_rad|kip_ft|kip_in|ft|in[234]?|klf|kip|ksi|pct|deg|tons|usd)$/, "")));
const bridgeName = (bridge) => [bridge.facility, bridge.crossing].filter(Boolean).join(" over ");
const nameOrNumber = (bridge) => bridgeName(bridge) || bridge.structure_number;
const bridgeKey = (bridge) => `${bridge.state ?? ""} ${bridge.structure_number}`;
const month = (date) => d3.utcFormat("%B %Y")(new Date(date));
const bullets = (items) => el("ul", {}, items.map((item) => el("li", {}, typeof item === "string" ? capital(item) : item)));

// No quoting is safe in all of cmd, PowerShell and a POSIX shell. So a character that one of them could act on, or that
// the page could fold away, is written as ~ and its bytes, which `explain --escaped` reads back.
function numberArguments(number) {
  const asBytes = (text) => Array.from(new TextEncoder().encode(text), (byte) => `~${byte.toString(16).padStart(2, "0").toUpperCase()}`).join("");
  const escaped = number.replace(/[^\w ./#+,:=-]|^[ /-]| (?= |$)/gu, asBytes);
  return `"${escaped}"${escaped === number ? "" : " --escaped"}`;
}

const commandNote = (purpose, command) => el("p", { class: "note" }, `${purpose}: `, el("code", {}, `bridgerate ${command}`), ". Add --out if your results are not in the folder results.");

function quantity(value, unit = "") {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return words(value);
  const number = Math.abs(value) >= 1000 ? count(Math.round(value)) : String(Number(value.toPrecision(4)));
  return `${number} ${unit}`.trim();
}

const figures = d3.format(",.3~r");
const roughly = (value) => quantity(Number(value.toPrecision(2)));
const marked = (text, estimated) => (estimated ? el("span", { class: "estimate", title: "Rests on estimates" }, `≈ ${text}`) : text);

// A number that rests on estimates is rounded further, and says so in more than colour.
function result(value, unit, estimated) {
  if (value === null || value === undefined) return el("span", { class: "note" }, "not on file");
  return marked(quantity(estimated ? Number(value.toPrecision(2)) : value, unit), estimated);
}

function inspectionOnFile(bridge) {
  const status = el("span", { class: bridge.inspection_status === "overdue" ? "short" : null }, capital(bridge.inspection_status));
  return [status, ` on file, as of ${bridge.data_date ? month(bridge.data_date) : "an unknown date"}`];
}

function dataDates(bridges, rows) {
  const dates = d3.extent(rows, (row) => bridges.get("data_date", row)).filter(Boolean);
  return [...new Set(dates)].map(month).join(" to ") || "the data's date";
}

function grid(header, rows) {
  return el(
    "table",
    {},
    header && el("thead", {}, el("tr", {}, header.map((cell) => el("th", { scope: "col" }, cell)))),
    el("tbody", {}, rows.map((row) => el("tr", {}, row.map((cell) => el("td", {}, cell))))),
  );
}

const card = (title, ...children) => el("section", { class: "card" }, el("h2", {}, title), children);
