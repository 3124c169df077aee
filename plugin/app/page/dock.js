// The chosen beam: its elevation and penetrations, its premises, and its calculation.

import { decide } from "./deciding.js";
import { elevationNode, focusElevation, magnify, showElevation, startHole } from "./elevation.js";
import { badge, beamParts, html, index, meter, premisesCard, put, readBeam, standing, unpacking } from "./report.js";
import { ask, change, Refusal } from "./server.js";
import { stateTag } from "./side.js";
import { pick, store, update, watch } from "./store.js";
import { setTrial } from "./trial.js";
import { trialNode } from "./trying.js";
import { button, byId, mainButton, redraw, switches, toast } from "./widgets.js";

/** @import { Penetration, Row } from "./types.js" */

const TABS = [
  ["elevation", "Elevation"],
  ["premises", "Premises"],
  ["calculation", "Calculation"],
];

const [head, below, reading] = [html("div.dock-head"), html("div.dock-below"), html("div.dock-reading", { tabindex: 0 })];
put(byId("dock"), head, elevationNode, trialNode, below, reading);
let [tab, magnified, fault, isLoading] = ["elevation", 1, "", false];

// As with trials, one question is out at a time, so that running down a list leaves no queue behind.
async function load() {
  const [{ row, version, open }, advised] = [store, tab === "calculation"];
  if (!row || (open && (open.advised || !advised)) || isLoading) return;
  [isLoading, fault] = [true, ""];
  const isWanted = () => store.row === row && store.version === version;
  try {
    const asked = { version, beam: row.place };
    const { block, shared, ...rest } = await (advised ? change("calculation", asked) : ask("beam", asked));
    const unpacked = await unpacking(block);
    const beam = isWanted() && (await readBeam(row, unpacked, shared));
    if (isWanted()) update({ open: { beam, ...rest } });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    fault = error.message;
    draw();
    drawReading();
  } finally {
    isLoading = false;
  }
  if (!isWanted() || !fault) load();
}

function draw() {
  const { row, open, trial } = store;
  byId("dock").hidden = !row;
  byId("model").classList.toggle("reading", Boolean(row) && tab !== "elevation");
  if (!row) return;
  const isDrawn = tab === "elevation" && Boolean(open && open.beam.length > 0 && open.beam.depth > 0 && row.ends);
  showElevation(isDrawn);
  trialNode.hidden = tab !== "elevation" || !trial;
  below.hidden = tab !== "elevation" || Boolean(trial);
  reading.hidden = tab === "elevation";
  const zoom = () => {
    magnified = magnify();
    draw();
  };
  const start = () => {
    startHole();
    focusElevation();
  };
  redraw(
    head,
    html("h2", { title: row.name }, row.name),
    standing(row),
    meter(row.used),
    html("small.gap", row.section),
    isDrawn && open?.canTry && !trial?.hole && mainButton("Try a hole", start),
    isDrawn && button(magnified > 1 ? `Magnify × ${magnified}` : "Magnify", zoom, { "data-key": "magnify" }),
    switches("Beam", TABS, tab, showTab),
    button("✕", () => pick(null), { "aria-label": "Close the beam", title: "Esc" }),
  );
  const own = index.app.penetrations.filter((one) => one.beam === row.place).sort((a, b) => a.x - b.x);
  const isReasonFirst = Boolean(open?.reason) && (row.status === "FAIL" || !own.length);
  redraw(
    below,
    !open && html(fault ? "p.fault" : "p.foot", fault || "Drawing it…"),
    isReasonFirst && html("p", open?.reason),
    own.length > 0 && html("table", own.map((one) => penetrationRow(row, one))),
    !isReasonFirst && open?.reason && !own.some((one) => one.reason && open.reason.endsWith(one.reason)) && html("p", open.reason),
    isDrawn && open?.canTry && html("p.foot", "Drag a hole or a service to try it elsewhere. Double-click the web to try a new hole."),
  );
}

function showTab(name) {
  tab = name;
  load();
  draw();
  drawReading();
}

const BASES = "Stated: by you. Read: from the model. Bounded: it holds whichever way the truth lies. Open: it keeps the beam from passing.";

function drawReading() {
  const { open } = store;
  if (tab === "elevation") put(reading);
  else if (!open || (tab === "calculation" && !open.advised)) put(reading, html("p.foot", fault || "Working it out…"));
  else if (tab === "calculation") put(reading, beamParts(open.beam));
  else if (!open.beam.premises.length) put(reading, html("p", open.reason || "It has no holes to check."));
  else {
    const { premises, notes } = open.beam;
    const assumptions = html("section.card", html("h2", "Assumptions"), html("ul", notes.map((note) => html("li", note))));
    put(reading, premisesCard(premises), notes.length > 0 && assumptions).firstElementChild?.append(html("p.foot", BASES));
  }
}

/** @param {Row} row @param {Penetration} one */
function penetrationRow(row, one) {
  const link = (text, action) => button(text, action, { class: "link", "aria-label": `${text} ${one.id}`, "data-key": `${text} ${one.id}` });
  const move = () => {
    setTrial({ move: { services: one.services, shift: [0, 0, 0], title: one.use } });
    focusElevation();
  };
  const withdraw = async () => {
    const { undo } = await change("withdraw", { reference: one.requests[0] });
    toast(`Request ${one.requests[0]} is withdrawn.`, { undo });
  };
  const modelled = one.opening !== null && store.open?.canTry && !store.open.beam.openings[one.opening].proposed;
  const moveHole = () => {
    const hole = store.open?.holes[one.opening ?? 0];
    if (hole) setTrial({ beam: row.place, hole: { ...hole, instead: one.opening } });
    focusElevation();
  };
  return html(
    "tr",
    { "aria-current": String(one === store.penetration) },
    html("td", button(html("b", one.id), () => pick(row, one), { class: "link", "data-key": one.id })),
    html("td.what", html("b", one.size), ` at ${one.where}`, one.use && `, for ${one.use}`, html("small", one.reason), html("small", one.flats), html("small", one.decision)),
    html("td", badge(one.verdict)),
    html("td", stateTag(one)),
    html(
      "td.links",
      (one.services.length > 0 || modelled) && link("Move", one.services.length ? move : moveHole),
      one.requests.length > 0 && link("Withdraw", withdraw),
      one.state !== "approved" && !(one.opening === null && one.verdict === "FAIL") && link("Approve", () => decide([one.number], "approved")),
      one.state !== "rejected" && link("Reject", () => decide([one.number], "rejected")),
    ),
  );
}

let trying = "";
watch(["row", "version"], load);
watch(["row", "open", "penetration"], () => {
  draw();
  below.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
});
watch(["open"], drawReading);
watch(["trial"], () => {
  const now = store.trial ? (store.trial.hole ? "hole" : "move") : "";
  if (trying !== (trying = now)) showTab(now ? "elevation" : tab);
});
