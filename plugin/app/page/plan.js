// The report's plan, made to fill its pane, to pick beams and to drag runs.

import { greatest, index, least, Plan, put, svg } from "./report.js";
import { axesOf } from "./shapes.js";
import { pick, shownRanges, statusOf, store } from "./store.js";
import { finishDrag, setTrial } from "./trial.js";
import { ARROWS, follow, snapped } from "./widgets.js";

const MARGIN = 36;
const MOST_GRIPS = 1500;

const triedStatuses = () => String(store.outcome?.beams.map((one) => [one.beam, one.status]));

export class FloorPlan extends Plan {
  /** @param {HTMLElement} pane */
  constructor(pane) {
    super();
    this.pane = pane;
    this.isFitted = true;
    this.under = svg("g");
    this.over = svg("g");
    this.statuses = "";
    /** The first penetration of each service, by its GlobalId. */
    this.crossing = new Map();
    pane.append(this.canvas);
    new ResizeObserver(() => this.resized()).observe(pane);
    this.canvas.addEventListener("click", (event) => event.preventDefault());
    this.canvas.addEventListener("pointerdown", (event) => this.press(event));
    this.canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.canvas.addEventListener("keydown", (event) => this.keyed(event));
  }

  /** @param {import("./types.js").Floor} floor */
  show(floor, isNewModel) {
    this.isFitted ||= isNewModel;
    this.floor = floor;
    this.rows = floor.rows.filter((row) => row.ends).sort((a, b) => a.severity - b.severity);
    this.crossing = new Map(index.app.penetrations.flatMap((one) => one.services.map((id) => [id, one])));
    this.canvas.setAttribute("aria-label", `Plan of ${floor.name}. Arrow keys pan, and + and − zoom.`);
    this.resized();
  }

  resized() {
    if (!this.floor || !this.pane.clientWidth || !this.pane.clientHeight) return;
    [this.width, this.height] = [this.pane.clientWidth, this.pane.clientHeight];
    this.canvas.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    if (this.isFitted) this.fitTo(this.rows);
    this.draw();
  }

  fitTo(rows) {
    const [xs, ys] = [0, 1].map((axis) => rows.flatMap((row) => [row.ends[axis], row.ends[axis + 3]]));
    const [west, east, south, north] = xs.length ? [least(xs), greatest(xs), least(ys), greatest(ys)] : [0, 0, 0, 0];
    const fit = (pixels, size) => Math.max(pixels - 2 * MARGIN, MARGIN) / Math.max(size, 3000);
    this.scale = Math.min(fit(this.width, east - west), fit(this.height, north - south));
    this.centre = [(west + east) / 2, (south + north) / 2];
  }

  /** To the whole floor, or to one beam. */
  fit(row) {
    this.isFitted = !row?.ends;
    if (row?.ends) this.fitTo([row]);
    this.resized();
  }

