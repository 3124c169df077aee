// The plan of one storey, to pan and zoom. It is drawn afresh at each scale, so that marks and names keep their size.

const PLAN = { width: 600, height: 540, margin: 30, mostNames: 250, mostMarks: 600 };
const MARKS = { FAIL: "✕", REVIEW: "!", NOT_CHECKED: "?" };

class Plan {
  constructor() {
    const placed = grouped(index.beams, (row) => row.storey);
    const level = (rows) => rows.find((row) => row.ends)?.ends[2] ?? Infinity;
    this.storeys = new Map([...placed].sort(([, a], [, b]) => level(a) - level(b) || 0));
    this.picker = choice("Storey in the plan", [...this.storeys].map(storeyOption), () => this.open(this.picker.value));
    this.canvas = svg("svg.plan", { viewBox: `0 0 ${PLAN.width} ${PLAN.height}`, role: "img", tabindex: 0 });
    this.note = html("p.foot");
    const button = (text, label, onclick) => html("button", { "aria-label": label, title: label, onclick }, text);
    const zooms = [
      button("+", "Zoom in", () => this.zoom(1.6)),
      button("−", "Zoom out", () => this.zoom(1 / 1.6)),
      button("Fit", "Fit the storey", () => this.open(this.storey)),
    ];
    this.node = html("div.card.plan-card", html("div.tools", this.picker, zooms), this.canvas, planKey(), this.note);
    this.listen();
  }

  // `matching` are the rows that the table shows. The plan goes to the first one's storey if it has none of them.
  highlight(matching, filtered) {
    this.matching = filtered ? new Set(matching) : null;
    const first = matching[0] ?? index.beams[0];
    const stay = this.storey !== undefined && (!matching.length || matching.some((row) => row.storey === this.storey));
    if (stay) this.draw();
    else if (first) this.open(first.storey);
  }

  open(storey) {
    const all = this.storeys.get(storey);
    this.storey = this.picker.value = storey;
    this.rows = all.filter((row) => row.ends).sort((a, b) => a.severity - b.severity);
    const [xs, ys] = [0, 1].map((axis) => this.rows.flatMap((row) => [row.ends[axis], row.ends[axis + 3]]));
    const [west, east, south, north] = xs.length ? [least(xs), greatest(xs), least(ys), greatest(ys)] : [0, 0, 0, 0];
    const fit = (pixels, size) => (pixels - 2 * PLAN.margin) / Math.max(size, 1000);
    this.scale = Math.min(fit(PLAN.width, east - west), fit(PLAN.height - 16, north - south));
    this.centre = [(west + east) / 2, (south + north) / 2 - 8 / this.scale];
    const missing = all.length - this.rows.length;
    put(this.note, missing ? `Not drawn, being curved or unreadable: ${counted(missing, "beam")}.` : "");
    this.canvas.setAttribute(
      "aria-label",
      `Plan of ${storeyName(storey)}. Arrow keys pan. The table lists the same beams.`,
    );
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
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, [at.x - PLAN.width / 2, at.y - PLAN.height / 2]);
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
    const [cx, cy] = this.centre;
    const at = (x, y) => [PLAN.width / 2 + (x - cx) * this.scale, PLAN.height / 2 - (y - cy) * this.scale];
    const within = (a, b, size) => Math.max(a, b) > 0 && Math.min(a, b) < size;
    const seen = this.rows
      .map((row) => [row, ...at(row.ends[0], row.ends[1]), ...at(row.ends[3], row.ends[4])])
      .filter(([, x1, y1, x2, y2]) => within(x1, x2, PLAN.width) && within(y1, y2, PLAN.height));
    const detail = { names: seen.length <= PLAN.mostNames, marks: seen.length <= PLAN.mostMarks };
    this.canvas.classList.toggle("crowded", !detail.marks);
    put(
      this.canvas,
      seen.map((item) => this.member(detail, ...item)),
      scaleBar(this.scale),
    );
  }

  member(detail, row, x1, y1, x2, y2) {
    const length = Math.hypot(x2 - x1, y2 - y1);
    const gap = Math.min(3 / (length || 1), 0.1);
    const between = (share) => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
    const d = `M${between(gap)}L${between(1 - gap)}`;
    const angle = ((((Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI + 450.5) % 180) - 90.5).toFixed(1);
    const marked = detail.marks && MARKS[row.status];
    const named = detail.names && length > 6.5 * row.name.length + 8;
    const faded = this.matching && !this.matching.has(row) ? ".faded" : "";
    const told = [row.name, index.statuses[row.status], row.used === null ? "" : ratio(row.used)].filter(Boolean);
    return svg(
      `a.member.${row.status}${faded}`,
      { href: beamLink(row), tabindex: -1 },
      svg("title", told.join(", ")),
      detail.marks && svg("path.reach", { d }),
      svg("path.line", { d }),
      named &&
        svg("text.name", { transform: `translate(${between(0.5)}) rotate(${angle})`, y: marked ? -12 : -6 }, row.name),
      marked && planMark(row.status, between(0.5)),
    );
  }
}

function storeyOption([storey, rows]) {
  const problems = Object.keys(MARKS)
    .map((status) => [rows.filter((row) => row.status === status).length, index.statuses[status].toLowerCase()])
    .filter(([count]) => count);
  return [storey, [storeyName(storey), problems.map((pair) => pair.join(" ")).join(", ")].filter(Boolean).join(": ")];
}

function planMark(status, place) {
  return svg(
    "g.mark",
    { transform: `translate(${place})` },
    svg("circle", { r: 8 }),
    svg("text", { y: 4 }, MARKS[status]),
  );
}

function planKey() {
  const sample = (status) =>
    svg(
      "svg",
      { viewBox: "0 0 40 18", width: 40, height: 18, "aria-hidden": true },
      svg(`g.member.${status}`, svg("path.line", { d: "M1,9H39" }), MARKS[status] && planMark(status, [20, 9])),
    );
  return html(
    "p.key",
    [...SEVERITY].reverse().map((status) => html("span", sample(status), index.statuses[status])),
  );
}

function scaleBar(scale) {
  const decade = 10 ** Math.floor(Math.log10(110 / scale));
  const length = [5, 2, 1].map((step) => step * decade).find((size) => size * scale <= 110);
  const y = PLAN.height - 8;
  return svg(
    "g.scale",
    svg("path", { d: `M10,${y - 4}v4h${length * scale}v-4` }),
    svg("text", { x: 16 + length * scale, y }, `${plain(length / 1000)} m`),
  );
}
