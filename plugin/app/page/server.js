// Talking to the server, and keeping the page in step with it.

import { index, useIndex } from "./report.js";
import { store, update } from "./store.js";

const IDLE_MS = 1000;
const BUSY_MS = 200;
const LOST = "The app has stopped. Nothing is lost: start it again, and use the address that it gives.";

// The token leaves the address bar, and is kept where only this address and port can read it.
const given = new URLSearchParams(location.search).get("token");
if (given) {
  localStorage.setItem("token", given);
  history.replaceState(null, "", `/${location.hash}`);
}

export class Refusal extends Error {
  /** `isQuiet`: the user cancelled it, or the page is about to catch up by itself. */
  constructor(message, isQuiet = false) {
    super(message);
    this.isQuiet = isQuiet;
  }
}

/** @param {string} path @param {RequestInit} [options] */
export async function request(path, options = {}) {
  const headers = { Authorization: `Bearer ${localStorage.getItem("token")}` };
  const response = await fetch(`/api/${path}`, { ...options, headers }).catch(() => {
    throw new Refusal(options.signal?.aborted ? "It was cancelled." : LOST, options.signal?.aborted);
  });
  if (response.ok) return response;
  if (response.status === 403) throw new Refusal(LOST);
  const { error } = await response.json().catch(() => ({ error: `The app answered ${response.status}.` }));
  throw new Refusal(error, response.status === 409);
}

const post = (name, values) => request(`do/${name}`, { method: "POST", body: JSON.stringify(values) });

/** A question about the version that is on show. */
export async function ask(name, values) {
  return (await post(name, { version: store.version, ...values })).json();
}

/** Long work. The page shows its progress, and has caught up with it by the time that this returns. */
export async function work(name, values = {}) {
  const soon = setTimeout(sync, BUSY_MS);
  try {
    return await post(name, values);
  } finally {
    clearTimeout(soon);
    await sync();
  }
}

export const change = async (name, values = {}) => (await work(name, values)).json();

let queue = Promise.resolve();
let timer = 0;

export function sync() {
  clearTimeout(timer);
  queue = queue.then(catchUp).catch(lose);
  return queue.then(() => {
    clearTimeout(timer);
    timer = setTimeout(sync, store.server?.doing ? BUSY_MS : IDLE_MS);
  });
}

function lose(error) {
  if (error.isQuiet) return;
  if (!(error instanceof Refusal)) reportError(error);
  const last = store.server ?? { folder: "", files: [], command: "", version: 0, searched: false };
  if (store.server?.problem !== error.message) update({ server: { ...last, problem: error.message, doing: null } });
}

async function catchUp() {
  /** @type {import("./types.js").ServerState} */
  const server = await (await request("state")).json();
  const { version } = server;
  if (version !== store.version) await showVersion(server);
  else if (JSON.stringify(server) !== JSON.stringify(store.server)) update({ server });
  if (server.searched && !store.actions) update({ actions: await (await request(`shown/${version}/actions`)).json() });
}

// What was chosen stays chosen, if the new version still has it.
async function showVersion(server) {
  const { version } = server;
  const cleared = { server, version, actions: null, focus: null, open: null, outcome: null, band: null, zones: null };
  if (!version) return update({ ...cleared, row: null, penetration: null, floor: null, trial: null, page: "setup" });
  const [last, scene] = [store.version, store.version && index.app.scene];
  await useIndex(await (await request(`shown/${version}/index`)).text());
  const key = store.row?.key ?? new URLSearchParams(location.hash.slice(1)).get("beam") ?? "";
  const row = index.byKey.get(key) ?? index.beams.find((one) => one.name === store.row?.name) ?? null;
  const worst = index.beams.reduce((a, b) => (b.severity > a.severity ? b : a), index.beams[0]);
  const { penetrations, hasSettings } = index.app;
  update({
    ...cleared,
    row,
    penetration: penetrations.find((one) => one.id === store.penetration?.id && one.beam === row?.place) ?? null,
    floor: index.floors.find((one) => one.name === store.floor?.name) ?? (row ?? worst)?.floor ?? null,
    // A modelled hole is known by its place among the openings, which a new request may have changed.
    trial: scene === index.app.scene && (store.trial?.hole?.instead ?? null) === null ? store.trial : null,
    ...(!last && { page: hasSettings ? "model" : "setup" }),
  });
}
