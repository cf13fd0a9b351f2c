// Two pages for the chief engineer. Each has a fixed size, and its lists are cut until it fits.

const BRIEF_ROWS = { top: 10, changes: 7, funded: 12, unconfirmed: 3 }; // at most

const clamped = (most, ...children) => el("div", { class: "lines", style: `-webkit-line-clamp: ${most}` }, children);
const briefPart = (title, kind, ...children) => el("section", { class: kind }, el("h3", {}, title), children);
const briefNote = (...children) => el("p", { class: "note" }, children);
const andMore = (total, shown, where) => total > shown && `${count(total - shown)} more ${total - shown === 1 ? "is" : "are"} in the dashboard, under ${where}. `;
const numberAndName = (bridge) => clamped(1, el("span", { class: "number" }, bridgeKey(bridge)), " ", bridgeName(bridge));

// The ranking's own State and District filters choose the bridges. No other filter does.
function briefScope(data, atlas, filters, { state = "", district = "" }) {
  const choices = (name, rows) => d3.sort(new Set(rows.map((row) => filters.facets[name].values[row])));
  const [states, districts] = [choices("state", filters.all), choices("district", filters.rows({ state }))];
  const select = (name, all, values, chosen, cleared) =>
    el("label", {}, `${capital(name)} `, el("select", { "data-key": name, onchange: (event) => go({ ...cleared, [name]: event.target.value }) }, ["", ...values].map((value) => el("option", { value, selected: value === chosen ? "" : null }, value || all))));
  const rows = filters.rows({ state, district });
  const covered = rows.length ? choices("state", rows) : [state].filter(Boolean);
  const fullName = (code) => atlas.objects.states.geometries.find(({ id }) => id === data.fips[code])?.properties.name;
  const region = covered.length > 4 ? `${covered.length} states` : (covered.length === 1 && fullName(covered[0])) || covered.filter((code) => code !== NOT_KNOWN).join(", ");
  const ownCode = district === NOT_KNOWN ? "not known" : district.replace(`${covered[0]} `, "");
  return {
    rows, state, district, covered,
    name: [region, district && `district ${ownCode}`].filter(Boolean).join(", "),
    controls: [states.length > 1 && select("state", "Whole run", states, state, { district: "" }), select("district", "All", districts, district)],
  };
}

function briefCounts(bridges, rows) {
  const having = (among, name, value) => among.filter((row) => bridges.get(name, row) === value);
  const cells = (among) => {
    const screened = having(among, "basis", "screening").length;
    return [el("b", {}, count(among.length)), count(screened), count(among.length - screened)];
  };
  const byClass = Object.entries(CLASSES).map(([name, { words: level }]) => [[classMark(name), `${name}, ${level}`], ...cells(having(rows, "priority_class", name))]);
  const unlocated = having(rows, "latitude", null).length;
  return briefPart(
    "Bridges by class", "counts",
    grid(["Priority", "Bridges", "Screened", "Plans"], [...byClass, [el("b", {}, "All"), ...cells(rows)]]),
    briefNote("Classes are policy, not engineering. A screened bridge is ranked from the inventory and our estimates, with no plans."),
    briefNote("On the map, a hollow mark is screened, and the numbers are those of the list below.", unlocated > 0 && ` Not shown: ${plural(unlocated, "bridge")} with no sound location.`),
  );
}

function briefTop(bridges, top) {
  const cells = (bridge, n) => [
    el("span", { class: "tag" }, n + 1),
    [clamped(2, linkToBridge(bridge)), clamped(1, el("span", { class: "number" }, bridgeKey(bridge)))],
    [clamped(1, classOf(bridge)), basisBadge(bridge.basis)],
    clamped(6, bridge.flags && el("b", { class: "short" }, `${bridge.flags}. `), bridge.reasons && `${bridge.reasons}.`),
  ];
  return briefPart("First for inspection, and why", "top", top.length ? grid(["", "Bridge", "Class", "Flags and reasons"], top.map((row, n) => cells(bridges.record(row), n))) : el("p", {}, "No bridge is in scope here."));
}

