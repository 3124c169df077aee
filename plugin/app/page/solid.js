// The model in 3D: one storey solid and the rest as ghosts. It is drawn only when something has changed.

import { html, index, MARKS, planMark, put, svg, unpacking } from "./report.js";
import { Refusal, request } from "./server.js";
import { addBeam, addProposals, addSleeve, addTrialHole, axesOf } from "./shapes.js";
import { pick, shownRanges, statusOf, store } from "./store.js";
import * as three from "./vendor/three.js";
import { follow } from "./widgets.js";

/** @import { Floor, Row } from "./types.js" */
/** @typedef {{ owner: number | string | null, bottom: number, top: number, corners: Float32Array }} Part */
/** @typedef {{ owner: number | string | null, end: number, colour?: string }} Span */

const COLOURS = { steel: "#c3cad3", service: "#7fb0ea", chosen: "#1a5fb8", wanted: "#7a35b8", ghost: "#b9c2cd" };
const REACH = { below: 1200, above: 500 }; // How far from a floor's beams its services and columns may be.
const MOST_MARKS = 120;

const lit = (options) => new three.MeshLambertMaterial({ side: three.DoubleSide, flatShading: true, ...options });
const glass = (color, opacity) => new three.MeshBasicMaterial({ color, opacity, side: three.DoubleSide, transparent: true, depthWrite: false });
const MATERIALS = {
  painted: lit({ vertexColors: true }),
  wanted: lit({ color: COLOURS.wanted }),
  halo: glass(COLOURS.chosen, 0.35),
  ghost: new three.LineBasicMaterial({ color: COLOURS.ghost, transparent: true, opacity: 0.55 }),
};

/** @type {Map<string, string>} */
const statusColours = new Map();

// The style sheet has them.
function statusColour(status) {
  if (!statusColours.has(status)) {
    const probe = document.body.appendChild(html("i", { class: status, style: "color: var(--status)" }));
    statusColours.set(status, getComputedStyle(probe).color);
    probe.remove();
  }
  return statusColours.get(status);
}

const geometryOf = (corners) =>
  new three.BufferGeometry().setAttribute("position", new three.BufferAttribute(Float32Array.from(corners), 3));
const vector = (point) => new three.Vector3(...point.map((part, i) => part - index.app.origin[i]));
const endsOf = (rows) => rows.flatMap(({ ends }) => (ends ? [vector(ends.slice(0, 3)), vector(ends.slice(3))] : []));

function emptied(group) {
  for (const child of group.children) child.geometry?.dispose();
  return group.clear();
}

