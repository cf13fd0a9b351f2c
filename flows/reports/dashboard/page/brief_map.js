// The brief's map, all in SVG so that it prints sharply.

const BRIEF_MAP = { width: 430, height: 310, cell: 3, label: 7.5 };

// The nearest spot around a point that is in the frame and clear of those taken.
function freeSpot([x, y], taken) {
  const { width, height, label } = BRIEF_MAP;
  const spots = d3.cross([2.2, 3.6, 5, 6.4], d3.range(12), (reach, hour) => [x + reach * label * Math.cos((hour - 2) * Math.PI / 6), y + reach * label * Math.sin((hour - 2) * Math.PI / 6)]);
  const inFrame = ([a, b]) => a > label && b > label && a < width - label && b < height - label;
  return spots.find((spot) => inFrame(spot) && taken.every(([a, b]) => Math.hypot(a - spot[0], b - spot[1]) > 2.1 * label)) ?? spots[0];
}

// `top` are numbered from 1. With `close`, the frame fits the bridges and not their states.
function briefMap(data, atlas, rows, top, close) {
  const [bridges, { width, height, cell, label }] = [data.tables.priorities, BRIEF_MAP];
  const place = (row) => placeOf(bridges, row);
  const located = rows.filter((row) => bridges.get("latitude", row) !== null);
  const stateCodes = new Set(rows.map((row) => data.fips[bridges.get("state", row)]));
  const projection = projectionOf(atlas, stateCodes, width, height);
  if (close && located.length) {
    // A margin, in degrees, that also gives a lone bridge a frame.
    const corners = located.map(place).flatMap(([x, y]) => [[x - 0.08, y - 0.08], [x + 0.08, y + 0.08]]);
    projection.fitSize([width, height], { type: "MultiPoint", coordinates: corners });
  }
  const svg = d3.create("svg").attr("class", "map").attr("viewBox", [0, 0, width, height]).attr("role", "img").attr("aria-label", "Map of the bridges, with the top ones numbered");
  drawOutlines(svg.append("g").attr("stroke-width", 0.7), atlas, stateCodes, projection, width, height);

  const kinds = d3.group(located, (row) => bridges.get("priority_class", row), (row) => bridges.get("basis", row) === "screening");
  for (const { name, hollow } of LAYERS) {
    // One mark to a cell keeps a nation's map small.
    const points = new Map((kinds.get(name)?.get(hollow) ?? []).map((row) => projection(place(row))).map((at) => [at.map((value) => Math.round(value / cell)).join(), at]));
    const { color, shape } = CLASSES[name];
    const mark = d3.symbol(shape, MARK_SIZES[name] * (located.length > 400 ? 0.4 : 1))();
    svg.append("g").attr("stroke", color).attr("stroke-width", 0.9).attr("fill", hollow ? "white" : color).selectAll("path").data(points.values()).join("path").attr("d", mark).attr("transform", (at) => `translate(${at})`);
  }

  const numbered = top.map((row, n) => ({ row, number: n + 1 })).filter(({ row }) => bridges.get("latitude", row) !== null).map((each) => ({ ...each, at: projection(place(each.row)) }));
  const [taken, leaders] = [numbered.map(({ at }) => at), svg.append("g").attr("stroke", "#1c2329").attr("stroke-width", 0.8)];
  for (const { number, at } of numbered) {
    const spot = freeSpot(at, taken);
    taken.push(spot);
    leaders.append("path").attr("d", d3.line()([at, spot]));
    const tag = svg.append("g").attr("class", "tag").attr("transform", `translate(${spot})`);
    tag.append("circle").attr("r", label);
    tag.append("text").attr("dy", "0.35em").text(number);
  }
  return svg.node();
}
