// One field of the form: its text, what stands in while it is blank, and any problem with it.

const FIELD_LABELS = {
  lateral_shape: "Bottom lateral shape", lateral_area_in2: "Bottom lateral area", lateral_connection_kip: "Bottom lateral connection", lateral_fy_ksi: "Bottom lateral Fy",
  lateral_loss_pct: "Bottom lateral loss", fy_ksi: "Steel Fy", dead_load_klf: "Dead load on one", spans: "Spans like this", span_id: "Span name", u_frame_ix_in4: "U-frame Ix",
  concrete_fc_ksi: "Concrete f′c", t1_steel: "T-1 steel", sx_in3: "Sx", iy_in4: "Iy", span_before_ft: "Continuous span before", span_after_ft: "Continuous span after",
};
const fieldLabel = (name) => FIELD_LABELS[name] ?? label(name);
const withLabels = (text, fields) => text.replace(/\b\w+_\w+\b/g, (name) => (name in fields ? fieldLabel(name).replace(/^./, (first) => first.toLowerCase()) : name));

let shapeFamilies; // of each name, once asked for

// The browser completes from this list as the user types.
function shapeList(families) {
  const id = `shapes-${families.join("-")}`;
  if (!document.getElementById(id)) {
    const list = document.body.appendChild(el("datalist", { id }));
    (shapeFamilies ??= ask("shapes")).then((shapes) => list.append(...Object.keys(shapes).filter((name) => families.includes(shapes[name])).map((value) => el("option", { value }))));
  }
  return id;
}

function standInWords({ value, source, words: instead }) {
  if (value === null) return instead;
  if (source === "not used") return "";
  const text = typeof value === "number" ? String(Number(value.toPrecision(source === "estimate" ? 3 : 4))) : typeof value === "string" && /[A-Z]/.test(value) ? value : quantity(value);
  return source === "estimate" ? `≈ ${text}` : `${text} (${source === "details" ? "computed" : source})`;
}

class Field {
  constructor(about) {
    const { name, choices, shapes, unit } = (this.about = about);
    const shared = { name, id: `field-${name}`, "aria-describedby": `under-${name} help` };
    this.input = choices.length
      ? el("select", shared, el("option", { value: "" }), choices.map((value) => el("option", { value }, words(value))))
      : el("input", { ...shared, type: "text", spellcheck: "false", list: shapes.length ? shapeList(shapes) : null });
    this.under = el("div", { id: `under-${name}`, class: "under" });
    this.row = el("div", { class: "field" }, el("label", { for: shared.id }, fieldLabel(name), unit && el("span", { class: "unit" }, `, ${unit}`)), this.input, this.under);
  }

  set(text) {
    // A cell that the last run could not use comes back as it was typed.
    if (this.input.options && ![...this.input.options].some((option) => option.value === text)) this.input.append(el("option", { value: text }, text));
    this.input.value = text;
  }

  show({ read, standIns, problems }) {
    const { name, unit } = this.about;
    const instead = standIns[name] ? standInWords(standIns[name]) : "";
    if (this.input.options) this.input.options[0].textContent = instead;
    else this.input.placeholder = instead;
    const own = problems.filter((problem) => problem.column === name);
    const [typed, value] = [this.input.value.trim(), read[name]];
    const reworded = typeof value === "number" ? Number(typed) !== value : this.about.shapes.length > 0 && value && value !== typed.toUpperCase();
    this.under.replaceChildren(...own.map((problem) => el("div", { class: problem.severity === "error" ? "short" : "estimate" }, withLabels(problem.message, read))), reworded ? `Read as ${typeof value === "number" ? `${Number(value.toPrecision(6))} ${unit}` : value}` : "");
    const bad = own.some((problem) => problem.severity === "error");
    this.input.setAttribute("aria-invalid", bad);
    if (bad && this.input.closest("details")) this.input.closest("details").open = true;
  }
}
