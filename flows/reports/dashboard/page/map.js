// Outlines in SVG, and bridges on a canvas so that tens of thousands draw at once.

const MARK_BOX = 16; // pixels
// From the bottom up.
const LAYERS = ["P4", "P3", "P2", "P1"].flatMap((name) => [true, false].map((hollow) => ({ name, hollow })));
const MARK_SIZES = { P1: 50, P2: 36, P3: 24, P4: 18 };

const placeOf = (bridges, row) => [bridges.get("longitude", row), bridges.get("latitude", row)];
const statesOf = (atlas) => topojson.feature(atlas, atlas.objects.states).features;

function projectionOf(atlas, stateCodes, width, height) {
  const states = statesOf(atlas);
  const ours = states.filter((state) => stateCodes.has(state.id));
  const region = { type: "FeatureCollection", features: ours.length ? ours : states.filter((state) => state.id < "60" && !["02", "15"].includes(state.id)) };
  // Each state counts once, or Alaska would tilt the rest.
  const [longitude, latitude] = d3.geoCentroid({ type: "MultiPoint", coordinates: region.features.map((state) => d3.geoCentroid(state)) });
  return d3.geoAzimuthalEqualArea().rotate([-longitude, -latitude]).fitExtent([[10, 10], [width - 10, height - 10]], region);
}

function drawOutlines(group, atlas, stateCodes, projection, width, height) {
  // Outlines far outside the frame would cost time at every zoom.
  const nearby = ([x, y]) => Math.abs(x / width - 0.5) < 2 && Math.abs(y / height - 0.5) < 2;
  const inReach = ({ geometry }) => (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates).some(([ring]) => ring.some((corner, n) => n % 10 === 0 && nearby(projection(corner))));
  const path = d3.geoPath(projection.precision(0)).digits(2);
  const geometries = atlas.objects.counties.geometries.filter((county) => stateCodes.has(county.id.slice(0, 2)));
  const counties = topojson.mesh(atlas, { type: "GeometryCollection", geometries }, (a, b) => a !== b && a.id.slice(0, 2) === b.id.slice(0, 2));
  group.selectAll("path").data(statesOf(atlas).filter(inReach)).join("path").attr("d", path).attr("stroke", "#8793a0").attr("fill", (state) => (stateCodes.has(state.id) ? "white" : "#e3e8ec"));
  group.append("path").attr("d", path(counties)).attr("fill", "none").attr("stroke", "#cfd6dc").attr("stroke-width", 0.7);
}

class BridgeMap {
  constructor(node, atlas, bridges, stateCodes, onBridge) {
    Object.assign(this, { bridges, transform: d3.zoomIdentity, rows: [], sprites: {} });
    this.canvas = node.querySelector("canvas");
    const located = d3.range(bridges.rows).filter((row) => bridges.get("latitude", row) !== null);
    [this.width, this.height] = [node.clientWidth, node.clientHeight];
    const projection = projectionOf(atlas, stateCodes, this.width, this.height);
    this.points = new Array(bridges.rows);
    this.layers = new Uint8Array(bridges.rows);
    for (const row of located) {
      this.points[row] = projection(placeOf(bridges, row));
      const [name, hollow] = [bridges.get("priority_class", row), bridges.get("basis", row) === "screening"];
      this.layers[row] = LAYERS.findIndex((layer) => layer.name === name && layer.hollow === hollow);
    }

    this.outlines = d3.select(node).select("svg").attr("viewBox", [0, 0, this.width, this.height]).append("g");
    drawOutlines(this.outlines, atlas, stateCodes, projection, this.width, this.height);

    this.ratio = Math.max(window.devicePixelRatio, 2);
    Object.assign(this.canvas, { width: this.width * this.ratio, height: this.height * this.ratio });
    this.canvas.style.objectFit = "contain";
    this.zoom = d3.zoom().scaleExtent([1, 600]).extent([[0, 0], [this.width, this.height]]).on("zoom", ({ transform }) => this.draw(transform));
    // The wheel scrolls the page unless Ctrl is held.
    this.zoom.filter((event) => (event.type === "wheel" ? event.ctrlKey : !event.button));
    this.selection = d3.select(this.canvas).call(this.zoom);
    this.selection.on("click", (event) => this.near(event) !== undefined && onBridge(this.near(event)));
    this.selection.on("pointermove", (event) => this.point(this.near(event)));
    const zoomBy = (times, text, title) => button(text, () => this.selection.call(this.zoom.scaleBy, times), { "aria-label": title, title });
    node.querySelector("#zoom").append(zoomBy(2, "+", "Zoom in"), zoomBy(0.5, "−", "Zoom out"));
    this.ring = d3.select(node).select("svg").append("circle").attr("r", 10).attr("fill", "#f2a90055").attr("stroke", "black").attr("display", "none");
  }

