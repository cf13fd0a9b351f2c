// What changed since the last run: a page, and a note on a changed bridge's own.

const CHANGES = { class_changed: "Changed class", added: "Added", removed: "Removed", inputs_changed: "Same class, other inputs" };
const CHANGES_SHOWN = 200; // of each kind
const NO_CHANGES = "Either no bridge here differs from the last run that had its state, or this is that state's first run in this folder.";

const causeInWords = (change) => words(listOf(change.cause).join(", "));
const UNITS = { ft: " ft", mi: " mi", pct: "%", deg: "°" };

// "span_ft 60.0 to blank" becomes "Span 60.0 ft to blank".
function itemInWords(item) {
  const [, column, unit, values] = item.match(/^(\w+?)(?:_(ft|mi|pct|deg))? (.*)$/);
  const name = column === "adt" ? "ADT" : capital(words(column));
  return `${name} ${values.replace(/\btrue\b/, "yes").replace(/\bfalse\b/, "no").replace(/(\d)( to |$)/g, (_, digit, rest) => digit + (UNITS[unit] ?? "") + rest)}`;
}

const itemsInWords = (change) => listOf(change.changed_items).map(itemInWords);

function renumbering(change) {
  if (!change.likely_same_as) return null;
  if (change.change !== "removed") return `Likely renumbered from ${change.likely_same_as}`;
  return el("span", {}, "Likely renumbered as ", el("a", { href: linkTo(bridgeView({ state: change.state, structure_number: change.likely_same_as })) }, change.likely_same_as));
}

const classChange = (change) => [...new Set([change.before, change.after])].filter(Boolean).join(" → ");

function whatDiffers(change) {
  const inInventory = listOf(change.cause).includes("inventory") && { added: "New in the inventory", removed: "No longer in the inventory" }[change.change];
  return itemsInWords(change).join("; ") || inInventory;
}

function changeRow(change) {
  const notes = [whatDiffers(change), renumbering(change)].filter(Boolean);
  return [
    [change.change === "removed" ? nameOrNumber(change) : linkToBridge(change), el("small", {}, bridgeKey(change))],
    classChange(change),
    causeInWords(change),
    notes.map((note) => el("div", {}, note)),
  ];
}

function changesPage({ tables: { changes } }) {
  const title = pageTitle("Changes since the last run");
  if (!changes.rows) return [title, card("No changes", el("p", {}, NO_CHANGES))];
  const kinds = d3.group(d3.range(changes.rows), (row) => changes.get("change", row));
  const present = Object.entries(CHANGES).filter(([kind]) => kinds.has(kind));
  const cards = present.map(([kind, name]) => {
    const rows = kinds.get(kind);
    return card(
      `${name}: ${count(rows.length)}`,
      el("div", { class: "changes" }, grid(["Bridge", "Class", "Cause", "What differs"], rows.slice(0, CHANGES_SHOWN).map((row) => changeRow(changes.record(row))))),
      rows.length > CHANGES_SHOWN && el("p", { class: "note" }, `${count(rows.length - CHANGES_SHOWN)} more are in changes.parquet.`),
    );
  });
  const totals = present.map(([kind, name]) => `${name}: ${count(kinds.get(kind).length)}.`).join(" ");
  return [title, el("p", {}, totals), el("p", { class: "note" }, `Compared with run ${changes.columns.previous_run_id.values.join(", ")}. A renumbering is a guess from place, year and length.`), cards];
}

function changeNote({ tables: { changes } }, bridge) {
  const change = changes.where("structure_number", bridge.structure_number).find(({ state }) => state === bridge.state);
  if (!change) return null;
  const what = { added: "added to the list", class_changed: `from ${change.before} to ${change.after}`, inputs_changed: "same class, other inputs" }[change.change];
  const notes = [`Cause: ${causeInWords(change)}`, ...itemsInWords(change), renumbering(change)].filter(Boolean);
  return el("p", { class: "changed" }, el("b", {}, "Changed since the last run: "), `${what}. ${notes.join(". ")}.`);
}
