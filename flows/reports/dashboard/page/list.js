// The ranked list. The table library is handed one page at a time, which keeps a national list quick.

const PAGE_ROWS = [25, 100, 500];
const LISTED = ["state", "structure_number", "inspection_rank", "retrofit_rank", "priority_class", "facility", "crossing", "basis", "family", "identification", "reasons", "retrofit_steel_tons", "inspection_status", "data_date", "risk_index", "fatigue_estimated_inputs", "rank_low", "rank_high", "flags"];
// For each heading that sorts: its title, its column, which way it goes first, and a key for a value. Ties keep rank order.
const SORTS = {
  rank: { title: "Rank", first: "ascending" },
  range: { title: "Rank range", column: "rank_high", first: "ascending", key: (rank) => rank },
  index: { title: "Risk index", column: "risk_index", first: "descending", key: (index) => -index },
  flags: { title: "Flags", column: "flags", first: "descending", key: (flags) => -listOf(flags).length },
};

class RankedList {
  constructor(node, data, onPoint, onPage) {
    const bridges = data.tables.priorities;
    Object.assign(this, { data, bridges, rows: [], rank: "inspection_rank", headings: {}, sorted: {} });
    const sortable = (name) => ({ titleFormatter: () => (this.headings[name] ??= el("button", { type: "button", class: "sort", onclick: () => go({ sort: this.sort === name ? `-${name}` : name }) })) });
    const cell = (draw) => (shown) => draw(shown.getData());
    const kind = (bridge) => el("div", {}, basisBadge(bridge.basis), el("small", {}, words(bridge.family)), el("small", {}, bridge.identification));
    const reasons = (bridge) => {
      const steel = this.rank === "retrofit_rank" && bridge.retrofit_steel_tons !== null;
      return el("div", {}, bridge.reasons, this.withInspection && el("small", {}, inspectionOnFile(bridge)), steel && el("small", {}, "Bracing steel: ", result(bridge.retrofit_steel_tons, "tons", bridge.basis !== "detailed")));
    };
    this.table = new Tabulator(node, {
      // The style sheet lays the rows out. These three keep the library from measuring them, which is slow.
      height: "100%",
      rowHeight: 1,
      autoResize: false,
      renderVertical: "basic",
      placeholder: "No bridge matches. Clear a filter.",
      pagination: true,
      paginationMode: "remote",
      paginationSize: PAGE_ROWS[0],
      paginationSizeSelector: PAGE_ROWS,
      paginationButtonCount: 3,
      paginationCounter: "rows",
      dataLoader: false,
      keybindings: false,
      ajaxURL: "rows",
      ajaxRequestFunc: async (_url, _config, { page, size }) => {
        const [first, total] = [(page - 1) * size, this.rows.length];
        const rows = this.rows.slice(first, first + size);
        onPage(rows.length < total ? `Only rows ${count(first + 1)} to ${count(first + rows.length)} of ${count(total)} are printed. Raise the page size, or download the CSV, for more.` : "");
        return { last_page: Math.max(1, Math.ceil(total / size)), last_row: total, data: rows.map((row) => ({ ...bridges.record(row, LISTED), row })) };
      },
      columnDefaults: { headerSort: false, resizable: false },
      columns: [
        { ...sortable("rank"), field: "rank", width: 54, formatter: cell((bridge) => el("b", {}, bridge[this.rank])) },
        { ...sortable("range"), field: "range", width: 70, formatter: cell((bridge) => el("span", {}, rankRange(bridge))) },
        { title: "Class", field: "priority_class", width: 58, formatter: cell((bridge) => el("span", {}, classOf(bridge))) },
        { ...sortable("index"), field: "risk_index", width: 60, formatter: cell((bridge) => el("span", {}, indexOf(bridge))) },
        { title: "Bridge", field: "facility", width: 140, formatter: cell(bridgeLink) },
        { title: "Basis", field: "basis", width: 92, formatter: cell(kind) },
        { title: "Why", field: "reasons", width: 180, formatter: cell(reasons) },
        { ...sortable("flags"), field: "flags", width: 100, formatter: cell((bridge) => el("div", {}, flagMarks(bridge.flags))) },
      ],
    });
    this.built = new Promise((resolve) => this.table.on("tableBuilt", resolve));
    this.table.on("rowMouseEnter", (_event, row) => onPoint(row.getData().row));
    this.table.on("rowMouseLeave", () => onPoint(undefined));
  }

  async show(rows, order, view) {
    this.withInspection = Boolean(view.inspection);
    this.sort = Object.hasOwn(SORTS, view.sort?.replace(/^-/, "")) ? view.sort : "rank";
    const [name, reversed] = [this.sort.replace("-", ""), this.sort.startsWith("-")];
    const wanted = new Uint8Array(this.bridges.rows);
    for (const row of rows) wanted[row] = 1;
    this.rank = `${order}_rank`;
    this.rows = (this.sorted[order + name] ??= this.sortedBy(SORTS[name], ordered(this.data, order))).filter((row) => wanted[row]);
    if (reversed) this.rows.reverse();
    await this.built;
    await this.table.setData();
    // After the rows, with which the library clears these marks.
    for (const [own, heading] of Object.entries(this.headings)) {
      const { title, first } = SORTS[own];
      const way = (first === "ascending") === reversed ? "descending" : "ascending";
      heading.textContent = own === "range" && order === "retrofit" ? "Inspection range" : title;
      heading.closest(".tabulator-col").setAttribute("aria-sort", own === name ? way : "none");
    }
  }

  sortedBy({ column, key }, rows) {
    if (!column) return rows;
    const { values, index } = this.bridges.columns[column];
    const keys = values.map(key);
    return [...rows].sort((a, b) => keys[index[a]] - keys[index[b]]);
  }

  download() {
    const names = Object.keys(this.bridges.columns);
    // A spreadsheet would run text that starts like a formula.
    const safe = (value) => (typeof value === "string" && /^[=+\-@\t\r]/.test(value) ? `'${value}` : value);
    const text = d3.csvFormatRows([names, ...this.rows.map((row) => names.map((name) => safe(this.bridges.get(name, row))))]);
    const href = URL.createObjectURL(new Blob(["\ufeff", text, "\n"], { type: "text/csv" }));
    el("a", { href, download: "priorities.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}

const bridgeView = (bridge) => ({ view: "bridge", of: bridge.state, number: bridge.structure_number });
const linkToBridge = (bridge) => el("a", { href: linkTo(bridgeView(bridge)) }, nameOrNumber(bridge));
const bridgeLink = (bridge) => el("div", {}, linkToBridge(bridge), el("small", {}, bridgeKey(bridge)));
const ordered = ({ tables: { orders } }, order) => d3.range(orders.rows).map((place) => orders.get(order, place));
