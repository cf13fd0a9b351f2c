// A bridge's calculation sheet: from the server if there is one, else one of those that the page carries.

const hasSheet = (details, bridge) => Boolean(powers.sheet) || Object.hasOwn(details.sheets, bridgeKey(bridge));
const printButton = () => button("Print", () => window.print(), { class: "print" });

function explainNote(bridge) {
  const state = /^[A-Z]{2}$/.test(bridge.state) ? ` --state ${bridge.state}` : "";
  return commandNote("For the working, line by line", `explain ${numberArguments(bridge.structure_number)}${state} --html sheet.html`);
}

function unfoldButton(paper) {
  const folds = [...paper.querySelectorAll("details")];
  const allOpen = () => folds.every((fold) => fold.open);
  const button = el("button", { type: "button", onclick: () => ((open) => folds.forEach((fold) => (fold.open = open)))(!allOpen()) }, "Unfold all");
  for (const fold of folds) fold.ontoggle = () => (button.textContent = allOpen() ? "Fold all" : "Unfold all");
  return button;
}

async function sheetPage(details, bridge) {
  const back = el("a", { class: "back", href: linkTo(bridgeView(bridge)) }, "← Back to the bridge");
  const missing = (why) => [back, pageTitle(nameOrNumber(bridge)), el("p", {}, why), explainNote(bridge)];
  if (!hasSheet(details, bridge)) return missing(`This file carries the calculation sheets of only ${plural(Object.keys(details.sheets).length, "bridge")}, from the top of the inspection order. The workbench has every one.`);
  const paper = el("div", { class: "paper" });
  try {
    // The page's only HTML from outside its script. flows/reports/sheet/render.py has escaped the data in it.
    paper.innerHTML = powers.sheet ? await powers.sheet(bridge) : details.sheets[bridgeKey(bridge)];
  } catch (error) {
    return missing(`The calculation sheet could not be made: ${error.message}`);
  }
  return [el("div", { class: "tools" }, back, unfoldButton(paper), printButton()), paper];
}
