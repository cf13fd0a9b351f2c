// The view lives in the address, so that a link or the back button brings it back.

const currentView = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

function linkTo(changes) {
  const kept = Object.entries({ ...currentView(), ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(kept)}`;
}

function go(changes) {
  location.hash = linkTo(changes);
}

const toggle = (name, value) => go({ [name]: currentView()[name] === value ? "" : value });

class Filters {
  constructor(bridges, countyNames, form) {
    this.bridges = bridges;
    this.form = form;
    this.all = d3.range(bridges.rows);
    const column = (name) => (row) => bridges.get(name, row);
    const manyStates = bridges.columns.state.values.length > 1;
    const inState = (name) => (row) => name(row) && (manyStates ? `${bridges.get("state", row)} ${name(row)}` : name(row));
    const county = (row) => countyNames(bridges.get("state", row), bridges.get("county_code", row));
    const facets = {
      state: ["State", column("state")],
      district: ["District", inState(column("district"))],
      county: ["County", inState(county)],
      owner: ["Owner", column("owner")],
      family: ["Family", column("family"), words],
      class: ["Class", column("priority_class")],
      identification: ["Identification", column("identification"), words, "not two-girder"],
      basis: ["Basis", column("basis")],
      inspection: ["Inspection", column("inspection_status")],
      location: ["Location", (row) => (bridges.get("latitude", row) === null ? "not on the map" : "on the map")],
    };
    this.facets = Object.fromEntries(
      Object.entries(facets).map(([name, [title, valueOf, show = String, blank = NOT_KNOWN]]) => [
        name,
        { title, show, values: this.all.map((row) => valueOf(row) || blank) },
      ]),
    );
    this.build();
  }

  build() {
    this.search = el("input", { type: "search", name: "q", placeholder: "Number, name, reason" });
    // Typing replaces the address, so that each letter is not a step back.
    this.search.oninput = () => location.replace(linkTo({ q: this.search.value }));
    this.form.onsubmit = (event) => event.preventDefault();
    this.form.append(el("label", {}, "Search", this.search));
    for (const [name, facet] of Object.entries(this.facets)) {
      const options = [...new Set(facet.values)].sort().map((value) => el("option", { value }, facet.show(value)));
      facet.select = el("select", { name, onchange: () => go({ [name]: facet.select.value }) }, el("option", { value: "" }, "All"), options);
      this.form.append(el("label", {}, facet.title, facet.select));
    }
    const cleared = Object.fromEntries(["q", ...Object.keys(this.facets)].map((name) => [name, ""]));
    this.form.append(el("button", { type: "button", id: "clear", onclick: () => go(cleared) }, "Clear"));
  }

  show(view) {
    if (this.search.value !== (view.q ?? "")) this.search.value = view.q ?? "";
    this.search.parentNode.classList.toggle("active", Boolean(view.q));
    for (const [name, { select }] of Object.entries(this.facets)) {
      select.value = view[name] ?? "";
      select.parentNode.classList.toggle("active", Boolean(view[name]));
    }
  }

  // The rows that pass every filter but `except`, so that a chart keeps showing its other choices.
  rows(view, except) {
    let rows = this.matching(view.q ?? "");
    for (const [name, { values }] of Object.entries(this.facets)) {
      const wanted = view[name];
      if (wanted && name !== except) rows = rows.filter((row) => values[row] === wanted);
    }
    const { values: ranks, index } = this.bridges.columns.retrofit_rank;
    return view.order === "retrofit" ? rows.filter((row) => ranks[index[row]] !== null) : rows;
  }

  matching(query) {
    if (query !== this.query) {
      const terms = query.toLowerCase().split(/\s+/).filter(Boolean);
      const columns = ["structure_number", "facility", "crossing", "location", "reasons"].map((name) => this.bridges.columns[name]);
      let rows = this.all;
      for (const term of terms) {
        const hits = columns.map((column) => (column.lower ??= column.values.map((text) => (text ?? "").toLowerCase())).map((text) => text.includes(term)));
        rows = rows.filter((row) => columns.some((column, n) => hits[n][column.index[row]]));
      }
      [this.query, this.found] = [query, rows];
    }
    return this.found;
  }
}
