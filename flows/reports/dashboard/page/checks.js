// One card for each check of a span: needed against provided, then its inputs and limits.

const METHOD_NAMES = { allowable: "Allowable stress", load_factor: "Load factor", serviceability: "Serviceability", any_panel: "Fracture in any panel" };

function verdict(row, name, estimated) {
  const [shown, passes] = [row[`${name}_shown`], row[`${name}_passes`]];
  return shown && el("span", { class: passes ? (estimated ? "estimate" : "") : "short" }, `${estimated ? "≈ " : ""}${shown} ${passes ? "✓" : "✗"}`);
}

function inputsGrid(data, table, row) {
  const rows = row.inputs.map(([name, source, standIn]) => {
    const [description, unit] = data.columns[table][name];
    const styled = (text) => el("span", { class: source === "estimate" ? "estimate" : null }, text);
    return [el("span", { title: description }, label(name)), styled(standIn || quantity(row[name], unit)), styled(source)];
  });
  return grid(["Input", "Value", "Source"], rows);
}

function described(data, table, row, names, estimated) {
  const shown = (value, unit) => (typeof value === "number" && (unit || !Number.isInteger(value)) ? result(value, unit, estimated) : quantity(value, unit));
  const title = (name) => data.columns[table][name][0].replace("that fracture", "the worst fracture");
  return grid(null, names.filter((name) => row[name] !== null).map((name) => [title(name), shown(row[name], data.columns[table][name][1])]));
}

function rangeNote(low, high, unit) {
  return low < high && el("p", { class: "estimate" }, `Over our plausible estimates it needs ${roughly(low)} to ${roughly(high)} ${unit}. That is a range of assumptions, not a confidence limit.`);
}

const NEW_MEMBERS = { lateral: "Bottom laterals", top_lateral: "Top laterals", cross_brace: "Cross braces", strut: "Struts", floorbeam: "Floorbeams, at least" };

function newMembersGrid(row, estimated) {
  const members = Object.entries(NEW_MEMBERS).map(([prefix, name]) => [name, row[`${prefix}_shape`], row[`${prefix}_connection_kip`]]);
  const rows = members.filter(([, shape, kip]) => shape || kip).map(([name, shape, kip]) => [name, shape ? marked(shape, estimated) : "as they are", kip ? result(kip, "kip", estimated) : ""]);
  return rows.length > 0 && grid(["Member", "Shape", "Each new end"], rows);
}

function retrofitCard(data, row) {
  const estimated = row.basis !== "detailed";
  const names = ["stiffener_spacing_in", "lateral_fy_ksi", "bolts_per_end", ...(row.span_share < 1 ? ["span_share"] : []), "steel_tons", "cross_frames", "runners", "h_rating_tons", "tons_gained", "cost_usd"];
  return card(
    [`Retrofit proposal, span ${row.span_id} `, basisBadge(row.basis)],
    row.components && el("p", {}, el("b", {}, "Add: "), words(listOf(row.components).join(", ")), "."),
    row.remark && el("p", {}, `${capital(row.remark)}.`),
    el("div", { class: "pair" }, el("div", {}, newMembersGrid(row, estimated), described(data, "retrofits", row, names, estimated)), bullets(listOf(row.limits))),
  );
}

function checkCard(data, table, row, title, ...results) {
  const limits = row.limits && [el("h3", {}, "Limits"), bullets(listOf(row.limits))];
  return card([`${title}, span ${row.span_id} `, basisBadge(row.basis)], el("div", { class: "pair" }, el("div", {}, results, limits), inputsGrid(data, table, row)));
}

