// A beam's shell analysis: its figures, the deformed beam, the buckling mode, and the load against deflection.

// From pale to dark, so that it reads in grey too.
const SHADES = ["#f1f4f8", "#fde9a8", "#fbc66b", "#f59a48", "#e5683a", "#c43a35", "#8f1d3c", "#4f0f3a"];
const floored = (factor) => (Math.floor(factor * 100 + 1e-6) / 100).toFixed(2);

function shellCard(shell) {
  const [worst] = shell.analyses;
  const rows = shell.analyses.map((one) => [
    one.combination,
    floored(one.critical_load_factor),
    floored(one.peak_load_factor),
    html("b", floored(one.load_factor)),
    `${capital(one.mode)}, near x = ${distanceText(one.x_mm)}`,
    [`${one.elements} elements${one.half_model ? ", half the beam" : ""}`, html("small", one.deck)],
  ]);
  const percent = (strain) => `${plain(strain * 100, 2)} %`;
  const strain = greatest(shell.strain.faces.map(([value]) => value));
  const reach = ({ start, end }) => `from x = ${alongBeam(start)} to ${distanceText(end)}`;
  return html(
    "section.card.shell",
    html("h2", "Shell analysis"),
    simpleTable(["Under", ">Elastic buckling", ">Peak", ">Load factor", "Failure", "Model"], rows),
    html(
      "p.foot",
      `Each is a multiple of the design loads. The load factor is the greatest within ${percent(shell.strainLimit)} `,
      `plastic strain, over the partial factor. It clears a rule only from ${shell.margin}.`,
    ),
    meshFigure(
      shell.strain,
      strain,
      percent,
      `Plastic strain at the peak load, ${reach(shell.strain)}. Movement is × ${plain(shell.strain.magnified, 2)}.`,
    ),
    meshFigure(shell.buckling, 1, (share) => plain(share, 2), `The lowest buckling mode, ${reach(shell.buckling)}.`),
    curveFigure(worst, shell.margin),
  );
}

function meshFigure({ faces, height }, most, label, caption) {
  const shade = (value) => SHADES[Math.min(Math.ceil((value / (most || 1)) * (SHADES.length - 1) - 0.1), SHADES.length - 1)];
  const swatch = (fill, i) => svg("rect", { x: 400 + 25 * i, y: height + 16, width: 25, height: 12, fill });
  const text = (x, anchor, words) => svg("text", { x, y: height + 27, "text-anchor": anchor, "font-size": 15 }, words);
  return html(
    "figure",
    svg(
      "svg",
      { viewBox: `-4 -4 1008 ${height + 38}`, role: "img", "aria-label": caption },
      svg(
        "g",
        { stroke: "#3c4654", "stroke-width": 0.35, "stroke-linejoin": "round" },
        faces.map(([value, ...points]) => svg("polygon", { points: points.join(" "), fill: shade(value) })),
      ),
      SHADES.map(swatch),
      svg("g", { fill: "currentColor" }, text(392, "end", "0"), text(608, "start", label(most))),
    ),
    html("figcaption.foot", caption),
  );
}

function curveFigure({ curve, load_factor }, margin) {
  const widest = 1.05 * greatest(curve.map((point) => point.deflection_mm));
  const highest = 1.08 * greatest([margin, ...curve.map((point) => point.load_factor)]);
  const [across, up] = [(sag) => 50 + (400 * sag) / widest, (factor) => 210 - (200 * factor) / highest];
  const text = (x, y, anchor, words) => svg("text", { x, y, "text-anchor": anchor }, words);
  const level = (factor, name) => [
    svg("path", { d: `M50,${up(factor)}H450`, stroke: "#8792a2", "stroke-dasharray": "4 3" }),
    text(456, up(factor) + 4, "start", name),
    text(44, up(factor) + 4, "end", plain(factor)),
  ];
  const points = curve.map((point) => [across(point.deflection_mm), up(point.load_factor)]);
  const last = curve.at(-1).deflection_mm;
  const caption = `The multiple of the design loads against the largest deflection. The load factor is ${floored(load_factor)}.`;
  return html(
    "figure.curve",
    svg(
      "svg",
      { viewBox: "0 0 560 235", role: "img", "aria-label": caption, "font-size": 12, fill: "currentColor" },
      svg("path", { d: "M50,6V210H450", fill: "none", stroke: "currentColor" }),
      level(1, "Design loads"),
      highest < 4 && level(margin, "Clears a rule"),
      svg("polyline", { points: points.join(" "), fill: "none", stroke: SHADES[5], "stroke-width": 2 }),
      points.map(([cx, cy]) => svg("circle", { cx, cy, r: 2.5, fill: SHADES[5] })),
      text(50, 226, "middle", "0"),
      text(across(last), 226, "middle", amount(last, "mm", 3)),
    ),
    html("figcaption.foot", caption),
  );
}