export class Solid {
  /** Throws where there is no WebGL. @param {HTMLElement} pane */
  constructor(pane) {
    this.pane = pane;
    this.renderer = new three.WebGLRenderer({ antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    const canvas = this.renderer.domElement;
    canvas.tabIndex = 0;
    canvas.ariaLabel = "The model in 3D. Arrow keys pan, and with Shift they turn it.";
    this.marks = svg("svg.marks", { "aria-hidden": true });
    this.note = html("small.pane-note");
    pane.append(canvas, this.marks, this.note);

    this.camera = new three.PerspectiveCamera(30);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(-0.55, -1, 0.62);
    this.controls = new three.OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.listenToKeyEvents(canvas);
    this.controls.addEventListener("change", () => this.drawSoon());

    const [sky, sun] = [new three.HemisphereLight("#fff", "#99a", 2), new three.DirectionalLight("#fff", 1.3)];
    sky.position.set(0, 0, 1);
    sun.position.set(-1, -2, 2.5);
    this.model = new three.Group();
    this.overlay = new three.Group();
    this.scene = new three.Scene().add(sky, sun, this.model, this.overlay);

    /** @type {Part[]} */
    this.parts = [];
    /** @type {Span[]} */
    this.spans = [];
    /** @type {Row[]} */
    this.rows = [];
    this.body = new three.Mesh();
    this.key = "";
    this.frame = 0;
    this.isFitted = true;

    new ResizeObserver(() => this.resized()).observe(pane);
    canvas.addEventListener("wheel", () => (this.isFitted = false), { passive: true });
    canvas.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && (this.isFitted = false));
    canvas.addEventListener("pointerdown", (event) =>
      follow(event, () => (this.isFitted = false), (wasDrag) => wasDrag || event.button || this.pickAt(event)),
    );
  }

  // The beams are shown at once, and the services and columns when they have been meshed.
  async loadParts() {
    const key = (this.key = index.app.scene);
    [this.parts, this.isFitted] = [[], true];
    put(this.note, "Drawing the services…");
    try {
      const { data, numbers } = await unpacking(await (await request(`shown/${store.version}/scene`)).text());
      if (key !== this.key) return;
      let next = 0;
      this.parts = data.parts.map(([owner, bottom, top, size]) => ({ owner, bottom, top, corners: numbers.subarray(next, (next += size)) }));
      put(this.note, data.left > 0 && `${data.left} parts are too many to draw. They are checked all the same.`);
      this.build();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      put(this.note, !error.isQuiet && "The services could not be drawn. They are checked all the same.");
      if (error.isQuiet) this.key = "";
    }
  }

  build() {
    const { floor, whole } = store;
    if (!floor) return;
    if (this.key !== index.app.scene) this.loadParts();
    this.rows = whole ? index.beams : floor.rows;
    const [beams, wanted] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
    this.spans = [];
    for (const row of this.rows) {
      const shape = index.app.shapes[row.place];
      if (!shape) continue;
      addBeam(row, shape, beams);
      addProposals(row, shape, wanted);
      this.spans.push({ owner: row.place, end: beams.length });
    }
    const parts = whole ? this.parts : this.partsOf(floor);
    const corners = new Float32Array(parts.reduce((sum, part) => sum + part.corners.length, beams.length));
    corners.set(beams);
    let end = beams.length;
    for (const part of parts) {
      corners.set(part.corners, end);
      this.spans.push({ owner: part.owner, end: (end += part.corners.length) });
    }
    const colours = new three.BufferAttribute(new Float32Array(corners.length), 3);
    this.body = new three.Mesh(geometryOf(corners).setAttribute("color", colours), MATERIALS.painted);
    const ghosts = whole ? [] : endsOf(index.beams.filter((row) => row.floor !== floor));
    emptied(this.model).add(
      this.body,
      new three.Mesh(geometryOf(wanted), MATERIALS.wanted),
      new three.LineSegments(new three.BufferGeometry().setFromPoints(ghosts), MATERIALS.ghost),
    );
    this.resized();
    this.decorate();
  }

  /** @param {Floor} floor */
  partsOf(floor) {
    const box = new three.Box3().setFromPoints(endsOf(floor.rows));
    const [low, high] = [box.min.z - REACH.below, box.max.z + REACH.above].map((z) => z + index.app.origin[2]);
    // A column that stands on the floor would hide it, so only those that hold it up are drawn.
    const reaches = ({ owner, bottom, top }) => top > low && bottom < (owner === null ? high - REACH.above - 100 : high);
    return this.parts.filter((part) => (typeof part.owner === "number" ? index.beams[part.owner].floor === floor : reaches(part)));
  }

  colourOf(owner) {
    if (owner === null) return COLOURS.steel;
    if (typeof owner === "string") {
      const isChosen = store.focus?.services.has(owner) || store.penetration?.services.includes(owner);
      return isChosen ? COLOURS.chosen : COLOURS.service;
    }
    const [row, status] = [index.beams[owner], statusOf(index.beams[owner])];
    return statusColour(row.accepted && status === row.status ? "ACCEPTED" : status);
  }

  /** The colours, and all that follows what is chosen or tried. */
  decorate() {
    const colours = /** @type {three.BufferAttribute | undefined} */ (this.body.geometry.getAttribute("color"));
    if (!colours || !store.version) return;
    this.spans.forEach((span, i) => {
      if (span.colour === (span.colour = this.colourOf(span.owner))) return;
      const { r, g, b } = new three.Color(span.colour);
      for (let at = (this.spans[i - 1]?.end ?? 0) / 3; at < span.end / 3; at++) colours.setXYZ(at, r, g, b);
      colours.needsUpdate = true;
    });
    emptied(this.overlay);
    const add = (material, fill) => {
      const corners = [];
      fill(corners);
      const mesh = new three.Mesh(geometryOf(corners), material);
      this.overlay.add(mesh);
      return mesh;
    };
    const { row, trial, outcome } = store;
    if (row?.ends) add(MATERIALS.halo, (into) => addSleeve(row, 0, axesOf(row).length, { margin: 130 }, into));
    if (row && trial?.hole) add(MATERIALS.wanted, (into) => addTrialHole(row, trial.hole, into));
    for (const status of ["PASS", "REVIEW"]) {
      MATERIALS[status] ??= lit({ color: new three.Color(statusColour(status)).multiplyScalar(0.55) });
      add(MATERIALS[status], (into) =>
        shownRanges().forEach((ranges, place) => {
          for (const range of ranges) if (range.status === status) addSleeve(index.beams[place], range.from, range.to, { onTop: true }, into);
        }),
      );
    }
    if (trial?.move) {
      const moving = new Set(outcome?.services ?? trial.move.services);
      for (const { owner, corners } of this.parts) {
        if (typeof owner !== "string" || !moving.has(owner)) continue;
        add(MATERIALS.wanted, (into) => corners.forEach((value) => into.push(value))).position.fromArray(trial.move.shift);
      }
    }
    this.drawSoon();
  }

  resized() {
    const { clientWidth: width, clientHeight: height } = this.pane;
    delete this.pane.dataset.drawn;
    if (!width || !height || !store.version) return;
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    if (this.isFitted) this.fit(null);
    this.drawSoon();
  }

  /** To all that is solid, or to one beam, from the direction that it is seen from now. @param {Row | null} row */
  fit(row) {
    const { camera, controls } = this;
    const points = endsOf(row?.ends ? [row] : this.rows);
    if (!points.length) return;
    this.isFitted = !row?.ends;
    const centre = new three.Box3().setFromPoints(points).getCenter(new three.Vector3());
    const back = camera.position.clone().sub(controls.target).normalize();
    const right = new three.Vector3().crossVectors(camera.up, back).normalize();
    const up = new three.Vector3().crossVectors(back, right);
    const slope = 0.88 * Math.tan((camera.fov * Math.PI) / 360);
    const needed = (point) => {
      const from = point.clone().sub(centre);
      return from.dot(back) + (Math.max(Math.abs(from.dot(right)) / camera.aspect, Math.abs(from.dot(up))) + 300) / slope;
    };
    controls.target.copy(centre);
    camera.position.copy(centre).addScaledVector(back, points.reduce((most, point) => Math.max(most, needed(point)), 3000));
    controls.update();
    this.drawSoon();
  }

  drawSoon() {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.frame = 0;
    const { camera, pane } = this;
    if (!pane.clientWidth || !store.version) return;
    const distance = camera.position.distanceTo(this.controls.target);
    [camera.near, camera.far] = [distance / 50, 20 * distance + 2e5];
    camera.updateProjectionMatrix();
    this.renderer.render(this.scene, camera);
    const mark = (row) => {
      const { point, length } = axesOf(row);
      const { x, y, z } = vector(point(length / 2, 0)).project(camera);
      const [place, status] = [[((x + 1) * pane.clientWidth) / 2, ((1 - y) * pane.clientHeight) / 2], statusOf(row)];
      const name = row === store.row && svg("text.picked", { x: place[0], y: place[1] - 14 }, row.mark);
      return Math.abs(z) < 1 && svg(`g.member.${status}`, { "data-place": row.place }, MARKS[status] && planMark(status, place), name);
    };
    const marked = this.rows.filter((row) => row.ends && row !== store.row && MARKS[statusOf(row)]).sort((a, b) => a.severity - b.severity);
    put(this.marks, marked.slice(-MOST_MARKS).map(mark), store.row?.ends && mark(store.row));
    pane.dataset.drawn = this.parts.length ? "all" : "beams";
  }

  // A beam's mark comes before whatever lies behind it.
  pickAt({ clientX, clientY }) {
    const isUnder = ({ x, y, width }) => Math.hypot(x + width / 2 - clientX, y + width / 2 - clientY) <= width / 2;
    const mark = [...this.marks.querySelectorAll("circle")].findLast((one) => isUnder(one.getBoundingClientRect()));
    if (mark) return pick(index.beams[Number(mark.closest("[data-place]")?.getAttribute("data-place"))]);
    const { left, top, width, height } = this.pane.getBoundingClientRect();
    const ray = new three.Raycaster();
    ray.setFromCamera(new three.Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height), this.camera);
    for (const { faceIndex, point } of ray.intersectObject(this.body)) {
      const owner = this.spans.find((span) => span.end > 9 * (faceIndex ?? 0))?.owner;
      if (typeof owner === "number") return pick(index.beams[owner]);
      const apart = (one) => vector(axesOf(index.beams[one.beam]).point(one.x, 0)).distanceTo(point);
      const [nearest] = index.app.penetrations.filter((one) => owner && one.services.includes(owner)).sort((a, b) => apart(a) - apart(b));
      if (nearest) return pick(index.beams[nearest.beam], nearest);
    }
  }
}