function redundancyCard(data, row, said) {
  const estimated = row.basis !== "detailed";
  // Not rounded as other estimates are, which could add steel.
  const provided = () => (row.provided_is_estimate && row.provided_area_in2 !== null ? el("span", { class: "estimate" }, `≈ ${quantity(row.provided_area_in2, "in²")}`) : result(row.provided_area_in2, "in²"));
  const methods = Object.entries(METHOD_NAMES).filter(([method]) => row[`required_area_${method}_in2`] !== null);
  const rows = methods.map(([method, name]) => [name, result(row[`required_area_${method}_in2`], "in²", estimated), provided(), verdict(row, `rrf_${method}`, estimated)]);
  if (row.refined_required_area_in2 !== null) {
    rows.push([`Elastic analysis${row.plates_given ? "" : " (estimated plates)"}`, result(row.refined_required_area_in2, "in²", row.analysis_is_estimate), provided(), verdict(row, "refined_rrf", row.analysis_is_estimate)]);
  }
  rows.push([el("b", {}, "Area needed, which sets the class"), el("b", {}, result(row.class_area_in2, "in²", estimated)), provided(), ""]);
  rows.push(["Connection", result(row.required_connection_kip, "kip", estimated), result(row.lateral_connection_kip, "kip"), verdict(row, "rrf_connection", estimated)]);
  const analysis = ["refined_fracture_panel", "refined_deflection_in", "refined_compression_kip", "diagonal_buckling_kip", "refined_intact_stress_ksi", "refined_intact_rrf"];
  const more = [
    row.connection_governs && el("p", {}, "The connection is weaker than the diagonal, so it sets the strength factors."),
    rangeNote(row.required_area_low_in2, row.required_area_high_in2, "in²"),
    row.refined_required_area_in2 !== null && [el("h3", {}, "Elastic analysis"), described(data, "redundancy", row, analysis, row.analysis_is_estimate)],
  ];
  const summary = el("p", {}, el("b", {}, capital(words(row.redundancy_class))), `: ${row.class_reason}.`);
  if (row.system_alone) {
    const need = ["Area, by the whole bridge", result(row.class_area_in2, "in²", estimated), row.bottom_laterals === "none" ? "none" : provided()];
    return checkCard(data, "redundancy", row, "After-fracture redundancy", summary, el("p", {}, said.notDaniels), grid(["Each bottom diagonal", "Needed", "Provided"], [need]), more);
  }
  return checkCard(data, "redundancy", row, "After-fracture redundancy", summary, methods.length > 0 && grid(["Each bottom diagonal", "Needed", "Provided", "Factor"], rows), ...more);
}

function vehiclesGrid(ratings, estimated) {
  const rows = d3.groups(ratings, (rating) => rating.vehicle).map(([vehicle, own]) => {
    const at = (level) => own.find((rating) => rating.level === level);
    return [vehicle + (own[0].legal ? " (legal)" : ""), ...["inventory", "operating"].map(at).flatMap((rating) => [verdict(rating, "rating_factor_min", estimated), result(rating.rating_tons_min, "", estimated)])];
  });
  return [el("h3", {}, "Vehicles, by the lower of the two methods"), grid(["Vehicle", "Inventory", "Tons", "Operating", "Tons"], rows)];
}

function deckBracingCard(data, row, ratings) {
  const estimated = row.basis !== "detailed";
  const value = (name) => result(row[name], data.columns.deck_bracing[name][1], estimated);
  const rated = row.h_rating_tons !== null;
  const results = row.span_ft !== null && [
    el("p", {}, rated ? el("b", {}, `${capital(row.governing_mode)} governs.`) : "Not a rating: this shows what such a member would need."),
    row.needs_no_stiffness
      ? el("p", { class: estimated ? "estimate" : null }, row.needs_no_stiffness)
      : grid(["One member", "Needed", "Provided"], [["Deck stiffness", value("required_deck_stiffness_kip_in"), value("member_deck_stiffness_kip_in")]]),
    grid(["", "Without the deck", "With the deck", "At yield"], [
      ["Moment", value("unbraced_moment_kip_ft"), value("braced_moment_kip_ft"), value("yield_moment_kip_ft")],
      ...(rated ? [["H rating", value("h_rating_no_deck_tons"), value("h_rating_tons"), ""], ["H rating, operating", "", value("h_operating_tons"), ""]] : []),
    ]),
    rangeNote(row.required_deck_stiffness_low_kip_in, row.required_deck_stiffness_high_kip_in, "kip/in"),
    row.refined_buckling_moment_kip_ft !== null && described(data, "deck_bracing", row, ["refined_buckling_moment_kip_ft", "design_exceeds_analysis", "refined_operating_tons", "refined_legal_factor"], estimated),
    ratings.length > 0 && vehiclesGrid(ratings, estimated),
  ];
  return checkCard(data, "deck_bracing", row, `Deck bracing of the ${words(row.member)}s`, results);
}

function girderBracingCard(data, row) {
  const estimated = row.basis !== "detailed";
  const checks = Object.keys(row).filter((name) => name.endsWith("_utilization") && row[name] !== null);
  const utilizations = checks.map((name) => [label(name.replace("_utilization", "")), verdict(row, name, estimated)]);
  const stiffness = ["required", "provided"].map((kind) => result(row[`${kind}_stiffness_kip_in_rad`], "kip-in/rad", estimated));
  return checkCard(
    data, "girder_bracing", row, `Girder bracing in ${row.region} moment`,
    el("p", {}, el("b", {}, row.verdict)),
    bullets(listOf(row.advice)),
    grid(["", "Needed", "Provided"], [["Stiffness", ...stiffness]]),
    grid(["Check", "Demand over capacity"], [...utilizations, ...listOf(row.unchecked).map((name) => [label(name), "unchecked"])]),
  );
}
