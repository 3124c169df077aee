// The plan of one floor, to pan and zoom. It is drawn afresh at each scale, so that marks and names keep their size.

const PLAN = { width: 600, tallest: 540, margin: 40, foot: 22, mostNames: 250, mostMarks: 600, mostFullCuts: 6 };
const MARKS = { FAIL: "✕", REVIEW: "!", NOT_CHECKED: "?" };

class Plan {
  constructor() {
    this.width = PLAN.width;
    this.picker = choice("Storey in the plan", index.floors.map(floorOption), () =>
      this.open(index.floors[this.picker.value]),
    );
    this.canvas = svg("svg.plan", { role: "img", tabindex: 0 });
    [this.key, this.note] = [html("p.key"), html("p.foot")];
    const button = (text, label, onclick) => html("button", { "aria-label": label, title: label, onclick }, text);
    const zooms = [
      button("+", "Zoom in", () => this.zoom(1.6)),
      button("−", "Zoom out", () => this.zoom(1 / 1.6)),
      button("Fit", "Fit the storey", () => this.open(this.floor)),
    ];
    this.node = html("div.card.plan-card", html("div.tools", this.picker, zooms), this.canvas, this.key, this.note);
  }

  // `matching` are the rows that the table shows. The plan goes to the first one's floor if it has none of them.
  // With a `question`, the beams that wait on it carry its number. `services` is a set of those to pick out.
  highlight(matching, filtered, question, services) {
    this.services = services;
    this.matching = filtered ? new Set(matching) : null;
    this.question = question;
    const first = matching[0] ?? index.beams[0];
    const stay = this.floor && (!matching.length || matching.some((row) => row.floor === this.floor));
    const hasOne = (floor) => floor?.services.some((number) => services.has(index.footprints[number]));
    // A service that crosses no beam is shown all the same.
    const elsewhere = !matching.length && services?.size && !hasOne(this.floor) && index.floors.find(hasOne);
    if (elsewhere) this.open(elsewhere);
    else if (stay) this.draw();
    else if (first) this.open(first.floor);
  }

  resize(width) {
    this.width = width;
    if (this.floor) this.open(this.floor);
  }

  open(floor) {
    this.floor = floor;
    this.picker.value = index.floors.indexOf(floor);
    this.rows = floor.rows.filter((row) => row.ends).sort((a, b) => a.severity - b.severity);
    const [xs, ys] = [0, 1].map((axis) => this.rows.flatMap((row) => [row.ends[axis], row.ends[axis + 3]]));
    const [west, east, south, north] = xs.length ? [least(xs), greatest(xs), least(ys), greatest(ys)] : [0, 0, 0, 0];
    const fit = (pixels, size) => (pixels - 2 * PLAN.margin) / Math.max(size, 1000);
    this.scale = Math.min(fit(this.width, east - west), fit(PLAN.tallest - PLAN.foot, north - south));
    this.height = Math.max(Math.round((north - south) * this.scale) + 2 * PLAN.margin + PLAN.foot, 0.6 * this.width);
    this.centre = [(west + east) / 2, (south + north) / 2 - PLAN.foot / 2 / this.scale];
    const missing = floor.rows.length - this.rows.length;
    put(this.note, missing ? `Not drawn, being curved or unreadable: ${counted(missing, "beam")}.` : "");
    put(this.key, planKey(floor));
    this.canvas.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    this.canvas.setAttribute("aria-label", `Plan of ${floor.name}. Arrow keys pan. The table lists the same beams.`);
    this.draw();
  }

  zoom(factor, [x, y] = [0, 0]) {
    const shift = (1 - 1 / factor) / this.scale;
    this.centre = [this.centre[0] + x * shift, this.centre[1] - y * shift];
    this.scale *= factor;
    this.drawSoon();
  }

  pan(x, y) {
    this.centre = [this.centre[0] - x / this.scale, this.centre[1] + y / this.scale];
    this.drawSoon();
  }

