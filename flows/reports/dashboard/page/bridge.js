// A bridge's page.

function lookUpNext(bridge, spans) {
  const inWords = (names) => [...new Set(names)].map((name) => words(label(name).toLowerCase())).join(", ");
  const girders = spans.redundancy;
  const unknown = [
    ...girders.flatMap((row) => listOf(row.unknown_components)),
    ...girders.flatMap((row) => ["lateral_area_in2", "lateral_connection_kip"].filter((name) => row[name] === null && row.bottom_laterals !== "none")),
  ];
  const unchecked = spans.girder_bracing.flatMap((row) => listOf(row.unchecked));
  const scored = { "superstructure condition": bridge.superstructure_condition, traffic: bridge.adt };
  const unscored = Object.keys(scored).filter((name) => scored[name] === null);
  return [
    unscored.length > 0 && `Not in the inventory: ${unscored.join(", ")}.`,
    ["likely", "possible"].includes(bridge.identification) && "Count the girders: no details confirm that there are two.",
    ...girders.filter((row) => row.basis !== "screening" && row.redundancy_class === "unverified").map((row) => `Span ${row.span_id} is unverified: ${row.class_reason}.`),
    bridge.measure_next && el("span", {}, "Measure first: ", el("b", {}, inWords([bridge.measure_next])), "."),
    unknown.length > 0 && `Not on file: ${inWords(unknown)}.`,
    bridge.estimated_inputs && `Replace the estimates of: ${inWords(listOf(bridge.estimated_inputs))}.`,
    unchecked.length > 0 && `Give the data for these bracing checks: ${inWords(unchecked)}.`,
  ].filter(Boolean);
}

function bridgePage(data, details, row, county) {
  const bridge = data.tables.priorities.record(row);
  const { points: allPoints, ...ratings } = details.tables;
  const points = allPoints.record(row);
  const withInputs = (name) => (span) => ({ ...span, inputs: details.inputs[name]?.[span.input_list] });
  const spans = Object.fromEntries(Object.entries(ratings).map(([name, table]) => [name, table.where("bridge", row).map(withInputs(name))]));
  const ranks = `Inspection rank ${bridge.inspection_rank}${bridge.rank_low < bridge.rank_high ? ` (${rankRange(bridge)})` : ""}${bridge.retrofit_rank ? `, retrofit rank ${bridge.retrofit_rank}` : ""}`;
  const facts = [
    ["Kind", [words(bridge.family), bridge.identification].filter(Boolean).join(", ")],
    ["Place", [bridge.location, county !== NOT_KNOWN && county, bridge.district && `district ${bridge.district}`].filter(Boolean).join(", ")],
    ["Coordinates", bridge.latitude === null ? "no sound location" : `${bridge.latitude.toFixed(5)}, ${bridge.longitude.toFixed(5)}`],
    ["Owner", bridge.owner],
    ["Built", bridge.year_built],
    ["Status", bridge.posting],
    ["Inspection", inspectionOnFile(bridge)],
    ["Routine due", bridge.routine_due_date && month(bridge.routine_due_date)],
    ["Fracture-critical due", bridge.fracture_due_date ? month(bridge.fracture_due_date) : "No date on file"],
  ];
  const reasons = listOf(bridge.reasons).map(capital);
  const remarks = listOf(bridge.remarks).filter((remark) => !reasons.includes(capital(remark)));
  const next = lookUpNext(bridge, spans);
  const ratingsOf = (member) => spans.vehicle_ratings.filter((rating) => member.member === "stringer" && rating.span_id === member.span_id);
  return [
    el("a", { class: "back", href: linkTo({ view: "", of: "", number: "" }) }, "← Back to the list"),
    pageTitle(nameOrNumber(bridge)),
    el("p", {}, `${bridgeKey(bridge)} · `, classMark(bridge.priority_class, bridge.basis === "screening"), el("b", {}, bridge.priority_class), ` · ${ranks} · `, basisBadge(bridge.basis)),
    hasSheet(details, bridge) && el("p", {}, el("a", { class: "to-sheet", href: linkTo({ ...bridgeView(bridge), view: "sheet" }) }, "Calculation sheet")),
    powers.actions(data, bridge),
    bridge.flags && el("p", { class: "flags" }, flagMarks(bridge.flags)),
    indexIsEstimate(bridge) &&
      el("p", { class: "warning" }, bridge.basis === "screening" ? "Screening: no plans were used. " : "Some inputs are estimates. ", "Numbers marked ≈ rest on estimates."),
    changeNote(data, bridge),
    card(
      "Why it ranks here",
      el(
        "div",
        { class: "pair" },
        el("div", {}, bullets(reasons), remarks.length > 0 && [el("h3", {}, "Further remarks"), bullets(remarks)]),
        grid(null, facts.map(([name, value]) => [name, value || NOT_KNOWN])),
      ),
    ),
    bridge.risk_index !== null && riskCard(data, bridge),
    el("div", { class: "cards" }, [agencyCard, reratingCard, fatigueCard, elementsCard].map((draw) => draw(bridge))),
    card("What to look up next", next.length ? bullets(next) : el("p", {}, "Nothing: every input that the class rests on is on file.")),
    scoresCard(data, bridge, points),
    spans.redundancy.flatMap((span) => [
      redundancyCard(data, span, details.words),
      ...spans.whole_bridge.filter((whole) => whole.span_id === span.span_id).map((whole) => wholeBridgeCard(data, details, whole)),
    ]),
    spans.deck_bracing.map((member) => deckBracingCard(data, member, ratingsOf(member))),
    bridge.risk_removed !== null && retrofitOrderCard(bridge, points, spans.redundancy),
    spans.retrofits.map((retrofit) => retrofitCard(data, retrofit)),
    spans.girder_bracing.map((region) => girderBracingCard(data, region)),
    !powers.sheet && explainNote(bridge),
  ];
}
