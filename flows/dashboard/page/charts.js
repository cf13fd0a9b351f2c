// The class tiles and the bar charts. Each one shows the filtered bridges, and sets a filter when pressed.

const BARS_SHOWN = 8;

// Replacing a pressed button would drop the keyboard's place, so its successor gets the focus.
function replaceKeepingFocus(node, children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  node.replaceChildren(...children);
  if (key) [...node.querySelectorAll("button")].find((button) => button.dataset.key === key)?.focus();
}

function drawTiles(node, filters, view) {
  const { class: classes, basis } = filters.facets;
  const counts = d3.rollup(filters.rows(view, "class"), (rows) => [rows.length, d3.sum(rows, (row) => basis.values[row] === "screening")], (row) => classes.values[row]);
  const tiles = Object.entries(CLASSES).map(([name, { color, words: level }]) => {
    const [total, screening] = counts.get(name) ?? [0, 0];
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
  const groups = d3.rollups(filters.rows(view, name), (rows) => rows.length, (row) => facet.values[row], (row) => filters.facets.class.values[row]);
  const bars = groups.map(([value, counts]) => ({ value, counts: new Map(counts), total: d3.sum(counts, ([, n]) => n) }));
  const urgency = (bar) => (bar.counts.get("P1") ?? 0) + (bar.counts.get("P2") ?? 0);
  const sorted = d3.sort(bars, (bar) => -urgency(bar), (bar) => -bar.total);
  const shown = sorted.filter((bar, n) => n < BARS_SHOWN || bar.value === view[name]);
  const x = d3.scaleLinear([0, d3.max(shown, (bar) => bar.total)], [0, 100]);
  const buttons = shown.map((bar) => {
    const stack = d3.stack().keys(Object.keys(CLASSES)).value((counts, key) => counts.get(key) ?? 0)([bar.counts]);
    const svg = d3.create("svg").attr("aria-hidden", true);
    svg.selectAll("rect").data(stack).join("rect").attr("height", 15).attr("stroke", "white").attr("fill", (part) => CLASSES[part.key].color)
      .attr("x", ([[from]]) => `${x(from)}%`).attr("width", ([[from, to]]) => `${x(to - from)}%`);
    const title = `${facet.show(bar.value)}: ${stack.map((part) => `${part[0][1] - part[0][0]} ${part.key}`).join(", ")}`;
    const attributes = { type: "button", title, "aria-label": title, "data-key": name + bar.value, "aria-pressed": view[name] === bar.value };
    return el("button", { ...attributes, onclick: () => toggle(name, bar.value) }, el("span", {}, facet.show(bar.value)), svg.node(), el("span", {}, `${count(urgency(bar))}/${count(bar.total)}`));
  });
  const more = bars.length > shown.length ? ` The top ${shown.length} of ${bars.length}.` : "";
  return el("section", { class: "card chart" }, el("h2", {}, `By ${facet.title.toLowerCase()}`), buttons, el("div", { class: "note" }, bars.length ? `P1 to P4 from the left. Numbers: P1 and P2, of all.${more}` : "No bridges."));
}

function drawCharts(node, filters, view) {
  const oneState = view.state || filters.bridges.columns.state.values.length <= 1;
  replaceKeepingFocus(node, [oneState ? "district" : "state", "county", "owner"].map((name) => barChart(name, filters, view)));
}
