// The chosen beam to scale, on which holes and services can be dragged. The steel is drawn by the report's code.

import { dimensionBand, greatest, gridBand, html, index, label, least, MARKS, outlineAt, planMark } from "./report.js";
import { put, SHEET, svg, View, web } from "./report.js";
import { axesOf } from "./shapes.js";
import { pick, shownRanges, store, watch } from "./store.js";
import { bandKey, bandReading, finishDrag, isAnswered, isJudged, setTrial } from "./trial.js";
import { ARROWS, follow, snapped } from "./widgets.js";

/** @import { Hole, OpenBeam } from "./types.js" */

const MARGIN = { left: 56, right: 26, top: 52 };
const DEEPEST = 96; // Pixels, unless it is magnified.
const SMALLEST_HOLE = 50;

const canvas = svg("svg.drawing", { role: "group", tabindex: 0 });
export const elevationNode = html("div.elevation-frame", canvas);
let view = new View(1, 0, 0);
let magnified = 1;

export function magnify() {
  magnified = magnified >= 4 ? 1 : magnified * 2;
  draw();
  const x = store.trial?.hole?.x ?? store.penetration?.x ?? (store.open?.beam.length ?? 0) / 2;
  elevationNode.scrollLeft = view.x(x) - elevationNode.clientWidth / 2;
  return magnified;
}

export const focusElevation = () => canvas.focus();

/** It is drawn at once, or the last beam would stay under this one's name. */
export function showElevation(isShown) {
  elevationNode.hidden = !isShown;
  draw();
}

function draw() {
  const { open, trial, outcome } = store;
  if (!open || !elevationNode.clientWidth) return;
  const { beam } = open;
  const room = elevationNode.clientWidth - MARGIN.left - MARGIN.right;
  const scale = Math.min(Math.min(room / beam.length, DEEPEST / beam.depth) * magnified, (2 * DEEPEST) / beam.depth);
  const width = Math.max(room, beam.length * scale) + MARGIN.left + MARGIN.right;
  const bottom = MARGIN.top + beam.depth * scale;
  view = new View(scale, MARGIN.left + Math.max(room - beam.length * scale, 0) / 2, (MARGIN.top + bottom) / 2);
  const tried = outcome?.beams.find((one) => one.beam === beam.row.place);
  const band = ([, ...parts], y) => svg("g", { transform: `translate(0,${y})` }, parts);
  const support = (at) => svg("path.support", { d: `M${least([view.x(at[0]), width - 7])},${bottom}l6,10h-12z` });
  const sheetWidth = SHEET.width;
  SHEET.width = width;
  put(
    canvas,
    beam.ends[0] && band(gridBand(beam, view), 0),
    web({ ...beam, services: [] }, view, tried ? [] : beam.openings),
    tried?.openings.map((one) => view.ring(`edge.${one.status}${one.proposed ? ".proposed" : ""}`, one.outline)),
    open.taken.map(takenShape),
    beam.design?.supports.map(support),
    openingGrips(open),
    serviceShapes(open),
    numbers(beam.row.place),
    zoneBand(beam, bottom + 14),
    band(dimensionBand(beam, view), bottom + 32),
    trial?.hole && trialShape(trial.hole, bottom + 28),
  );
  SHEET.width = sheetWidth;
  canvas.classList.toggle("unsure", Boolean(trial) && !isJudged());
  const keys = trial ? " Arrow keys move the trial, and with Shift they resize a hole." : "";
  const attributes = { width, height: bottom + 58, "aria-label": `Elevation of ${beam.row.name}.${keys}` };
  for (const [name, value] of Object.entries(attributes)) canvas.setAttribute(name, String(value));
}

// Cleats, bolts, and the web that other members need where they frame in.
function takenShape({ name, box: [start, bottom, end, top] }) {
  const { length, depth } = /** @type {OpenBeam} */ (store.open).beam;
  const shape = view.box("taken", greatest([start, 0]), greatest([bottom, -depth / 2]), least([end, length]), least([top, depth / 2]));
  return end > 0 && start < length && top > -depth / 2 && bottom < depth / 2 && put(shape, svg("title", `No hole here: ${name}`));
}

