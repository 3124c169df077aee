// A beam to scale: its elevation, loads, zones and diagrams on one axis, close-ups of openings, and its section.

// On a phone the picture is drawn narrower, so that it is seen whole with words that can be read.
const SHEET = matchMedia("screen and (max-width: 640px)").matches
  ? { width: 420, left: 74, right: 22, deepest: 90 }
  : { width: 1000, left: 92, right: 36, deepest: 170 };

// Takes mm along the beam and above mid-depth to the picture.
class View {
  constructor(scale, left, middle) {
    this.scale = scale;
    this.x = (x) => left + x * scale;
    this.y = (z) => middle - z * scale;
  }

  ring(kind, points, title) {
    const listed = points.map(([x, z]) => `${this.x(x).toFixed(1)},${this.y(z).toFixed(1)}`).join(" ");
    return svg(`polygon.${kind}`, { points: listed }, title && svg("title", title));
  }

  box(kind, start, bottom, end, top) {
    return this.ring(kind, [
      [start, bottom],
      [end, bottom],
      [end, top],
      [start, top],
    ]);
  }
}

const label = (x, y, text, anchor = "middle", kind = "note") =>
  svg(`text.${kind}`, { x, y, "text-anchor": anchor }, text);
const path = (kind, d) => svg(`path.${kind}`, { d });
const picture = (kind, width, height, name, ...parts) =>
  svg(`svg.drawing.${kind}`, { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": name }, parts);

// The steel, with what is cut in it, proposed for it and passes through it. Outlines show status.
function web(beam, view, outlined = beam.openings) {
  const { length, section } = beam;
  const half = beam.depth / 2;
  const edge = (opening) => `edge.${opening.status}${opening.proposed ? ".proposed" : ""}`;
  return [
    view.box("steel", 0, -half, length, half),
    section && view.box("flange", 0, half - section.top_thickness_mm, length, half),
    section && view.box("flange", 0, -half, length, section.bottom_thickness_mm - half),
    beam.holes.map((hole) => (hole.rings ?? [outlineAt(hole.at)]).map((ring) => view.ring("hole", ring))),
    beam.services.map((service) => view.ring("service", service.outline, service.name)),
    outlined.map((opening) => view.ring(edge(opening), outlineAt(opening.at))),
    beam.openings.map((opening) => (opening.flats ?? []).map((flat) => view.ring("flat", flat))),
  ];
}

function remedyShapes(remedy, view) {
  const shapes = remedy.kind === "stiffen" ? [] : [view.ring("remedy", outlineAt(remedy.at))];
  return [shapes, remedy.flats.map((flat) => view.ring("remedy.new-flat", flat))];
}

function elevation(beam) {
  const supports = beam.design?.supports ?? [];
  const marks = [0, beam.length, ...supports.map(([x]) => x)];
  const [start, end] = [least(marks), greatest(marks)];
  const room = SHEET.width - SHEET.left - SHEET.right;
  const scale = Math.min(room / (end - start), SHEET.deepest / beam.depth);
  const left = SHEET.left + (room - (end - start) * scale) / 2 - start * scale;
  const axis = new View(scale, left, 0);
  const parts = [];
  let y = 6;
  // Each band is drawn from 0 down, and stacked under the last.
  const stack = ([height, ...shapes]) => {
    parts.push(svg("g", { transform: `translate(0,${y})` }, shapes));
    y += height;
  };
  if (beam.ends[0]) stack(gridBand(beam, axis));
  for (const [name, loads] of grouped(beam.design?.loads ?? [], (load) => load.case)) {
    if (loads.some((load) => load.kind === "udl" || load.kind === "point"))
      stack(loadBand(name, loads, axis, start, end));
  }
  stack(beamBand(beam, supports, scale, left));
  stack(dimensionBand(beam, axis));
  beam.openings.forEach(
    ({ moves }, i) => moves?.ranges.length && stack(zoneBand(`Move no. ${i + 1}`, moves, beam, axis)),
  );
  beam.zones.forEach((zones) => stack(zoneBand(zones.size, zones, beam, axis)));
  if (beam.envelope) {
    stack(diagramBand(beam, axis, ["Shear", "kN"], beam.envelope.shear, -1, beam.design.shear));
    stack(diagramBand(beam, axis, ["Moment", "kNm"], beam.envelope.moment, 1, beam.design.moment));
  }
  return picture("elevation", SHEET.width, y + 4, `Elevation of ${beam.row.name}, to scale`, parts);
}

// The grid lines that cross it, and which way its ends lie.
function gridBand(beam, axis) {
  const lines = beam.stations.filter(([x]) => axis.x(x) > SHEET.left - 30 && axis.x(x) < SHEET.width - 11);
  const bubble = ([x, tag]) =>
    svg(
      "g.bubbles",
      { transform: `translate(${axis.x(x)},11)` },
      svg("path.rule", { d: "M0,10v7" }),
      svg("circle", { r: 10 }),
      svg("text", { y: 4 }, tag),
    );
  const [back, forth] = beam.ends.map(capital);
  const ends = [label(axis.x(0) + 16, 15, `← ${back}`, "start"), label(axis.x(beam.length) - 16, 15, `${forth} →`, "end")];
  return [lines.length ? 30 : 20, lines.map(bubble), ends];
}

// The beam as it is, with what a plan makes of its openings.
function planDrawing(beam, plan) {
  const scale = Math.min((SHEET.width - 20) / beam.length, 90 / beam.depth);
  const height = beam.depth * scale + 26;
  const view = new View(scale, (SHEET.width - beam.length * scale) / 2, 20 + (beam.depth * scale) / 2);
  const change = ({ number, at, flats }) => [
    label(view.x(beam.openings[number].at[1]), 14, number + 1, "middle", "numeral"),
    at ? view.ring("remedy", outlineAt(at)) : view.ring("remedy.closed", outlineAt(beam.openings[number].at)),
    flats.map((flat) => view.ring("remedy.new-flat", flat)),
  ];
  return picture("proposal", SHEET.width, height, "The plan, to scale", web(beam, view), plan.changes.map(change));
}

function beamBand(beam, supports, scale, left) {
  const slab = beam.design?.slab;
  const half = beam.depth / 2;
  const top = 24 + (slab?.depth ?? 0) * scale;
  const bottom = top + beam.depth * scale;
  const view = new View(scale, left, top + half * scale);
  const failing = beam.openings.filter((opening) => opening.remedies?.length);
  let clear = -Infinity;
  const number = (opening, i) => {
    const x = view.x(opening.at[1]);
    if (x < clear) return null;
    const marked = MARKS[opening.status];
    clear = x + (marked ? 34 : 22);
    if (!marked) return label(x, 17, i + 1, "middle", "numeral");
    return svg(`g.${opening.status}`, label(x - 3, 17, i + 1, "end", "numeral"), planMark(opening.status, [x + 7, 13]));
  };
  const support = ([x, fixed]) =>
    path("support", fixed ? `M${view.x(x) - 3},${top - 6}h6V${bottom + 12}h-6z` : `M${view.x(x)},${bottom}l7,12h-14z`);
  return [
    bottom + 16,
    slab && view.box("slab", 0, half, beam.length, half + slab.depth),
    web(beam, view),
    failing.length <= 3 && failing.map(({ remedies }) => remedyShapes(remedies[0], view)),
    beam.openings.map(number),
    supports.map(support),
  ];
}

function dimensionBand(beam, axis) {
  const end = axis.x(beam.length);
  let clear = axis.x(0) + 26;
  const centres = beam.openings.map(({ at: [, x] }) => {
    const fits = axis.x(x) >= clear && axis.x(x) <= end - 36;
    if (fits) clear = axis.x(x) + 36;
    return [path("rule", `M${axis.x(x)},0v8`), fits && label(axis.x(x), 21, alongBeam(x))];
  });
  const ends = [label(axis.x(0), 21, "0"), label(end, 21, alongBeam(beam.length))];
  return [30, bandName(`x, ${unitName("m")}`, 14), path("rule", `M${axis.x(0)},0v8m0,-4H${end}m0,-4v8`), ends, centres];
}

const bandName = (text, y) => label(0, y, text, "start", "band");

function zoneBand(name, zones, beam, axis) {
  const bars = zones.ranges.map(([from, to]) =>
    svg("rect.zone", { x: axis.x(from) - 1, y: 3, width: (to - from) * axis.scale + 2, height: 9 }),
  );
  return [18, bandName(name, 12), path("rule.faint", `M${axis.x(0)},7.5H${axis.x(beam.length)}`), bars];
}

// The line loads of one case added up, and its point loads.
function loadBand(name, loads, axis, start, end) {
  const lines = loads
    .filter((load) => load.kind === "udl")
    .map((load) => [load.x_mm ?? start, load.end_mm ?? end, load.value, load.end_value ?? load.value]);
  const breaks = [...new Set(lines.flatMap(([from, to]) => [from, to]))].sort((a, b) => a - b);
  const total = (x, inside) =>
    lines.reduce((sum, [a, b, p, q]) => (a < inside && inside < b ? sum + p + ((q - p) * (x - a)) / (b - a) : sum), 0);
  const profile = breaks.slice(1).flatMap((to, i) => [breaks[i], to].map((x) => [x, total(x, (breaks[i] + to) / 2)]));
  const peak = profile.reduce((most, [, value]) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  const points = grouped(
    loads.filter((load) => load.kind === "point"),
    (load) => Math.round(load.x_mm),
  );
  const base = points.size ? 42 : 28;
  const outline = profile.map(([x, value]) => `L${axis.x(x)},${base - Math.abs((12 * value) / (peak || 1))}`).join("");
  const even = profile.every(([, value]) => Math.abs(value - peak) < 1e-3);
  let clear = -Infinity;
  const arrows = [...points]
    .sort(([a], [b]) => a - b)
    .map(([x, here]) => {
      const force = here.reduce((sum, load) => sum + load.value, 0);
      const [tail, tip, barb] = force < 0 ? [base, 16, 6] : [16, base, -6];
      const fits = axis.x(x) > clear;
      if (fits) clear = axis.x(x) + 56;
      const arrow = path("arrow", `M${axis.x(x)},${tail}V${tip}m-3,${barb}l3,${-barb}l3,${barb}`);
      return [arrow, fits && label(axis.x(x), 13, amount(force, "kN", 3))];
    });
  return [
    base + 2,
    bandName(name, base - 2),
    peak !== 0 && path("load", `M${axis.x(breaks[0])},${base}${outline}V${base}z`),
    peak !== 0 && label(axis.x(breaks[0]) + 4, base - 15, `${even ? "" : "up to "}${amount(peak, "kN/m", 3)}`, "start"),
    arrows,
  ];
}

// `down` is 1 to draw positive values below the line, as sagging moments are. `largest` is exact; the lines are sampled.
function diagramBand(beam, axis, [name, unit], [lows, highs], down, largest) {
  const { x } = beam.envelope;
  const [low, high] = [Math.min(least(lows), 0), Math.max(greatest(highs), 0)];
  const [height, pad] = [64, 17];
  const size = height / (high - low || 1);
  const y = (value) => pad + (down > 0 ? value - low : high - value) * size;
  const area = (values, clamp) =>
    path(
      "diagram",
      `M${axis.x(x[0])},${y(0)}${values.map((v, i) => `L${axis.x(x[i])},${y(clamp(v, 0))}`).join("")}V${y(0)}z`,
    );
  const extreme = (values, value) => {
    if (Math.abs(value) < 0.01 * (high - low) || !value) return null;
    const exact = Math.abs(value) >= 0.999999 * Math.max(high, -low) ? Math.sign(value) * largest : value;
    const peak = values.flatMap((v, i) => (Math.abs(v - value) < 1e-4 * Math.abs(value) ? [x[i]] : []));
    return label(
      axis.x(peak[peak.length >> 1]),
      y(value) + (value * down > 0 ? 13 : -4),
      numberIn(exact, unit),
      "middle",
      "peak",
    );
  };
  const stripes = beam.openings.map(({ at: [, centre], length }) =>
    svg("rect.stripe", { x: axis.x(centre - length / 2), width: length * axis.scale, y: pad, height }),
  );
  const names = [bandName(name, pad + height / 2 - 2), label(0, pad + height / 2 + 12, unitName(unit), "start")];
  return [
    height + 2 * pad,
    names,
    stripes,
    area(highs, Math.max),
    area(lows, Math.min),
    extreme(highs, high),
    extreme(lows, low),
  ];
}

// An opening from near by, with a remedy.
function closeUp(beam, opening, remedy) {
  const [width, height] = [320, 130];
  const centres = [opening.at[1], remedy.at[1]];
  const field = Math.abs(centres[1] - centres[0]) + 1.2 * opening.length + 600;
  const scale = Math.min(width / field, (height - 16) / beam.depth);
  const view = new View(scale, width / 2 - ((centres[0] + centres[1]) / 2) * scale, height / 2);
  return picture("close-up", width, height, remedy.text, web(beam, view, [opening]), remedyShapes(remedy, view));
}

function sectionDrawing(section) {
  const { depth_mm: depth, top_width_mm: upper, bottom_width_mm: lower } = section;
  const view = new View(Math.min(120 / depth, 80 / Math.max(upper, lower)), 45, 65);
  const [top, bottom] = [depth / 2 - section.top_thickness_mm, section.bottom_thickness_mm - depth / 2];
  const [above, below] = [section.web_thickness_mm / 2, section.bottom_web_thickness_mm / 2];
  const side = [
    [upper / 2, depth / 2],
    [upper / 2, top],
    [above, top],
    [above, 0],
    [below, 0],
    [below, bottom],
    [lower / 2, bottom],
    [lower / 2, -depth / 2],
  ];
  return picture(
    "section",
    90,
    130,
    "The section",
    view.ring("flange", [...side, ...side.map(([x, z]) => [-x, z]).reverse()]),
  );
}

// Only what this beam's elevation shows.
function drawingKey(beam) {
  const { openings } = beam;
  const remedied = openings.filter((opening) => opening.remedies?.length).length;
  const entries = [
    ["hole", "Opening", beam.holes.length],
    ["edge.proposed", "Proposed opening", openings.some((opening) => opening.proposed)],
    ["service", "Service", beam.services.length],
    ["flat", "Stiffener", openings.some((opening) => opening.flats)],
    ["remedy", "First remedy", remedied && remedied <= 3],
    ["zone", "Where the centre may lie", beam.zones.length || openings.some((opening) => opening.moves?.ranges.length)],
  ];
  const sample = (kind) =>
    svg("svg.drawing", { width: 22, height: 12 }, svg(`rect.${kind}`, { x: 1, y: 1, width: 20, height: 10 }));
  const marks = Object.keys(MARKS).filter((status) => openings.some((opening) => opening.status === status));
  return html(
    "p.key",
    entries.map(([kind, text, present]) => Boolean(present) && html("span", sample(kind), text)),
    marks.map((status) => badge(status)),
    beam.envelope && html("span", "Diagrams are design envelopes, with sagging drawn below the line."),
  );
}
