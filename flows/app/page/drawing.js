// The section, girder, elevation and bracing plan beside the form. What is not known is dashed.

const memberNames = (member) => ["shape", "area_in2", "connection_kip", "fy_ksi", "loss_pct"].map((end) => `${member}_${end}`);
const FLOORBEAM = ["floorbeam_shape", "floorbeam_depth_in", "floorbeam_flange_width_in", "floorbeam_flange_thickness_in", "floorbeam_web_thickness_in"];
const DECK = ["deck", "deck_thickness_in", "deck_width_ft", "composite_deck", "deck_attached", "deck_on_top_flange", "concrete_fc_ksi", "deck_stiffness_kip_in", "dead_load_klf"];
const BRACES = ["brace_type", "brace_shape", "brace_depth_in", "cross_frames_per_line", "cross_frame_bay"];
// The fields that give each kind of span its size.
const LAYOUTS = {
  two_girder: { count: "girders", spacing: "girder_spacing_ft", depth: "girder_depth_in", bays: "panels", steel: ["fy_ksi", "girder_loss_pct", "girder_position"] },
  stringers: { count: "stringers", spacing: "stringer_spacing_ft", depth: "depth_in", bays: "cross_frames", steel: ["stringer_shape", "fy_ksi", "section_loss_pct", "sx_in3", "iy_in4", "j_in4"] },
  bracing: { count: "girders", spacing: "girder_spacing_ft", depth: "web_depth_in", bays: "brace_lines", steel: ["girder_shape", "fy_ksi"] },
};
const cross = (x0, y0, x1, y1) => [[x0, y0, x1, y1], [x0, y1, x1, y0]];

class Drawing {
  constructor(kind) {
    Object.assign(this, { kind, names: LAYOUTS[kind], node: el("div", { id: "drawing" }) });
  }

  // The plan shows the top laterals while one of their fields is in hand.
  mark(name) {
    this.marked = name;
    if (this.shown) this.draw(this.shown);
  }

  draw(shown) {
    this.shown = shown;
    const [sizes, { names }] = [(this.sizes = new Sizes(shown)), this];
    // A blank with no estimate gets a usual proportion, and its dimension reads "?".
    this.span = sizes.inches("span_ft") ?? 1200;
    this.depth = shown.depth_in ?? sizes.inches(names.depth) ?? this.span / 20;
    this.spacing = sizes.inches(names.spacing) ?? 96;
    this.count = Math.max(sizes.of(names.count) ?? (this.kind === "bracing" ? 4 : 2), 2);
    this.bays = this.kind === "two_girder" ? (sizes.of("panels") ?? 5) : (sizes.of(names.bays) ?? 0) + 1;
    this.width = this.spacing * (this.count - 1);
    this.stations = d3.range(this.bays + 1).map((n) => (n * this.span) / this.bays);
    const row = (...pens) => el("div", {}, pens.map((pen) => pen.svg.node()));
    this.node.replaceChildren(row(this.section(), this.girder()), row(this.elevation(), this.plan()));
    for (const part of this.node.querySelectorAll("[data-names]")) part.classList.toggle("in-hand", part.dataset.names.split(" ").includes(this.marked));
  }

  beam(pen, x, labelled) {
    const { sizes, depth, names } = this;
    const plate = (name, share) => sizes.inches(name) ?? depth * share;
    const style = ["top_flange_width_in", "stringer_shape", "girder_shape"].every((name) => sizes.estimated(name)) ? "steel guess" : "steel";
    const web = plate("web_thickness_in", 0.025);
    pen.rect(x - web / 2, 0, web, depth, style, ["web_thickness_in", ...names.steel]);
    for (const level of ["top", "bottom"]) {
      const own = [`${level}_flange_width_in`, `${level}_flange_thickness_in`];
      const [width, thickness] = [plate(own[0], 0.4), plate(own[1], 0.04)];
      const y = level === "top" ? 0 : depth - thickness;
      pen.rect(x - width / 2, y, width, thickness, style, [...own, ...names.steel]);
      if (!labelled || sizes.of(own[0]) === null) continue;
      const edge = level === "top" ? 0 : depth;
      pen.dimension([x - width / 2, edge, x + width / 2, edge], level === "top" ? -8 : 8, [own[0]]);
      pen.label(pen.x(x + width / 2) + 6, pen.y(y + thickness / 2) + 4, sizes.words(own[1]), [own[1]], "start");
    }
    if (labelled && sizes.of("web_thickness_in") !== null) pen.label(pen.x(x) + 8, pen.y(depth / 2) + 4, sizes.words("web_thickness_in"), ["web_thickness_in"], "start");
  }

