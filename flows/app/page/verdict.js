// The result beside the form.

function proposalInWords({ adds, remark, cost_usd: usd, steel_tons: tons }) {
  const price = usd !== null && `New ${adds}${tons ? `, ${roughly(tons)} tons` : ""}: about ${dollars(Number(usd.toPrecision(2)))} a span, at placeholder rates.`;
  return [price, remark].filter(Boolean).join(" ");
}

function changeInWords(before, after) {
  if (!after) return "The bridge is no longer in the list.";
  const facts = { redundancy_class: "Redundancy", priority_class: "Priority", inspection_rank: "Inspection rank" };
  const moved = (was, now) => (was && was !== now ? `from ${was} to ${now}` : now);
  return Object.entries(facts).filter(([name]) => after[name]).map(([name, title]) => `${title}: ${words(String(moved(before?.[name], after[name])))}.`).join(" ");
}

const STANDING = {
  Priority: classOf,
  "All its spans": (bridge) => bridge.redundancy_class && words(bridge.redundancy_class),
  "Operating, tons": (bridge) => bridge.operating_rating_tons !== null && marked(bridge.operating_rating_tons.toFixed(1), bridge.basis !== "detailed"),
  "Inspection rank": (bridge) => bridge.inspection_rank,
  "Risk index": indexOf,
  "Retrofit to do": (bridge) => bridge.family === "two_girder" && (bridge.redundancy_class === "redundant" ? "none" : bridge.retrofit_cost_usd === null ? "not known" : cost({ ...bridge, basis: "" })),
};

function standingTable(columns) {
  const cell = (show, bridge) => (bridge ? show(bridge) : bridge === null && show === STANDING.Priority && "not listed");
  const rows = Object.entries(STANDING).map(([name, show]) => [name, ...columns.map(([, bridge]) => cell(show, bridge))]);
  return grid(["The bridge", ...columns.map(([title]) => title)], rows.filter((row) => row.slice(1).some(Boolean)));
}

function verdictParts({ verdict, basis, limits, next, problems, read }, columns, tried, goTo) {
  const signed = (text, passes) => el("span", { class: passes === false ? "short" : null }, text, passes !== null && (passes ? " ✓" : " ✗"));
  const estimated = basis !== "detailed";
  const ofTheRow = problems.filter((problem) => !(problem.column in read));
  const reasons = columns.at(-1)[1]?.uncovered;
  return [
    el("div", { role: "status" },
      el("p", { class: `word ${{ true: "passes", false: "fails", null: "open" }[verdict.passes]}` }, el("b", {}, verdict.word), " ", tried ? el("span", { class: "basis screening" }, "if retrofitted") : basis && basisBadge(basis)),
      el("p", {}, withLabels(verdict.reason, read), " ", verdict.governs),
      verdict.factors.length > 0 && verdict.measure && el("p", { class: "note" }, verdict.measure),
      el("div", { class: "figures" }, verdict.factors.map(([name, text, passes, rough]) => el("div", {}, el("small", {}, name), signed(marked(text, estimated || rough), passes)))),
      ofTheRow.map((problem) => el("p", { class: "estimate" }, problem.message)),
    ),
    el("div", {}, el("div", { class: "standing" }, standingTable(columns)), reasons && el("p", { class: "note" }, `${capital(reasons)}.`)),
    el("div", { class: "more" },
      next in read && read[next] === null && button(`Look up next: ${fieldLabel(next)}`, () => goTo(next), { class: "link", "data-key": "next" }),
      limits.length > 0 && el("details", {}, el("summary", { "data-key": "limits" }, plural(limits.length, "limit")), bullets(limits))),
  ];
}