function numbers(place) {
  let clear = -Infinity;
  const own = index.app.penetrations.filter((one) => one.beam === place).sort((a, b) => a.x - b.x);
  return own.map((one) => {
    const [x, isChosen] = [view.x(one.x), one === store.penetration];
    if (x < clear && !isChosen) return null;
    clear = x + 48;
    const mark = !store.trial && MARKS[one.verdict] && planMark(one.verdict, [x + 10 + 4 * one.id.length, 40]);
    return svg(`g.${one.verdict}`, label(x, 44, one.id, "middle", isChosen ? "numeral.chosen" : "numeral"), mark);
  });
}

// Amber is drawn thinner and broken, so that the band reads without its colours.
function zoneBand(beam, y) {
  const ranges = shownRanges().get(beam.row.place);
  if (!ranges) return null;
  const isOld = store.trial?.hole && store.band?.of !== bandKey(store.trial);
  const fails = beam.openings.some((one) => one.status === "FAIL") && (store.trial?.hole?.instead ?? null) === null;
  const nowhere = fails ? "Nowhere, while one of its holes fails" : "Nowhere, at this size and level";
  const bar = ({ status, from, to }) => svg(`path.range.${status}`, { d: `M${view.x(from) - 1},${y + 6}H${view.x(to) + 1}` });
  return svg(
    isOld ? "g.zone-band.old" : "g.zone-band",
    label(0, y + 10, "May go", "start", "band"),
    svg("path.rule.faint", { d: `M${view.x(0)},${y + 6}H${view.x(beam.length)}` }),
    ranges.length ? ranges.map(bar) : label(view.x(beam.length / 2), y + 10, nowhere),
  );
}

/** @param {Hole} hole */
function trialShape({ round, x, z, length, height }, foot) {
  const [left, top, wide, high] = [view.x(x - length / 2), view.y(z + height / 2), length * view.scale, height * view.scale];
  const status = (!isAnswered() && bandReading()) || (store.outcome?.status ?? "NO_OPENINGS");
  return svg(
    `g.tried.${status}`,
    svg("path.plumb", { d: `M${view.x(x)},${top + high}V${foot}` }),
    svg("rect.tried-hole", { x: left, y: top, width: wide, height: high, rx: round ? high / 2 : 0, onpointerdown: (event) => dragHole(event) }),
    svg("rect.handle", { x: left + wide, y: top - 9, width: 9, height: 9, onpointerdown: resizeHole }, svg("title", "Drag to resize")),
  );
}

/** @param {OpenBeam} open */
function openingGrips({ beam, holes, canTry }) {
  return beam.openings.map((opening, number) => {
    const own = index.app.penetrations.find((one) => one.beam === beam.row.place && one.opening === number);
    const isFree = canTry && !opening.proposed;
    const grip = view.ring(isFree ? "grip.free" : "grip", outlineAt(opening.at), opening.size);
    grip.classList.toggle("vacated", store.trial?.hole?.instead === number);
    grip.classList.toggle("chosen", Boolean(own) && own === store.penetration && !store.trial);
    grip.addEventListener("pointerdown", (event) => {
      if (own) pick(beam.row, own);
      if (isFree) dragHole(event, { ...holes[number], instead: number });
    });
    return grip;
  });
}

/** @param {OpenBeam} open */
function serviceShapes({ beam, services }) {
  const move = store.trial?.move;
  const { along, up } = axesOf(beam.row);
  const [across, above] = [along, up].map((axis) => axis.reduce((sum, part, i) => sum + part * (move?.shift[i] ?? 0), 0));
  return beam.services.map(({ name, outline }, number) => {
    const isMoved = (store.outcome?.services ?? move?.services)?.includes(services[number]);
    const shape = view.ring("service.free", isMoved ? outline.map(([x, z]) => [x + across, z + above]) : outline, name);
    shape.addEventListener("pointerdown", (event) => {
      const own = index.app.penetrations.find((one) => one.beam === beam.row.place && one.services.includes(services[number]));
      pick(beam.row, own);
      const from = isMoved && move ? move : { services: [services[number]], shift: [0, 0, 0], title: name };
      drag(event, (x, z) => setTrial({ move: shifted(from, x, z) }, false));
    });
    return [isMoved && view.ring("service.vacated", outline), shape];
  });
}

