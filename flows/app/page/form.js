// Enter a bridge: the fields, and what happens as they change. Python reads every cell and gives every figure.

const KINDS = { two_girder: "Two-girder span", stringers: "Stringers", bracing: "Girder bracing" };
const FAMILY_KINDS = { two_girder: "two_girder", stringer: "stringers", multi_girder: "bracing" };
const NEW_ROW = "+";
const [TYPING_MS, RESTING_MS] = [10, 450];

const formLink = (span) => linkTo({ view: "enter", of: span.state, number: span.number, kind: span.kind, row: span.name || NEW_ROW });
const differing = (cells, from) => Object.fromEntries(Object.entries(cells).filter(([name, text]) => text !== from[name]));

let openForm;
window.addEventListener("pagehide", () => openForm?.keepDraft());

async function formPage(view) {
  const keys = { state: view.of ?? "", number: view.number };
  const { family, rows } = await ask("rows", { query: keys });
  const kind = view.kind in KINDS ? view.kind : (FAMILY_KINDS[family] ?? "two_girder");
  const name = view.row === undefined ? rows[kind][0] : rows[kind].find((row) => row === view.row);
  const span = { ...keys, kind, name: name ?? "" };
  await openForm?.keepDraft();
  const form = (openForm = new SpanForm(span, await ask("form", { json: span })));
  await form.preview(false);
  form.changed();
  return form.parts();
}

class SpanForm {
  constructor(span, about) {
    Object.assign(this, { span, about, asked: 0, trial: null, drafted: Promise.resolve() });
    this.fields = new Map(about.groups.flatMap((group) => group.fields).map((field) => [field.name, new Field(field)]));
    [this.drawing, this.verdict, this.actions, this.messages] = [new Drawing(span.kind), el("div", { id: "verdict" }), el("div", { class: "bar" }), el("div")];
    this.help = el("p", { id: "help", class: "note" });
    this.fill({ ...about.cells, ...about.draft });
    this.kept = this.cells;
    if (Object.keys(about.draft).length) this.say(el("p", { class: "changed" }, `Not yet saved: ${Object.keys(about.draft).map(fieldLabel).join(", ")}.`));
    else if (about.lengthless.length && !span.name) this.say(el("p", { class: "changed" }, `With more than one span, the inventory's length no longer counts. Enter the length of span ${about.lengthless.join(", ")} too.`));
    this.drawActions();
  }

  get cells() {
    return Object.fromEntries([...this.fields].map(([name, field]) => [name, field.input.value]));
  }

  fill(cells) {
    for (const [name, text] of Object.entries(cells)) this.fields.get(name)?.set(text);
  }

  say(...parts) {
    this.messages.replaceChildren(...parts);
  }

  parts() {
    const { span, about } = this;
    const group = ({ title, fields }, n) => el("details", { open: n === 0 || fields.some(({ name }) => name !== "span_id" && this.fields.get(name).input.value) ? "" : null }, el("summary", {}, title), fields.map(({ name }) => this.fields.get(name).row));
    this.inputs = el("fieldset", { class: "plain" }, about.groups.map(group));
    const form = el("form", { id: "fields", class: "card", autocomplete: "off", "aria-label": "What the plans show", oninput: () => this.changed(), onsubmit: (event) => event.preventDefault() },
      el("p", { class: "note" }, `Grey stands in for a blank, and ≈ marks an estimate. 100'-6" and 1 1/4 are understood. Enter moves on, and Ctrl+S saves.`), this.inputs);
    form.addEventListener("focusin", (event) => this.inHand(event.target.name));
    const tab = (kind, name, text) => el("a", { href: formLink({ ...span, kind, name }), "aria-current": kind === span.kind && name === span.name ? "page" : null }, text);
    const tabs = Object.entries(KINDS).map(([kind, title]) => [about.rows[kind].map((name) => tab(kind, name, `${title} ${name}`)), tab(kind, "", about.rows[kind].length ? "+ another" : title)]);
    return [el("div", { id: "enter", onkeydown: (event) => this.key(event) },
      el("div", { class: "heading" },
        pageTitle(about.road || span.number, " ", el("a", { href: linkTo({ view: "bridge", kind: "", row: "" }) }, `${span.state} ${span.number}`)),
        el("div", { class: "tabs", role: "group", "aria-label": "Spans of this bridge" }, tabs)),
      form,
      el("div", { id: "beside" }, el("section", { class: "card", "aria-label": "Result" }, this.verdict, this.actions, this.messages), el("section", { class: "card", "aria-label": "Drawing" }, this.help, this.drawing.node)),
    )];
  }