  listen() {
    const { canvas } = this;
    const pixel = () => 1 / canvas.getScreenCTM().a;
    let dragged = 0;
    canvas.addEventListener("pointerdown", () => (dragged = 0));
    // On a narrow screen the picture is drawn smaller, and not shrunk, so that its words can still be read.
    new ResizeObserver(([{ contentRect }]) => {
      const width = Math.min(Math.round(contentRect.width), PLAN.width);
      if (width && width !== this.width) requestAnimationFrame(() => this.resize(width));
    }).observe(canvas);
    canvas.addEventListener("pointermove", (event) => {
      if (!(event.buttons & 1)) return;
      dragged += Math.hypot(event.movementX, event.movementY);
      if (dragged > 4) this.pan(event.movementX * pixel(), event.movementY * pixel());
    });
    canvas.addEventListener("click", (event) => dragged > 4 && event.preventDefault());
    canvas.addEventListener("dragstart", (event) => event.preventDefault());
    const wheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(canvas.getScreenCTM().inverse());
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, [at.x - this.width / 2, at.y - this.height / 2]);
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
      if (!step) return;
      event.preventDefault();
      this.pan(...step);
    });
  }

  drawSoon() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { width, height, scale, centre, floor } = this;
    const at = ([x, y]) => [width / 2 + (x - centre[0]) * scale, height / 2 - (y - centre[1]) * scale];
    const view = { width, height, scale, at };
    const seen = this.rows
      .map((row) => [row, at(row.ends), at(row.ends.slice(3))])
      .filter(([, ...ends]) => isSeen(view, ends));
    const detail = { names: seen.length <= PLAN.mostNames, marks: seen.length <= PLAN.mostMarks, spots: [], labels: [] };
    const [lines, bubbles] = gridLayer(view);
    this.canvas.classList.toggle("crowded", !detail.marks);
    put(
      this.canvas,
      lines,
      detail.marks && bayLayer(view, floor),
      serviceLayer(view, floor, this.services),
      seen.map(([row, start, end]) => this.member(detail, row, start, end)),
      bubbles,
      scaleBar(view),
      northArrow(view),
    );
    dropCrowdedNames(detail);
  }

  member(detail, row, [x1, y1], [x2, y2]) {
    const length = Math.hypot(x2 - x1, y2 - y1);
    const gap = Math.min(3 / (length || 1), 0.1);
    const between = (share) => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
    const d = `M${between(gap)}L${between(1 - gap)}`;
    const angle = ((((Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI + 450.5) % 180) - 90.5).toFixed(1);
    const along = (share) => `translate(${between(share)}) rotate(${angle})`;
    const marked = detail.marks && MARKS[row.status];
    const name = row.mark.split(":").at(-1); // Revit's id alone, without the type.
    const named = detail.names && length > 6.5 * name.length + 8;
    const faded = this.matching && !this.matching.has(row) ? ".faded" : "";
    const told = [row.name, index.statuses[row.status], row.used === null ? "" : ratio(row.used)].filter(Boolean);
    const cut = ([share, size, proposed]) => {
      const slim = !proposed && row.cuts.length > PLAN.mostFullCuts;
      const [width, height] = slim ? [size * length, 2] : [Math.max(size * length, 6), 6];
      const box = { transform: along(share), x: -width / 2, y: -height / 2, width, height, rx: height / 2 };
      return svg(proposed ? "rect.cut.proposed" : slim ? "rect.cut.slim" : "rect.cut", box);
    };
    // The mark keeps off the openings, where it can.
    const isClear = (share) => row.cuts.every(([middle, size]) => (Math.abs(middle - share) - size / 2) * length > 11);
    const place = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].find(isClear) ?? 0.5;
    const question = row.questions.includes(this.question) ? this.question : row.questions[0];
    const sign = row.accepted ? "A" : question === undefined ? undefined : question + 1;
    const [share, above] = marked ? [place, 11] : [0.5, 6];
    const label = named && svg("text.name", { transform: along(share), y: -above }, name);
    if (label) detail.labels.push([label, nameBox(between(share), angle, name, above)]);
    if (marked) detail.spots.push([...between(place), 6, 6]);
    return svg(
      `a.member.${row.accepted ? "ACCEPTED" : row.status}${faded}`,
      { href: beamLink(row), tabindex: -1 },
      svg("title", told.join(", ")),
      detail.marks && svg("path.reach", { d }),
      svg("path.line", { d }),
      detail.marks && length > 3 * row.cuts.length + 8 && row.cuts.map(cut),
      label,
      marked && planMark(row.status, between(place), sign),
    );
  }
}

// Its centre, and half its width and height.
function nameBox([x, y], angle, name, above) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((angle * Math.PI) / 180));
  const [long, high] = [3.3 * name.length, 5];
  const reach = (a, b) => Math.abs(a * long) + Math.abs(b * high);
  return [x + sin * (above + high), y - cos * (above + high), reach(cos, sin), reach(sin, cos)];
}

// A name that a mark or another name would cover is left out, until there is room. The worst beams keep theirs.
function dropCrowdedNames({ spots, labels }) {
  for (const [label, [x, y, wide, high]] of labels.reverse()) {
    if (spots.some(([a, b, w, h]) => Math.abs(a - x) < w + wide && Math.abs(b - y) < h + high)) label.remove();
    else spots.push([x, y, wide, high]);
  }
}

function floorOption({ name, rows }, place) {
  const problems = Object.keys(MARKS)
    .map((status) => [rows.filter((row) => row.status === status).length, index.statuses[status].toLowerCase()])
    .filter(([count]) => count);
  return [place, [name, problems.map((pair) => pair.join(" ")).join(", ")].filter(Boolean).join(": ")];
}

function planMark(status, place, sign = MARKS[status]) {
  return svg("g.mark", { transform: `translate(${place})` }, svg("circle", { r: 8 }), svg("text", { y: 4 }, sign));
}