function shifted(move, x, z) {
  const { along, up } = axesOf(/** @type {OpenBeam} */ (store.open).beam.row);
  const [across, above] = [x, z].map((distance) => snapped(distance, index.app.steps.shift));
  const shift = move.shift.map((part, i) => Math.round(100 * (part + along[i] * across + up[i] * above)) / 100);
  return { services: move.services, title: move.title, shift };
}

// It keeps to the axis that it starts along, as a pixel is many millimetres here.
function drag(down, moved, isLocked = true) {
  if (down.button) return;
  down.preventDefault();
  canvas.focus({ preventScroll: true });
  let isAlong;
  const step = (across, below) => {
    isAlong ??= Math.abs(across) >= Math.abs(below);
    moved(isLocked && !isAlong ? 0 : across / view.scale, isLocked && isAlong ? 0 : -below / view.scale);
  };
  follow(down, step, (wasDrag) => wasDrag && finishDrag());
}

/** Keeps the hole within the picture of the beam. @param {Hole} hole */
function tryHole(hole, done = false) {
  const { length, depth, row } = /** @type {OpenBeam} */ (store.open).beam;
  const within = (value, low, high) => least([greatest([value, low]), high]);
  const height = within(hole.height, SMALLEST_HOLE, depth);
  const long = hole.round ? height : within(hole.length, SMALLEST_HOLE, length);
  const [x, z] = [within(hole.x, long / 2, length - long / 2), within(hole.z, (height - depth) / 2, (depth - height) / 2)];
  setTrial({ beam: row.place, hole: { ...hole, x, z, height, length: long } }, done);
}

function dragHole(event, from = store.trial?.hole) {
  const { size, shift } = index.app.steps;
  if (!from) return;
  drag(event, (x, z) => tryHole({ ...from, x: x ? snapped(from.x + x, size) : from.x, z: z ? snapped(from.z + z, shift) : from.z }));
}

function resizeHole(event) {
  const from = /** @type {Hole} */ (store.trial?.hole);
  const grown = (size, by) => snapped(size + 2 * by, index.app.steps.size);
  const resize = (x, z) =>
    tryHole({ ...from, length: grown(from.length, x), height: grown(from.height, from.round ? (x + z) / 2 : z) });
  drag(event, resize, false);
}

// The middle of the longest stretch of free web.
function freePlace() {
  const { beam, holes, taken } = /** @type {OpenBeam} */ (store.open);
  const used = [...holes.map(({ x, length }) => [x - length / 2, x + length / 2]), ...taken.map(({ box }) => [box[0], box[2]])];
  let [reached, best] = [0, [0, 0]];
  for (const [start, end] of [...used.sort((a, b) => a[0] - b[0]), [beam.length, beam.length]]) {
    if (start - reached > best[1] - best[0]) best = [reached, start];
    reached = Math.max(reached, end);
  }
  return (best[0] + best[1]) / 2;
}

/** A round hole of under half the depth, as a place to start from. */
export function startHole(x = freePlace()) {
  const { size } = index.app.steps;
  const height = snapped(0.4 * (store.open?.beam.depth ?? 0), size);
  const last = store.trial?.hole ?? { round: true, length: height, height, z: 0 };
  if (store.open?.canTry) tryHole({ ...last, x: snapped(x, size) }, true);
}

canvas.addEventListener("dblclick", (event) =>
  startHole((event.clientX - canvas.getBoundingClientRect().left - view.x(0)) / view.scale),
);

canvas.addEventListener("keydown", (event) => {
  const [{ trial }, { size, shift }] = [store, index.app.steps];
  if (!trial || !ARROWS[event.key]) return;
  event.preventDefault();
  const [x, z] = ARROWS[event.key];
  if (trial.move) return setTrial({ move: shifted(trial.move, x * size, z * shift) });
  const { hole } = trial;
  const resized = { length: hole.length + x * size, height: hole.height + (hole.round ? x + z : z) * size };
  tryHole({ ...hole, ...(event.shiftKey ? resized : { x: hole.x + x * size, z: hole.z + z * shift }) }, true);
});

new ResizeObserver(() => requestAnimationFrame(draw)).observe(elevationNode);
watch(["trial", "outcome", "band", "zones"], draw);
