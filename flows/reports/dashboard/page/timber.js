// The timber decks whose posting or rating turns on what the deck does for the stringers.

function timberPage(data, view) {
  const { priorities: bridges, timber_decks: table } = data.tables;
  const title = pageTitle("Timber decks");
  if (!table.rows) return [title, el("p", {}, "This run lists no timber deck as worth re-rating, or as one that a rating may rely on.")];
  const all = d3.range(table.rows).map((row) => table.record(row));
  const [inState, picker] = oneState(bridges, all.map((deck) => deck.bridge), view);
  const own = all.filter((deck) => inState(deck.bridge));
  const flagged = (flag) => own.filter((deck) => !flag || listOf(deck.flags).includes(flag));
  const traffic = (decks) => count(d3.sum(decks, (deck) => bridges.get("adt", deck.bridge)));
  const choice = (flag) => el("button", { type: "button", "aria-pressed": flag === (view.deck ?? ""), onclick: () => go({ deck: flag }) }, el("b", {}, flag || "All"), el("small", {}, `${plural(flagged(flag).length, "bridge")}, ${traffic(flagged(flag))} vehicles a day`));
  const tons = (value) => value !== null && result(value, "", true);
  const decks = flagged(view.deck);
  const rows = decks.slice(0, ENTRIES_SHOWN).map((deck) => {
    const bridge = bridges.record(deck.bridge);
    return [deck.timber_rank, bridgeLink(bridge), bridge.posting, bridge.adt === null ? NOT_KNOWN : count(bridge.adt), agencyTons(bridge), estimatedRange(bridge.rerating_low_tons, bridge.rerating_high_tons), tons(deck.tons_to_gain), tons(deck.tons_at_risk)];
  });
  return [
    title,
    picker,
    el("p", { class: "warning" }, "The inventory does not say what the rater assumed of the deck. Counted as a brace, it may lift a posting: tons to gain. If it is loose plank, the bridge may be weaker than its rating: tons at risk. Numbers marked ≈ are our estimates, and no load rating."),
    el("p", { class: "choices" }, ["", ...new Set(own.flatMap((deck) => listOf(deck.flags)))].map(choice)),
    card(
      "By tons at stake times vehicles a day",
      el("div", { class: "decks" }, grid(["Rank", "Bridge", "Status", "Vehicles a day", "Agency's operating rating, tons", "Our re-rating, tons", "Tons to gain", "Tons at risk"], rows)),
      el("p", { class: "note" }, "Tons are US tons. Gain and risk count only up to the legal load.", decks.length > rows.length && ` The first ${rows.length} are shown, and priorities.xlsx has them all.`),
    ),
  ];
}