function briefFlags(bridges, ranked) {
  // A run of version 0.1 looked for none, which is not to have found none.
  if (ranked.length && bridges.get("risk_index", ranked[0]) === null) return briefPart("Flags", "flagged", el("p", {}, "The version that made this run did not look for flags. Run again."));
  const byFlag = d3.group(ranked.flatMap((row) => listOf(bridges.get("flags", row)).map((flag) => ({ flag, row }))), ({ flag }) => flag);
  const rows = d3.sort(byFlag, ([, own]) => -own.length).map(([flag, own]) => [clamped(1, el("b", {}, flag)), count(own.length), classOf(bridges.record(own[0].row)), numberAndName(bridges.record(own[0].row))]);
  return briefPart("Flags", "flagged", rows.length ? grid(["Flag", "Bridges", "Class", "The highest-ranked of them"], rows) : el("p", {}, "No bridge here has a flag."));
}

function briefChanges({ tables: { changes, priorities: bridges } }, scope, ranked) {
  const places = new Map(ranked.map((row, place) => [bridgeKey(bridges.record(row, ["state", "structure_number"])), place]));
  const all = d3.range(changes.rows).map((row) => ({ row, ...changes.record(row, ["state", "structure_number", "change"]) }));
  // A removed bridge has a state on file, but no district.
  const removed = all.filter(({ change, state }) => change === "removed" && (scope.district ? scope.covered : [scope.state || (state ?? NOT_KNOWN)]).includes(state ?? NOT_KNOWN));
  const own = [...all.filter((each) => each.change !== "removed" && places.has(bridgeKey(each))), ...(scope.district ? [] : removed)];
  const kinds = Object.keys(CHANGES);
  const shown = d3.sort(own, ({ change }) => kinds.indexOf(change), (each) => places.get(bridgeKey(each)) ?? 0).slice(0, BRIEF_ROWS.changes).map(({ row }) => changes.record(row));
  const totals = kinds.map((kind) => [CHANGES[kind], own.filter(({ change }) => change === kind).length]).filter(([, n]) => n);
  const cells = (change) => [numberAndName(change), ["added", "removed"].includes(change.change) ? `${classChange(change)}, ${change.change}` : classChange(change), clamped(1, whatDiffers(change) || capital(causeInWords(change)))];
  return briefPart(
    "What changed since the last run", "changed-since",
    el("p", {}, own.length ? totals.map(([name, n]) => [`${name}: `, el("b", {}, count(n)), ". "]) : NO_CHANGES),
    shown.length > 0 && grid(["Bridge", "Class", "What differs"], shown.map(cells)),
    briefNote(andMore(own.length, shown.length, "Changes"), scope.district && removed.length > 0 && `The state's list lost ${plural(removed.length, "bridge")}, whose district is not on file.`),
  );
}

function briefBudget(data, rows, budget, mostFunded) {
  const [bridges, wanted] = [data.tables.priorities, new Set(rows)];
  const { priced, unconfirmed, byRank } = funding(data, budget, (row) => wanted.has(row));
  const total = (among, name) => d3.sum(among, (row) => bridges.get(name, row));
  const price = (among) => (among.every((row) => bridges.get("basis", row) === "detailed") ? dollars : roughDollars)(total(among, "retrofit_cost_usd"));
  const estimated = priced.some((row) => indexIsEstimate(bridges.record(row, ["basis", "fatigue_estimated_inputs"])));
  const share = marked(d3.format(".2~p")(total(byRank, "risk_removed") / total(priced, "risk_removed")), estimated);
  const bought = byRank.length ? ["In retrofit order it braces ", el("b", {}, plural(byRank.length, "bridge")), " for ", el("b", {}, price(byRank)), ". "] : "It pays for no retrofit. ";
  const rest = byRank.length < priced.length && [byRank.length > 0 && ["That removes ", el("b", {}, share), " of the risk that priced retrofits can remove. "], priced.length > 1 ? `All ${count(priced.length)} would cost ` : "The only one priced would cost ", price(priced), "."];
  const table = (among, most) => among.length > 0 && grid(["Bridge", "Class", "Basis", "Cost"], among.slice(0, most).map((row) => bridges.record(row)).map((bridge) => [numberAndName(bridge), classOf(bridge), basisBadge(bridge.basis), cost(bridge)]));
  return briefPart(
    clamped(1, `What ${dollars(budget)} buys`), "bought",
    el("p", {}, priced.length ? [bought, rest || "That is every priced retrofit here."] : "No bridge here has a priced retrofit."),
    table(byRank, mostFunded),
    briefNote(byRank.length > mostFunded && `The first ${mostFunded} are shown. `, COST_CAUTION),
    unconfirmed.length > 0 && [el("p", {}, el("b", {}, "Confirm first. "), unconfirmedInWords(unconfirmed), unconfirmed.length > BRIEF_ROWS.unconfirmed && ` The first ${BRIEF_ROWS.unconfirmed}:`), table(unconfirmed, BRIEF_ROWS.unconfirmed)],
  );
}

