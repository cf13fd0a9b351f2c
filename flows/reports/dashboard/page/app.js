// Ties the parts together, and draws whatever the address asks for.

const byId = (id) => document.getElementById(id);

function heldInWords(state, run) {
  const outcome = run.states[state]?.bridges ? "Its bridges are rated from its last accepted inventory." : "It has no earlier inventory, so its bridges are missing here.";
  return `${state} was refused in this run. ${outcome}`;
}

class App {
  constructor(data, atlas) {
    Object.assign(this, { data, atlas, bridges: data.tables.priorities });
    const counties = new Map(atlas.objects.counties.geometries.map((county) => [county.id, county.properties.name]));
    const countyName = (state, code) => code && (counties.get(data.fips[state] + code) ?? code);
    this.filters = new Filters(this.bridges, countyName, byId("filters"));
    const states = this.bridges.columns.state.values.filter(Boolean).sort();
    const region = states.length > 8 ? `${states.length} states` : states.join(", ");
    byId("subtitle").textContent = [region, `${plural(this.bridges.rows, "steel bridge")} in scope`, `run of ${data.run.started.slice(0, 10)}`].filter(Boolean).join(" · ");
    this.stateCodes = new Set(states.map((state) => data.fips[state]));
    this.pages = { "": "Ranking", brief: "Brief", firmness: "How firm", timber: "Timber decks", budget: "Budget", changes: "Changes", quality: "Data quality" };
    // A run of version 0.1 looked for no flags, and an empty column would say that it found none.
    document.body.classList.toggle("no-index", this.bridges.rows > 0 && this.bridges.get("risk_index", 0) === null);
    this.showHeld();
    byId("download").onclick = () => this.list.download();
    byId("legend").append(
      ...Object.keys(CLASSES).map((name) => el("span", {}, classMark(name), name)),
      el("span", {}, classMark("P4", true), "hollow: screening"),
    );
  }

  showHeld() {
    const notices = Object.entries(this.data.run.held).map(([state, reason]) =>
      el("p", {}, el("b", {}, heldInWords(state, this.data.run)), " ", reason),
    );
    byId("held").replaceChildren(...notices);
    byId("held").hidden = !notices.length;
  }

  async draw() {
    const [view, address] = [currentView(), location.hash];
    const titles = { ...this.pages, ...Object.fromEntries(Object.entries(powers.pages).map(([name, page]) => [name, page.title])) };
    const page = ["bridge", "sheet", ...Object.keys(titles)].includes(view.view) ? view.view : "";
    const links = Object.entries(titles).filter(([, title]) => title).map(([name, title]) => el("a", { href: linkTo({ view: name, of: "", number: "" }), "aria-current": name === page ? "page" : null }, title));
    document.querySelector("nav").replaceChildren(...links);
    [byId("overview").hidden, byId("page").hidden] = [Boolean(page), !page];
    // A sheet or brief left hidden would still set how the list prints.
    if (!page) byId("page").querySelector(".sheet, .brief")?.remove();
    if (page) await this.drawPage(page, view);
    else await this.drawOverview(view);
    if (address === location.hash) document.body.dataset.drawn = address;
  }

  async drawPage(page, view) {
    const address = location.hash;
    const parts = await {
      [page]: () => powers.pages[page].draw(this.data, view),
      bridge: () => this.ofBridge(view, (details, row) => bridgePage(this.data, details, row, this.filters.facets.county.values[row])),
      sheet: () => this.ofBridge(view, (details, row) => sheetPage(details, this.bridges.record(row))),
      brief: () => briefPage(this.data, this.atlas, this.filters, view),
      firmness: () => firmnessPage(this.data, view),
      timber: () => timberPage(this.data, view),
      budget: () => budgetPage(this.data, view),
      changes: () => changesPage(this.data),
      quality: () => qualityPage(this.data),
    }[page]();
    // A slow page must not replace one that was asked for since.
    if (address !== location.hash) return;
    if (!replaceKeepingFocus(byId("page"), parts.flat().filter(Boolean))) byId("page").querySelector(".title, [tabindex='-1']")?.focus();
    window.scrollTo(0, 0);
  }

  async ofBridge(view, draw) {
    const row = d3.range(this.bridges.rows).find((n) => this.bridges.get("structure_number", n) === view.number && (this.bridges.get("state", n) ?? undefined) === view.of);
    if (row === undefined) return [el("p", {}, "This run has no such bridge in scope. ", el("a", { href: "#" }, "Back to the list"))];
    this.details ??= unpackTables("details-data");
    return draw(await this.details, row);
  }

  async drawOverview(view) {
    // The map measures its box, so it is built when first shown.
    this.map ??= new BridgeMap(byId("map"), this.atlas, this.bridges, this.stateCodes, (row) => go(bridgeView(this.bridges.record(row))));
    this.list ??= new RankedList(byId("list"), this.data, (row) => this.map.point(row), (text) => (byId("printed").textContent = text));
    // Coming back from a bridge keeps the list's page and the map's zoom.
    if (this.shown === location.hash) return;
    this.shown = location.hash;
    const order = view.order === "retrofit" ? "retrofit" : "inspection";
    const rows = this.filters.rows(view);
    this.filters.show(view);
    drawTiles(byId("tiles"), this.filters, view);
    drawCharts(byId("charts"), this.filters, view);
    const orderButton = (name) => el("button", { type: "button", "data-key": name, "aria-pressed": name === order, onclick: () => go({ order: name === "retrofit" ? name : "", sort: "" }) }, `${capital(name)} order`);
    replaceKeepingFocus(byId("order"), ["inspection", "retrofit"].map(orderButton));
    const remark = order === "retrofit" ? ": two-girder, and not shown to be redundant" : "";
    byId("count").textContent = `${plural(rows.length, "bridge")}${remark}${this.stateCodes.size > 1 ? ". Ranks count within a state." : ""}`;
    byId("as-of").textContent = view.inspection ? `Inspections on file, as of ${dataDates(this.bridges, rows)}. Later ones may have been made.` : "";
    this.map.show(rows);
    const unlocated = rows.length - this.map.rows.length;
    byId("unlocated").replaceChildren(
      unlocated ? el("a", { href: linkTo({ location: "not on the map" }) }, `${plural(unlocated, "bridge")} with no sound location`) : "",
      unlocated ? " in the list, but not on the map." : rows.length ? "Every bridge in the list is on the map." : "",
    );
    await this.list.show(rows, order, view);
  }
}

Promise.all([byId("list-data").textContent ? unpackTables("list-data") : null, unpackAtlas()])
  .then(async ([data, atlas]) => {
    await powers.start?.(data);
    if (!data) return;
    const app = new App(data, atlas);
    window.addEventListener("hashchange", () => app.draw());
    return app.draw();
  })
  .catch((error) => {
    byId("subtitle").textContent = "This page could not be drawn. It needs a browser from 2023 or later.";
    throw error;
  });