  show(rows) {
    this.rows = rows.filter((row) => this.points[row]);
    let transform = d3.zoomIdentity;
    if (this.rows.length && rows.length < this.bridges.rows) {
      const [[left, right], [top, bottom]] = [0, 1].map((axis) => d3.extent(this.rows, (row) => this.points[row][axis]));
      const scale = Math.max(1, Math.min(0.8 * this.width / (right - left), 0.8 * this.height / (bottom - top), this.rows.length > 1 ? 40 : 6));
      transform = transform.translate(this.width / 2, this.height / 2).scale(scale).translate(-(left + right) / 2, -(top + bottom) / 2);
    }
    this.selection.call(this.zoom.transform, transform);
  }

  draw(transform) {
    this.transform = transform;
    this.outlines.attr("transform", transform);
    const context = this.canvas.getContext("2d");
    context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    const crowded = this.rows.length > 400 * transform.k;
    // On whole pixels a sprite is copied, not resampled.
    const corner = (at) => Math.round((at - MARK_BOX / 2) * this.ratio);
    const marks = d3.group(this.marks(transform, crowded ? 4 : 2), ({ layer }) => layer);
    for (const [layer, { name, hollow }] of LAYERS.entries()) {
      const size = MARK_SIZES[name] * (crowded ? 0.55 : 1.2);
      const sprite = (this.sprites[[layer, size]] ??= this.sprite(CLASSES[name], size, hollow));
      for (const { x, y } of marks.get(layer) ?? []) context.drawImage(sprite, corner(x), corner(y));
    }
  }

  // The marks in view. Of those in one cell only the topmost would show, so only it is drawn.
  marks({ k, x: left, y: top }, cellSize) {
    const cells = new Map();
    for (const row of this.rows) {
      const x = this.points[row][0] * k + left;
      const y = this.points[row][1] * k + top;
      if (x < 0 || y < 0 || x > this.width || y > this.height) continue;
      const cell = Math.floor(x / cellSize) * 4096 + Math.floor(y / cellSize);
      if (!(cells.get(cell)?.layer >= this.layers[row])) cells.set(cell, { x, y, layer: this.layers[row] });
    }
    return cells.values();
  }

  sprite({ color, shape }, size, hollow) {
    const canvas = el("canvas", { width: MARK_BOX * this.ratio, height: MARK_BOX * this.ratio });
    const context = canvas.getContext("2d");
    context.setTransform(this.ratio, 0, 0, this.ratio, canvas.width / 2, canvas.height / 2);
    Object.assign(context, { fillStyle: hollow ? "white" : color, strokeStyle: color, lineWidth: 1.3 });
    d3.symbol(shape, size).context(context)();
    context.fill();
    context.stroke();
    return canvas;
  }

  near(event) {
    // The canvas keeps its shape, centered, when its box is resized.
    const box = this.canvas.getBoundingClientRect();
    const shrink = Math.min(box.width / this.width, box.height / this.height);
    const at = d3.pointer(event).map((value, axis) => (value - [box.width, box.height][axis] / 2) / shrink + [this.width, this.height][axis] / 2);
    const [x, y] = this.transform.invert(at);
    const distance = (row) => Math.hypot(this.points[row][0] - x, this.points[row][1] - y);
    const nearest = d3.least(this.rows, distance);
    return nearest !== undefined && distance(nearest) * this.transform.k < 10 ? nearest : undefined;
  }

  point(row) {
    const at = this.points[row];
    this.ring.attr("display", at ? null : "none");
    this.canvas.style.cursor = at ? "pointer" : "grab";
    if (!at) return void (this.canvas.title = "");
    const bridge = this.bridges.record(row, LISTED);
    this.canvas.title = `${bridge.priority_class}, ${bridge.basis}: ${bridge.structure_number} ${bridgeName(bridge)}`;
    this.ring.attr("transform", `translate(${this.transform.apply(at)})`);
  }
}