// The fullest of `leafWithout(rows cut)` that fits. Fonts differ, so only the browser can tell.
function fittedLeaf(leafWithout, mostCut) {
  const trial = document.getElementById("page").appendChild(el("div", { class: "brief trial" }));
  let leaf;
  for (let cut = 0; cut <= mostCut; cut++) {
    trial.replaceChildren((leaf = leafWithout(cut)));
    if (leaf.firstChild.scrollHeight <= leaf.firstChild.clientHeight) break;
  }
  trial.remove();
  return leaf;
}

function briefPage(data, atlas, filters, view) {
  const [bridges, scope, budget] = [data.tables.priorities, briefScope(data, atlas, filters, view), chosenBudget(data, view)];
  const wanted = new Set(scope.rows);
  const ranked = ordered(data, "inspection").filter((row) => wanted.has(row));
  const runDate = `Run of ${d3.utcFormat("%B %-d, %Y")(new Date(data.run.started.slice(0, 10)))}`;
  const dated = scope.rows.some((row) => bridges.get("data_date", row));
  const held = Object.keys(data.run.held).filter((state) => !(scope.state || scope.district) || scope.covered.includes(state));
  const heldNote = held.length === 1 ? heldInWords(held[0], data.run) : `${held.length} states were refused in this run, so their bridges are out of date or missing: ${held.join(", ")}.`;
  const title = ["Steel bridge priorities", scope.name].filter(Boolean).join(": ");
  const leaf = (number, ...children) =>
    el("div", { class: "leaf paper" }, el("div", { class: "content" }, children), el("div", { class: "foot" }, el("p", {}, data.caution, " Numbers marked ≈ rest on estimates."), el("p", {}, runDate, el("br"), `Page ${number} of 2`)));
  const facts = [`${plural(scope.rows.length, "steel bridge")} in scope`, runDate, dated && `Data as of ${dataDates(bridges, scope.rows)}`];
  const frame = el("div", { class: "frame" });
  const opening = [
    el("div", { class: "head" }, el("p", { class: "kind" }, "Brief for the chief engineer"), el("h2", { tabindex: -1 }, clamped(2, title)), clamped(2, facts.filter(Boolean).join(" · "))),
    held.length > 0 && el("div", { class: "warning" }, clamped(4, heldNote)),
    el("div", { class: "where" }, frame, briefCounts(bridges, scope.rows)),
  ];
  let top;
  const first = fittedLeaf((cut) => leaf(1, opening, briefTop(bridges, (top = ranked.slice(0, BRIEF_ROWS.top - cut)))), BRIEF_ROWS.top - 1);
  frame.append(briefMap(data, atlas, scope.rows, top, Boolean(scope.district)));
  const reopening = [el("div", { class: "head" }, clamped(1, el("span", { class: "kind" }, title))), briefFlags(bridges, ranked), briefChanges(data, scope, ranked)];
  const second = fittedLeaf((cut) => leaf(2, reopening, briefBudget(data, scope.rows, budget, BRIEF_ROWS.funded - cut)), BRIEF_ROWS.funded - 1);
  return [el("div", { class: "tools" }, scope.controls, budgetField(budget), printButton()), el("div", { class: "brief" }, first, second)];
}