  girder() {
    const { sizes, depth, names } = this;
    const half = Math.max(sizes.inches("top_flange_width_in") ?? depth * 0.4, sizes.inches("bottom_flange_width_in") ?? 0) / 2;
    const pen = new Pen(this.kind === "stringers" ? "Stringer" : "Girder", [250, 170], [-half, 0, half, depth], [85, 36, 175, 144], sizes);
    this.beam(pen, 0, true);
    const [top, bottom] = ["top", "bottom"].map((level) => (names.depth === "web_depth_in" && sizes.inches(`${level}_flange_thickness_in`)) || 0);
    pen.dimension([-half, top, -half, depth - bottom], -14, [names.depth, "flange_distance_in"]);
    const shape = ["stringer_shape", "girder_shape"].find((name) => sizes.of(name));
    if (shape) pen.label(pen.x(0) + 10, pen.y(depth / 2) + 4, `${sizes.estimated(shape) ? "≈ " : ""}${sizes.of(shape)}`, [shape], "start");
    return pen;
  }

  section() {
    const { sizes, depth, width, spacing, names, kind } = this;
    const through = sizes.of("girder_position") === "through";
    const [road, slab] = [sizes.inches("roadway_width_ft"), sizes.inches("deck_thickness_in") ?? (kind === "stringers" ? 3 : 8)];
    const deck = kind === "bracing" ? 0 : through ? width * 0.94 : Math.max(sizes.inches("deck_width_ft") ?? 0, road ?? 0, width + spacing / 10);
    const [extent, floor] = [Math.max(deck, width + depth / 2, road ?? 0), sizes.inches("floorbeam_depth_in") ?? depth * 0.28];
    const pen = new Pen("Section", [500, 170], [(width - extent) / 2, -slab, (width + extent) / 2, depth], [30, 36, 470, 142], sizes);
    const level = through ? depth - floor : 0;
    if (deck) pen.rect((width - deck) / 2, level - slab, deck, slab, "deck", DECK);
    if (kind === "two_girder") this.frame(pen, through, level, floor);
    if (kind === "stringers") this.onStringers(pen, slab);
    if (kind === "bracing") this.braces(pen);
    for (let n = 0; n < this.count; n++) this.beam(pen, n * spacing, false);
    if (this.count > 2) pen.label(pen.x(width), pen.y(depth) + 23, `${sizes.words(names.count)} ${names.count}`, [names.count], "end");
    pen.dimension([0, depth, spacing, depth], 10, [names.spacing]);
    if (road && kind === "two_girder") pen.dimension([(width - road) / 2, level - slab, (width + road) / 2, level - slab], -9, ["roadway_width_ft"], `roadway ${sizes.words("roadway_width_ft")}`);
    return pen;
  }

  frame(pen, through, level, floor) {
    const { sizes, depth, width } = this;
    const bracing = sizes.of("transverse_bracing");
    pen.rect(0, level, width, floor, `plate ${sizes.style(...FLOORBEAM)}`, FLOORBEAM);
    if (through) return pen.lines([[depth / 6, level, 0, 0], [width - depth / 6, level, width, 0]], sizes.style("u_frame_ix_in4"), ["u_frame_ix_in4"]);
    const [names, style] = [["transverse_bracing", ...memberNames("cross_brace")], sizes.style("cross_brace_shape", "cross_brace_area_in2")];
    if (bracing === "diaphragm") pen.rect(0, floor, width, depth * 0.9 - floor, "plate member", names);
    else if (["truss_bracing", "cross_frame"].includes(bracing)) pen.lines([[0, depth, width / 2, floor], [width, depth, width / 2, floor]], "member", names);
    else if (bracing !== "none") pen.lines(cross(0, 0, width, depth), style, names);
    pen.lines([[0, depth, width, depth]], sizes.style("strut_shape"), ["strut_shape"]);
  }

  onStringers(pen, slab) {
    const { sizes, depth, width, spacing } = this;
    const [runners, wide, thick] = [sizes.of("runners") ?? 0, sizes.inches("runner_width_in") ?? 11, sizes.inches("runner_thickness_in") ?? 2];
    // In two tracks, 6 ft apart.
    for (let n = 0; n < runners; n++) pen.rect(width / 2 + (n % 2 ? 36 : -36) + (Math.floor(n / 2) - Math.ceil(runners / 2) / 2) * wide, -slab - thick, wide, thick, "deck", ["runners", "runner_width_in", "runner_thickness_in"]);
    if (this.bays > 1) pen.lines(d3.range(this.count - 1).flatMap((n) => cross(n * spacing, 0, (n + 1) * spacing, depth)), "member", ["cross_frames"]);
  }