  /** @param {number[]} point */
  at([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) * this.scale, this.height / 2 - (y - this.centre[1]) * this.scale];
  }

  /** Brings a beam into view, if it is not. */
  reveal({ ends }) {
    if (!ends || !this.scale || this.isFitted) return;
    const middle = [(ends[0] + ends[3]) / 2, (ends[1] + ends[4]) / 2];
    const [x, y] = this.at(middle);
    if (x < 0 || y < 0 || x > this.width || y > this.height) this.centre = middle;
  }

  member(detail, row, start, end) {
    const status = statusOf(row);
    const node = super.member(detail, status === row.status ? row : { ...row, status, accepted: false, questions: [] }, start, end);
    const isInTrial = store.outcome?.beams.some((tried) => tried.beam === row.place);
    node.dataset.place = row.place;
    node.classList.toggle("faded", Boolean(store.focus) && !store.focus?.beams.has(row.place) && row !== store.row && !isInTrial);
    if (row === store.row) node.prepend(svg("path.halo", { d: `M${start}L${end}` }));
    return node;
  }

  draw() {
    if (!this.floor || !this.scale || !store.version || this.floor !== store.floor) return;
    const footprints = this.floor.services.map((number) => index.footprints[number]);
    const wanted = store.focus?.services ?? new Set(store.penetration?.services);
    this.services = new Set(footprints.filter((one) => wanted.has(one.id)));
    super.draw();
    this.statuses = triedStatuses();
    this.canvas.insertBefore(this.under, this.canvas.querySelector("a.member"));
    this.canvas.append(this.over);
    this.drawTrial();
  }

  // Most steps of a drag change no beam's status, and to draw the whole floor again would hold up their verdicts.
  followTrial() {
    if (this.statuses !== triedStatuses()) this.drawSoon();
    else this.drawTrial();
  }

  drawTrial() {
    if (!this.floor || !this.scale || this.floor !== store.floor) return;
    const footprints = this.floor.services.map((number) => index.footprints[number]);
    const move = store.trial?.move;
    const moving = new Set(store.outcome?.services ?? move?.services);
    const shape = (kind, { id, name, outline }, shift = [0, 0]) => {
      const points = outline.map(([x, y]) => this.at([x + shift[0], y + shift[1]])).join(" ");
      return svg(`polygon.${kind}`, { points, "data-service": id }, svg("title", name));
    };
    const grips = footprints.filter((one) => this.crossing.has(one.id));
    put(this.under, grips.length <= MOST_GRIPS && grips.map((one) => shape("run-grip", one)), this.zoneLines());
    const moved = footprints.filter((one) => moving.has(one.id));
    put(this.over, moved.map((one) => shape("run-tried", one, move?.shift)), this.spot());
  }

  // The band of a trial lies beside its beam, so that the status of that still shows.
  zoneLines() {
    return [...shownRanges()].map(([place, ranges]) => {
      const row = index.beams[place];
      if (row.floor !== this.floor || !row.ends) return null;
      const { point, across } = axesOf(row);
      const beside = (x) => this.at(point(x, 0).map((part, i) => part + (store.zones ? 0 : (7 * across[i]) / this.scale)));
      return ranges.map(({ status, from, to }) => svg(`path.range.${status}`, { d: `M${beside(from - 12)}L${beside(to + 12)}` }));
    });
  }

  spot() {
    const [x, { row }] = [store.trial?.hole?.x ?? store.penetration?.x, store];
    if (x === undefined || !row?.ends || row.floor !== this.floor) return null;
    const [cx, cy] = this.at(axesOf(row).point(x, 0));
    return svg("circle.spot", { cx, cy, r: 10 });
  }

  press(event) {
    if (event.button) return;
    event.preventDefault();
    this.canvas.focus({ preventScroll: true });
    const { place, service } = event.target.closest("[data-place], [data-service]")?.dataset ?? {};
    if (service) return this.dragRun(event, service);
    const [x, y] = this.centre;
    const pan = (across, below) => {
      [this.centre, this.isFitted] = [[x - across / this.scale, y + below / this.scale], false];
      this.drawSoon();
    };
    follow(event, pan, (wasDrag) => wasDrag || (place && pick(index.beams[place])));
  }

  // A run moves square to its longest side.
  dragRun(event, id) {
    const own = this.crossing.get(id);
    const move = store.trial?.move;
    const from = move && (store.outcome?.services ?? move.services).includes(id) ? move : null;
    const { name, outline } = index.footprints.find((one) => one.id === id) ?? { name: "", outline: [] };
    const sides = outline.slice(1).map(([x, y], i) => [x - outline[i][0], y - outline[i][1]]);
    const [x, y] = sides.reduce((a, b) => (Math.hypot(...b) > Math.hypot(...a) ? b : a), [1, 0]);
    const way = [-y, x, 0].map((part) => part / Math.hypot(x, y));
    const choose = () => own && !(from && store.row) && pick(index.beams[own.beam], own);
    const moved = (across, below) => {
      const distance = snapped((across * way[0] - below * way[1]) / this.scale, index.app.steps.size);
      const shift = way.map((part, i) => Math.round(100 * ((from?.shift[i] ?? 0) + part * distance)) / 100);
      setTrial({ move: { services: from?.services ?? [id], title: from?.title ?? name, shift } }, false);
    };
    // The beam opens only afterwards, as that changes the size of the plan.
    follow(event, moved, (wasDrag) => {
      if (wasDrag) finishDrag();
      choose();
    });
  }

  wheel(event) {
    event.preventDefault();
    const { left, top } = this.canvas.getBoundingClientRect();
    this.isFitted = false;
    this.zoom(Math.exp(-event.deltaY / 500), [event.clientX - left - this.width / 2, event.clientY - top - this.height / 2]);
  }

  keyed(event) {
    const [arrow, factor] = [ARROWS[event.key], { "+": 1.4, "=": 1.4, "-": 1 / 1.4 }[event.key]];
    if ((!arrow && !factor) || event.ctrlKey) return;
    event.preventDefault();
    this.isFitted = false;
    if (arrow) this.pan(-60 * arrow[0], 60 * arrow[1]);
    else this.zoom(factor);
  }
}
