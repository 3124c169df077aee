// The trial in hand, its history, and asking the server for its verdict. It changes no file.

import { ask, Refusal } from "./server.js";
import { store, update, watch } from "./store.js";

/** @import { Trial } from "./types.js" */

const REST_MS = 150;

/** @type {(Trial | null)[]} */
let steps = [null];
let at = 0;
let isAsking = false;
let [timer, movedAt] = [0, 0];

export const canStep = (by) => at + by >= 0 && at + by < steps.length;

/** During a drag it is not yet `done`, and so is no step to undo. @param {Trial | null} trial */
export function setTrial(trial, done = true) {
  if (!store.trial) [steps, at] = [[null], 0];
  if (done && JSON.stringify(trial) !== JSON.stringify(steps[at])) steps = [...steps.slice(0, ++at), trial];
  show(done && trial ? { ...trial } : trial);
}

export const finishDrag = () => setTrial(store.trial);
export const endTrial = () => store.trial && setTrial(null);

export function step(by) {
  const next = steps[at + by];
  if (canStep(by) && !(next?.hole && next.beam !== store.row?.place)) show(steps[(at += by)]);
}

const subject = (trial) => JSON.stringify(trial?.move?.services ?? trial?.beam);

/** @param {Trial | null} trial */
function show(trial) {
  if (JSON.stringify(trial) !== JSON.stringify(store.trial)) movedAt = performance.now();
  update({ trial, ...(subject(trial) !== subject(store.trial) && { outcome: null, band: null }) });
}

/** Whether the outcome is of the trial as it now is. It may still be a quick one, which is no verdict. */
export const isAnswered = () => JSON.stringify(store.outcome?.of) === JSON.stringify(store.trial);
export const isJudged = () => isAnswered() && !store.outcome?.quick;

/** A band is of one size at one level, wherever the hole is along the beam. @param {Trial | null} trial */
export const bandKey = (trial) => JSON.stringify([store.version, trial?.beam, { ...trial?.hole, x: 0 }]);

/** What the band says of the hole where it now is, if it has got that far. */
export function bandReading() {
  const { trial, band } = store;
  if (!trial?.hole || band?.of !== bandKey(trial)) return null;
  const status = band.ranges.find(({ from, to }) => from - 0.1 <= trial.hole.x && trial.hole.x <= to + 0.1)?.status ?? "FAIL";
  return status === "NOT_CHECKED" ? null : status;
}

// One question is out at a time, and the next is about wherever the pointer has got to by then. While it moves, each
// step gets a quick answer. Once it rests, the full verdict follows, and then the band, a slice at a time.
async function judge() {
  const { trial, band, outcome } = store;
  clearTimeout(timer);
  if (isAsking || !trial) return;
  const wait = movedAt + REST_MS - performance.now();
  if (!isAnswered()) await alone(() => tryIt(trial, wait > 0));
  else if (wait > 0) timer = setTimeout(judge, wait);
  else if (!isJudged()) await alone(() => tryIt(trial, false));
  else if (trial.hole && !outcome?.error && !(band?.of === bandKey(trial) && band.done)) await alone(() => findBand(trial));
}

async function alone(question) {
  isAsking = true;
  try {
    await question();
  } finally {
    isAsking = false;
  }
  judge();
}

/** @param {Trial} trial */
async function tryIt(trial, quick) {
  const [{ version }, { move }] = [store, trial];
  const asked = move ? ask("try_move", { services: move.services, shift: move.shift, quick }) : ask("try_hole", { ...trial, quick });
  const outcome = await asked.catch((error) => ({ beams: [], error: messageOf(error), quick: false }));
  if (subject(trial) === subject(store.trial) && version === store.version) update({ outcome: { quick, ...outcome, of: trial } });
}

/** @param {Trial} trial */
async function findBand(trial) {
  const of = bandKey(trial);
  const untried = { status: "NOT_CHECKED", from: 0, to: store.open?.beam.length ?? 0 };
  const band = await ask("band", trial).catch((error) => messageOf(error) && { ranges: [untried], done: true });
  if (of === bandKey(store.trial)) update({ band: { of, ...band } });
}

function messageOf(error) {
  if (error instanceof Refusal) return error.message;
  throw error;
}

watch(["trial", "version"], judge);