  braces(pen) {
    const { sizes, depth, spacing } = this;
    const [type, deep] = [sizes.of("brace_type"), Math.min(sizes.inches("brace_depth_in") ?? depth * 0.8, depth)];
    const [top, bottom, style] = [(depth - deep) / 2, (depth + deep) / 2, sizes.style("brace_shape")];
    const [framed, first] = [sizes.of("cross_frames_per_line") ?? this.count - 1, sizes.of("cross_frame_bay") === "interior" ? 1 : 0];
    for (let bay = 0; bay < this.count - 1; bay++) {
      const [left, right] = [bay * spacing, (bay + 1) * spacing];
      const diagonals = { z_frame: [[left, top, right, bottom]], k_frame: [[left, top, left + spacing / 2, bottom], [right, top, left + spacing / 2, bottom]] }[type] ?? cross(left, top, right, bottom);
      const has = (bay - first + this.count - 1) % (this.count - 1) < framed;
      if (["diaphragm", "floorbeam"].includes(type)) pen.rect(left, top, spacing, deep, `plate ${style}`, BRACES);
      else pen.lines([[left, top, right, top], [left, bottom, right, bottom], ...(has ? diagonals : [])], style, BRACES);
    }
  }

  elevation() {
    const { sizes, span, depth, names } = this;
    const [before, after] = ["span_before_ft", "span_after_ft"].map((name) => sizes.inches(name) ?? 0);
    const pen = new Pen("Elevation", [375, 140], [-before, 0, span + after, depth], [10, 42, 305, 100], sizes);
    for (const [from, length, name] of [[-before, before, "span_before_ft"], [span, after, "span_after_ft"]].filter(([, length]) => length)) {
      pen.rect(from, 0, length, depth, "plate member unknown", [name, "continuous"]);
      pen.dimension([from, depth, from + length, depth], 18, [name]);
    }
    pen.rect(0, 0, span, depth, "plate member", names.steel);
    const stiffeners = sizes.inches("stiffener_spacing_in");
    if (stiffeners) pen.lines(d3.range(stiffeners, span, stiffeners).map((x) => [x, 0, x, depth]), "thin", ["stiffener_spacing_in"]);
    pen.lines(this.stations.map((x) => [x, 0, x, depth]), sizes.style(names.bays), [names.bays, "unbraced_length_ft"]);
    const piers = [0, span].filter((_, n) => [before, after][n]);
    pen.lines(piers.flatMap((x) => [0, depth].map((y) => [x - span / 8, y, x + span / 8, y])), sizes.style("pier_flange_width_in", "pier_flange_thickness_in"), ["pier_flange_width_in", "pier_flange_thickness_in"]);
    for (const x of new Set([-before, 0, span, span + after])) pen.bearing(x, depth);
    pen.dimension([0, depth, span, depth], 18, ["span_ft"]);
    pen.dimension([span + after, 0, span + after, depth], 9, [names.depth]);
    const counted = { panels: "panels", cross_frames: "lines of cross-frames", brace_lines: "lines of braces" }[names.bays];
    pen.dimension([0, 0, span, 0], -9, [names.bays], `${sizes.words(names.bays)} ${counted}`);
    return pen;
  }

  plan() {
    const { sizes, span, width, spacing, names, stations } = this;
    const lean = Math.tan((Math.min(sizes.of("skew_deg") ?? 0, 70) * Math.PI) / 180);
    const atTop = this.kind === "two_girder" && sizes.of("girder_position") !== "through" && ["top_laterals", ...memberNames("top_lateral")].includes(this.marked);
    const pen = new Pen(this.kind === "two_girder" ? `Bracing plan, ${atTop ? "top" : "bottom"}` : "Bracing plan", [375, 140], [0, 0, span + lean * width, width], [10, 24, 305, 122], sizes);
    const skewed = (segments) => segments.map(([x0, y0, x1, y1]) => [x0 + lean * y0, y0, x1 + lean * y1, y1]);
    if (this.kind === "two_girder") {
      const [member, extent] = atTop ? ["top_lateral", "top_laterals"] : ["lateral", "bottom_laterals"];
      const braced = d3.range(this.bays).filter((n) => ![false, "none"].includes(sizes.of(extent)) && (sizes.of(extent) !== "midspan_panel" || n === Math.floor((this.bays - 1) / 2)));
      pen.lines(skewed(braced.flatMap((n) => cross(stations[n], 0, stations[n + 1], width))), sizes.style(`${member}_shape`, `${member}_area_in2`), [extent, ...memberNames(member)]);
    }
    pen.lines(skewed(stations.map((x) => [x, 0, x, width])), sizes.style(names.bays), [names.bays, "skew_deg", "strut_shape", "unbraced_length_ft", ...BRACES]);
    pen.lines(skewed(d3.range(this.count).map((n) => [0, n * spacing, span, n * spacing])), "member heavy", [names.count, ...names.steel]);
    pen.dimension([span + lean * width, 0, span + lean * width, spacing], 9, [names.spacing]);
    return pen;
  }
}