  key(event) {
    if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      this.save();
    } else if (event.key === "Enter" && event.target.matches("#fields :is(input, select)")) {
      event.preventDefault();
      const stops = [...this.inputs.querySelectorAll("details[open] :is(input, select), summary")];
      stops[stops.indexOf(event.target) + 1]?.focus();
    }
  }

  inHand(name) {
    this.drawing.mark(name);
    const field = this.fields.get(name)?.about;
    this.help.replaceChildren(...(field ? [el("b", {}, `${fieldLabel(name)}: `), field.description] : []));
  }

  goTo(name) {
    const { input } = this.fields.get(name);
    input.closest("details").open = true;
    input.focus();
  }

  // The class comes at once. The rank and the proposal take longer, so they wait for a pause.
  changed() {
    this.asked++;
    this.verdict.dataset.state = "stale";
    (this.timers ?? []).forEach(clearTimeout);
    this.timers = [setTimeout(() => this.preview(false), TYPING_MS), setTimeout(() => this.keepDraft(), RESTING_MS), setTimeout(() => this.preview(true), RESTING_MS)];
    for (const [name, field] of this.fields) field.row.classList.toggle("tried", Boolean(this.trial) && field.input.value !== this.trial.cells[name]);
    this.drawActions();
  }

  // A retrofit that is only tried must not come back as the bridge's own.
  keepDraft() {
    const send = async () => {
      const now = this.trial?.cells ?? this.cells;
      const cells = Object.fromEntries(Object.entries(differing(now, this.kept)).map(([name, text]) => [name, text === this.about.cells[name] ? null : text]));
      if (Object.keys(cells).length) await ask("draft", { json: { span: this.span, cells }, keepalive: true });
      this.kept = now;
    };
    return (this.drafted = this.drafted.then(send).catch((error) => this.say(errorBox(error.message))));
  }

  async preview(whole) {
    if (!whole && this.waiting) return void (this.behind = true);
    const asked = this.asked;
    this.waiting ||= !whole;
    const shown = await ask("preview", { json: { span: this.span, cells: this.cells, whole } }).catch((error) => this.say(errorBox(error.message)));
    if (!whole) this.waiting = false;
    if (shown && asked === this.asked && (whole || this.verdict.dataset.state !== "whole")) this.show(shown, whole);
    if (!whole && this.behind) {
      this.behind = false;
      await this.preview(false);
    }
  }

  show(shown, whole) {
    this.shown = shown;
    if (whole) this.whole = shown;
    for (const field of this.fields.values()) field.show(shown);
    this.drawing.draw(shown);
    const columns = [["Last run", this.about.published], ...(this.trial ? [["As typed", this.trial.standing]] : []), [this.trial ? "Retrofitted" : "As typed", this.whole?.standing]];
    replaceKeepingFocus(this.verdict, verdictParts(shown, columns, Boolean(this.trial), (name) => this.fields.has(name) && this.goTo(name)));
    this.verdict.dataset.state = whole ? "whole" : "quick";
    this.drawActions();
  }

  drawActions() {
    const settled = this.verdict.dataset.state === "whole";
    const proposal = settled ? this.whole.proposal : null;
    const keyed = (key, text, act, more) => button(text, act, { "data-key": key, ...more });
    const unsaved = Object.keys(differing(this.cells, this.about.cells)).length > 0;
    const parts = this.trial
      ? [keyed("try", "End the trial", () => this.endTrial(false), { class: "main" }), keyed("keep", "It is built: keep it", () => this.endTrial(true)), el("span", { class: "note" }, Object.keys(differing(this.cells, this.trial.proposed ?? this.cells)).length ? "You have changed the proposal, and your own members are not priced." : "A trial is not saved. Change any field to try your own.")]
      : [
          keyed("save", "Save and run", () => this.save(), { class: "main" }),
          keyed("try", "Try a retrofit", () => this.startTrial()),
          unsaved && keyed("undo", "Discard changes", () => this.discard()),
          !unsaved && this.about.removable && keyed("remove", "Remove", () => this.remove()),
          proposal && el("span", { class: "note" }, proposalInWords(proposal)),
        ];
    replaceKeepingFocus(this.actions, parts.filter(Boolean));
  }

  async startTrial() {
    if (this.verdict.dataset.state !== "whole") await this.preview(true);
    if (this.verdict.dataset.state !== "whole" || this.trial || this.inputs.disabled) return;
    const { standing, proposal } = this.whole;
    this.trial = { cells: this.cells, standing };
    this.fill(proposal?.cells ?? {});
    this.trial.proposed = this.cells;
    const tried = Object.keys(differing(this.cells, this.trial.cells));
    for (const name of tried) this.fields.get(name).input.closest("details").open = true;
    this.say(el("p", { class: "changed" }, tried.length ? `The proposal, in the marked fields. ${proposalInWords(proposal)}` : "Nothing is proposed for this span."));
    this.changed();
  }

  endTrial(built) {
    if (built && !confirm("Keep these members only if they are on the bridge now. Once saved, it is rated and ranked as having them.")) return;
    if (!built) this.fill(this.trial.cells);
    this.trial = null;
    this.say();
    this.changed();
  }

  discard() {
    if (this.inputs.disabled || !confirm("Discard what you have typed since the last save?")) return;
    this.fill(this.about.cells);
    this.say();
    this.changed();
    this.actions.querySelector("button").focus();
  }

  save() {
    const cells = this.cells;
    return this.write(async () => {
      await this.keepDraft();
      const { problems, standing } = await ask("preview", { json: { span: this.span, cells, whole: true } });
      const bad = problems.filter((problem) => problem.severity === "error" && this.fields.has(problem.column)).map((problem) => problem.column);
      if (bad.length && !confirm(`These cannot be used: ${bad.map(fieldLabel).join(", ")}. The span gets no verdict that rests on them. Save anyway?`)) return { mend: bad[0] };
      await ask("save", { json: { span: this.span, cells, run: this.about.run } });
      const replaces = this.about.elsewhere && ` It takes the place of ${this.about.elsewhere}, which is left as it was.`;
      return { said: `${changeInWords(this.about.published, standing)} Saved in ${this.about.file}.${replaces}` };
    });
  }

  remove() {
    if (!confirm("Remove this span's details? The version before is kept. If a file of your own has the span, its row counts again.")) return;
    return this.write(async () => {
      await ask("remove", { json: { span: this.span, cells: {}, run: this.about.run } });
      return { said: `The span's row is removed from ${this.about.file}.` };
    });
  }

  // Makes a change to the file, and then runs.
  async write(change) {
    if (this.inputs.disabled || this.trial) return;
    const focused = document.activeElement;
    let done = {};
    this.timers.forEach(clearTimeout);
    this.inputs.disabled = true;
    try {
      done = await change();
      if (done.said) await runAndReload(this.messages, {}, linkTo({ view: "bridge", kind: "", row: "" }), done.said);
    } catch (error) {
      const again = (done.said || error.status === 409) && button("Run again", () => this.runAgain(done.said));
      this.say(errorBox(`${done.said ? "It is saved, but the run failed." : "Not saved. What you typed is kept."} ${error.message}`, again));
    }
    this.inputs.disabled = false;
    if (done.mend) this.goTo(done.mend);
    else focused?.focus();
    if (!done.said) this.changed();
  }

  runAgain(saved) {
    const address = saved ? linkTo({ view: "bridge", kind: "", row: "" }) : location.hash;
    return runAndReload(this.messages, {}, address, "The results are up to date.").catch((error) => this.say(errorBox(error.message, button("Run again", () => this.runAgain(saved)))));
  }
}
