// The Files page: drop files, choose a run's inputs, and take the results away.

const FHWA = "www.fhwa.dot.gov/bridge/nbi/ascii.cfm";

class FilesPage {
  constructor(data) {
    this.data = data;
    this.ticked = new Map();
    [this.list, this.messages] = [el("div"), el("div")];
    this.picker = el("input", { type: "file", id: "picker", "aria-label": "Choose files", multiple: "", onchange: () => this.drop([...this.picker.files]) });
    this.controls = el("fieldset", { class: "plain" });
  }

  async parts() {
    const known = await this.refresh();
    const zone = el("div", { id: "drop" }, el("p", {}, el("b", {}, "Drop files here"), " or ", this.picker),
      el("p", { class: "note" }, `A state's inventory, and any element data, details workbook or policy. FHWA has each state's delimited file at ${FHWA}.`));
    this.controls.append(zone, this.list);
    const sample = card("No file to hand?", el("p", {}, "The sample is a small invented inventory, with plans entered for some bridges."), button("Try the sample", () => this.run({ sample: true })));
    return [
      pageTitle(this.data ? "Files" : "Rank your state's steel bridges"),
      el("p", { class: "note" }, "Nothing leaves this computer. ", el("span", { id: "folder" }, `Results and copies of dropped files are kept in ${known.folder}.`)),
      card(this.data ? "Inputs" : "Start with an inventory", this.controls, this.messages),
      this.data ? [this.unsaved(known.unsaved), this.downloads(), findingsCard(this.data.findings)] : sample,
    ];
  }

  async refresh() {
    const known = await ask("files");
    this.boxes = known.inputs.map((input) => el("input", { type: "checkbox", value: input.key, checked: (this.ticked.get(input.key) ?? input.chosen) ? "" : null, onchange: (event) => this.ticked.set(input.key, event.target.checked) }));
    const rows = known.inputs.map((input, n) => [el("label", { title: input.key }, this.boxes[n], " ", input.name), input.about]);
    this.list.replaceChildren(el("div", {},
      known.problems.map((problem) => el("p", { class: "warning" }, problem, " Here, drop it again or run without it.")),
      rows.length > 0 && [grid(["Use", "What it is"], rows), button("Run", () => this.run({ chosen: this.chosen() }), { class: "main" })],
    ));
    return known;
  }

  chosen() {
    return this.boxes.filter((box) => box.checked).map((box) => box.value);
  }

  async drop(files) {
    if (this.controls.disabled) return;
    const refusals = [];
    this.controls.disabled = true;
    for (const file of files) {
      this.messages.replaceChildren(el("p", { class: "running" }, el("progress"), el("span", { role: "status" }, `Reading ${file.name} …`)));
      await ask("files", { method: "PUT", query: { name: file.name }, body: file }).catch((error) => refusals.push(errorBox(error.message)));
    }
    this.picker.value = "";
    await this.refresh().catch(() => {});
    this.messages.replaceChildren(...refusals);
    this.controls.disabled = false;
    this.list.querySelector("button")?.focus();
  }

  async run(request) {
    if (this.controls.disabled) return;
    this.controls.disabled = true;
    await runAndReload(this.messages, request, "#").catch((error) => {
      const anyway = error.message.includes("--accept-row-loss") && button("It is right: run anyway", () => this.run({ ...request, accept_row_loss: true }));
      this.messages.replaceChildren(errorBox(error.message, anyway));
    });
    this.controls.disabled = false;
  }

  unsaved(spans) {
    const link = (span) => el("a", { href: formLink(span) }, `${span.state} ${span.number}, ${KINDS[span.kind].toLowerCase()} ${span.name}`);
    return spans.length > 0 && card("Typed and not saved", bullets(spans.map(link)));
  }

  downloads() {
    const files = { "priorities.xlsx": "The ranked list, for Excel", "details.xlsx": "A workbook to fill in with many bridges' plans, and drop here", "policy.toml": "The default settings and cost rates, to change in Notepad and drop here", "dashboard.html": "This dashboard as one file, to mail", "priorities.geojson": "A map layer" };
    return card("Take away", grid(null, Object.entries(files).map(([name, about]) => [el("a", { href: `download/${name}`, download: name }, name), about])));
  }
}
