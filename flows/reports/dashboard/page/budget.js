// The budget page: plain rank order for any sum, and the solver's set where `bridgerate plan --html` wrote this page.

const dollars = d3.format("$,.0f");
const ENTRIES_SHOWN = 200;
const CONFIRM_SHOWN = 25;
const COST_CAUTION = "Costs are from placeholder rates. A screening entry rests on estimates, and the bridge may need nothing.";

const unconfirmedInWords = (rows) => `${plural(rows.length, "bridge")} may have more than two girders. Nothing is spent on them until their girders are counted.`;
const roughDollars = (sum) => marked(dollars(Number(sum.toPrecision(2))), true);

function cost(bridge) {
  if (bridge.retrofit_cost_usd === null) return "not priced";
  return bridge.basis === "detailed" ? dollars(bridge.retrofit_cost_usd) : roughDollars(bridge.retrofit_cost_usd);
}

function entries(bridges, rows, shown) {
  const cells = (bridge) => [bridge.retrofit_rank, bridgeLink(bridge), basisBadge(bridge.basis), cost(bridge), riskRemoved(bridge)];
  return [
    rows.length > 0 && el("div", { class: "entries" }, grid(["Rank in state", "Bridge", "Basis", "Cost", "Risk removed"], rows.slice(0, shown).map((row) => cells(bridges.record(row))))),
    rows.length > shown && el("p", { class: "note" }, `The first ${shown} are shown.`),
  ];
}

function planCard(title, bridges, rows) {
  const total = (name) => d3.sum(rows, (row) => bridges.get(name, row));
  const having = (basis) => rows.filter((row) => bridges.get("basis", row) === basis).length;
  return card(
    title,
    el("p", { class: "totals" }, `${plural(rows.length, "bridge")} for ${having("detailed") < rows.length ? "an estimated " : ""}${dollars(total("retrofit_cost_usd"))}, removing ${figures(total("risk_removed"))} of risk. ${count(having("screening"))} by screening.`),
    entries(bridges, rows, ENTRIES_SHOWN),
  );
}

const chosenBudget = (data, view) => [Number(view.budget), data.plan?.budget, 5e6].find((sum) => Number.isFinite(sum) && sum >= 0);

function budgetField(budget) {
  const field = el("input", { type: "number", min: 0, step: 100000, value: budget, "data-key": "budget", onchange: () => go({ budget: field.value }) });
  return el("label", {}, "Budget in dollars ", field);
}

// What the sum buys in rank order, among the rows that `wanted` keeps.
function funding(data, budget, wanted = () => true) {
  const { priorities: bridges, orders } = data.tables;
  const [priced, unconfirmed] = ["fundable", "confirm_first"].map((name) => ordered(data, "retrofit").filter((row) => orders.get(name, row) && wanted(row)));
  let left = budget;
  const byRank = priced.filter((row) => bridges.get("retrofit_cost_usd", row) <= left && (left -= bridges.get("retrofit_cost_usd", row)) >= 0);
  return { priced, unconfirmed, byRank };
}

async function budgetPage(data, view) {
  const [bridges, budget] = [data.tables.priorities, chosenBudget(data, view)];
  const inDigits = Math.abs(budget).toLocaleString("en-US", { useGrouping: false });
  const { priced, unconfirmed, byRank } = funding(data, budget);
  const plan = powers.plan ? await powers.plan(budget) : data.plan;
  const solved = plan?.budget === budget && new Set(plan.bridges);
  const best = solved && priced.filter((row) => solved.has(bridgeKey(bridges.record(row, ["state", "structure_number"]))));
  return [
    pageTitle("Retrofit budget"),
    el("p", {}, budgetField(budget)),
    el("p", { class: "warning" }, COST_CAUTION, bridges.rows > 0 && ` Risk removed is ${riskInWords(bridges.record(0, ["risk_index"]))}.`),
    solved ? planCard(plan.proven ? "The set that removes the most risk" : "The best set found", bridges, best)
      : commandNote("For the set that removes the most risk", `plan --budget ${inDigits} --html plan.html`),
    planCard("Plain rank order", bridges, byRank),
    unconfirmed.length > 0 &&
      card("Confirm first", el("p", {}, unconfirmedInWords(unconfirmed)), entries(bridges, unconfirmed, CONFIRM_SHOWN)),
  ];
}
