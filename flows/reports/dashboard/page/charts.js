// The class tiles and the bar charts. Each one shows the filtered bridges, and sets a filter when pressed.

const BARS_SHOWN = 8;

// For each value of one facet, how many rows have each value of another. It is several times quicker than d3.rollup.
function tally(rows, { values: outer }, { values: inner }) {
  const groups = new Map();
  for (const row of rows) {
    let counts = groups.get(outer[row]);
    if (!counts) groups.set(outer[row], (counts = new Map()));
    counts.set(inner[row], (counts.get(inner[row]) ?? 0) + 1);
  }
  return groups;
}

function drawTiles(node, filters, view) {
  const { class: classes, basis } = filters.facets;
  const counts = tally(filters.rows(view, "class"), classes, basis);
  const tiles = Object.entries(CLASSES).map(([name, { color, words: level }]) => {
    const [total, screening] = [d3.sum(counts.get(name)?.values() ?? []), counts.get(name)?.get("screening") ?? 0];
    return el(
      "button",
      { type: "button", "data-key": name, "aria-pressed": view.class === name, style: `border-left-color: ${color}`, onclick: () => toggle("class", name) },
      el("strong", {}, count(total)),
      el("span", { class: "together" }, classMark(name), `${name}, ${level} priority`),
      el("span", { class: "note" }, `${count(screening)} by screening, ${count(total - screening)} with plan data`),
    );
  });
  replaceKeepingFocus(node, tiles);
}

function barChart(name, filters, view) {
  const facet = filters.facets[name];
  const groups = tally(filters.rows(view, name), facet, filters.facets.class);
  const bars = [...groups].map(([value, counts]) => ({ value, counts, total: d3.sum(counts.values()) }));
  const urgency = (bar) => (bar.counts.get("P1") ?? 0) + (bar.counts.get("P2") ?? 0);
  const sorted = d3.sort(bars, (bar) => -urgency(bar), (bar) => -bar.total);
  const shown = sorted.filter((bar, n) => n < BARS_SHOWN || bar.value === view[name]);
  const longest = d3.max(shown, (bar) => bar.total);
  const buttons = shown.map((bar) => {
    const parts = Object.keys(CLASSES).map((key) => [key, bar.counts.get(key) ?? 0]);
    const pieces = parts.filter(([, n]) => n).map(([key, n]) => el("i", { style: `width: ${(100 * n) / longest}%; background: ${CLASSES[key].color}` }));
    const title = `${facet.show(bar.value)}: ${parts.map(([key, n]) => `${n} ${key}`).join(", ")}`;
    const attributes = { type: "button", title, "aria-label": title, "data-key": name + bar.value, "aria-pressed": view[name] === bar.value };
    return el("button", { ...attributes, onclick: () => toggle(name, bar.value) }, el("span", {}, facet.show(bar.value)), el("span", { class: "stack" }, pieces), el("span", {}, `${count(urgency(bar))}/${count(bar.total)}`));
  });
  const more = bars.length > shown.length ? ` The top ${shown.length} of ${bars.length}.` : "";
  return el("section", { class: "card chart" }, el("h2", {}, `By ${facet.title.toLowerCase()}`), buttons, el("div", { class: "note" }, bars.length ? `P1 to P4 from the left. Numbers: P1 and P2, of all.${more}` : "No bridges."));
}

function drawCharts(node, filters, view) {
  const oneState = view.state || filters.bridges.columns.state.values.length <= 1;
  replaceKeepingFocus(node, [oneState ? "district" : "state", "county", "owner"].map((name) => barChart(name, filters, view)));
}
