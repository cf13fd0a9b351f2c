// The data quality page: findings, the gate's expectations, and the run's inputs and policy.

function findingsCard(groups) {
  const shown = groups.map((group) => {
    const rows = group.examples.map((found) => [found.source, found.line, [found.state, found.structure_number].filter(Boolean).join(" "), found.column, found.value?.slice(0, 60), found.message]);
    const rest = group.count_all - rows.length;
    return el(
      "details",
      { open: groups.length <= 2 ? "" : null },
      el("summary", {}, el("b", {}, plural(group.count_all, group.severity)), `: ${group.cause}`),
      el("div", { class: "findings" }, grid(["File", "Line", "Bridge", "Column", "Value", "Problem"], rows)),
      rest > 0 && el("p", { class: "note" }, `${count(rest)} more are in findings.parquet.`),
    );
  });
  return card("Findings by cause", el("p", { class: "note" }, groups.length ? "An error means that a row or value was not used." : "No findings."), shown);
}

function settingsRows(settings, path = "") {
  return Object.entries(settings).flatMap(([name, value]) =>
    value && typeof value === "object" && !Array.isArray(value) ? settingsRows(value, `${path}${name}.`) : [[path + name, JSON.stringify(value)]],
  );
}

function qualityPage({ run, findings }) {
  const tables = run.inputs.flatMap((file) => file.tables.map((table) => [
    el("span", { title: file.path }, table.source), table.form,
    ...["read", "accepted", "skipped", "rejected"].map((status) => count(table[`rows_${status}`])),
    el("code", { title: file.sha256 }, file.sha256.slice(0, 12)),
  ]));
  const expectations = d3.sort(run.expectations, (outcome) => -outcome.unexpected).map((outcome) => [
    outcome.description, outcome.scope, count(outcome.checked),
    outcome.unexpected ? el("span", { class: "short" }, `✗ ${count(outcome.unexpected)} did not`) : "✓ all",
  ]);
  const broken = run.expectations.filter((outcome) => outcome.unexpected).length;
  return [
    pageTitle("Data quality"),
    el("p", {}, `Run ${run.run_id}, bridgerate ${run.product_version}.`),
    card("Inputs", grid(["Table", "Form", "Read", "Accepted", "Skipped", "Rejected", "SHA-256"], tables)),
    findingsCard(findings),
    card("The quality gate", el("details", { open: broken ? "" : null }, el("summary", {}, `${plural(expectations.length, "expectation")}, ${broken} not met by every row`), grid(["Expectation", "Of", "Checked", "Met"], expectations))),
    card("Policy", el("details", {}, el("summary", {}, "Every setting that this run used"), grid(["Setting", "Value"], settingsRows(run.policy)))),
  ];
}
