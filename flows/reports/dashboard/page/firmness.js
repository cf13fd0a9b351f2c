// How firm one state's list is.

const DOUBTFUL_SHOWN = 10;

// Ranks count within a state, so these pages show one at a time.
function oneState(bridges, rows, view) {
  const states = d3.sort(new Set(rows.map((row) => bridges.get("state", row))));
  const state = states.includes(view.state) ? view.state : states[0];
  const options = states.map((value) => el("option", { value: value ?? "", selected: value === state ? "" : null }, value ?? NOT_KNOWN));
  const picker = states.length > 1 && el("p", {}, el("label", {}, "State ", el("select", { onchange: (event) => go({ state: event.target.value }) }, options)));
  return [(row) => bridges.get("state", row) === state, picker];
}

function firmnessPage(data, view) {
  const [bridges, { top, firm, doubtful }] = [data.tables.priorities, data.firmness];
  const title = pageTitle("How firm is the list?");
  const ranked = ordered(data, "inspection").filter((row) => bridges.get("rank_low", row) !== null);
  if (!ranked.length) return [title, el("p", {}, "This run has no rank ranges.")];
  const [inState, picker] = oneState(bridges, ranked, view);
  const [leaders, open] = [ranked.filter(inState).slice(0, top), doubtful.filter(inState).slice(0, DOUBTFUL_SHOWN)];
  // Past three times the top, a bar runs off its track.
  const at = d3.scaleLinear([0, 3 * top], [0, 1]).clamp(true);
  const table = (rows, heading, last) => {
    const cells = (row, bridge = bridges.record(row)) => [bridge.inspection_rank, bridgeLink(bridge), basisBadge(bridge.basis), rankRange(bridge), track(at(bridge.rank_low - 1), at(bridge.rank_high), at(top), firm.includes(row) ? "product" : "loose"), last(row)];
    return rows.length > 0 && el("div", { class: "ranges" }, grid(["Rank", "Bridge", "Basis", "Rank range", `The line is rank ${top}`, heading], rows.map((row) => cells(row))));
  };
  return [
    title,
    picker,
    el("p", { class: "totals" }, el("b", {}, `${firm.filter(inState).length} of the top ${leaders.length}`), ` stay in the top ${top} over all our plausible estimates and weights.`),
    el("p", { class: "note" }, "A range is a bound, which no single set of assumptions need reach. It is not a confidence limit."),
    card(`The top ${leaders.length}`, table(leaders, "Stays", (row) => (firm.includes(row) ? el("b", {}, "firm") : "may drop out"))),
    card("Whose plans would settle the most", table(open, "Places in doubt", (row) => bridges.get("places_in_doubt", row)) || el("p", {}, `No bridge's own estimates leave its place in the top ${top} in doubt.`)),
    open.length > 0 && el("p", { class: "note" }, "Places in doubt: how far the bridge's own estimates can move it."),
  ];
}
