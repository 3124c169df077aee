// The plan and the 3D view side by side, with the choice of storey.

import { FloorPlan } from "./plan.js";
import { badge, html, index, MARKS, planKey, put, svg, unitName } from "./report.js";
import { change } from "./server.js";
import { Solid } from "./solid.js";
import { store, update, watch } from "./store.js";
import { button, byId, dialog, labelled, redraw, select, switches } from "./widgets.js";

const VIEWS = [
  ["plan", "Plan"],
  ["solid", "3D"],
  ["both", "Both"],
];

const [tools, planPane, solidPane] = [html("div.stage-tools"), html("div.pane.plan-pane"), html("div.pane.solid-pane")];
const key = html("p.key");
put(byId("stage"), tools, html("div.panes", planPane, solidPane), key);

const plan = new FloorPlan(planPane);
/** @type {Solid | null} */
let solid = null;
try {
  solid = new Solid(solidPane);
} catch {
  put(solidPane, html("p.empty", "This browser has 3D turned off. All else works without it."));
  store.view = "plan";
}

function floorText({ name, rows }) {
  const counts = Object.keys(MARKS).map((status) => [rows.filter((row) => row.status === status).length, index.statuses[status]]);
  const told = counts.filter(([count]) => count).map(([count, word]) => `${count} ${word.toLowerCase()}`);
  return told.length ? `${name}: ${told.join(", ")}` : name;
}

let zoneSize = "";

async function showZones() {
  const size = html("input", { required: true, value: zoneSize, autocomplete: "off" });
  const body = [
    html("p", "Shows where on each beam of this storey one more hole may go, at mid-depth."),
    labelled(`Size, ${unitName("mm")}`, size, "A diameter, or length x height."),
  ];
  await dialog("Zones for a hole", body, "Show", async () => {
    const { version, floor } = store;
    const zones = await change("zones", { version, beams: floor?.rows.map((row) => row.place), size: (zoneSize = size.value) });
    if (version === store.version && floor === store.floor) update({ zones });
  });
}

function fit(row) {
  plan.fit(row);
  solid?.fit(row);
}

watch(["version", "floor", "view", "whole", "zones", "row"], () => {
  const { floor, view, zones, row } = store;
  [planPane.hidden, solidPane.hidden] = [view === "solid", view === "plan"];
  planPane.classList.toggle("zoned", Boolean(zones));
  if (!floor) return void put(tools);
  /** @type {[string, string][]} */
  const floors = index.floors.map((one, place) => [String(place), floorText(one)]);
  const choose = ({ target }) => update({ floor: index.floors[target.value] });
  const whole = { type: "checkbox", checked: store.whole, "data-key": "whole", onchange: () => update({ whole: !store.whole }) };
  redraw(
    tools,
    select(floors.toReversed(), String(index.floors.indexOf(floor)), { "aria-label": "Storey", "data-key": "storey", onchange: choose }),
    view !== "plan" && floors.length > 1 && html("label", html("input", whole), " All storeys"),
    html("span.gap"),
    button(zones ? `Hide zones for ${zones.size}` : "Zones…", zones ? () => update({ zones: null }) : showZones, { "data-key": "zones" }),
    row?.ends && button("Zoom to beam", () => fit(row), { "data-key": "zoom" }),
    button("Fit", () => fit(null), { "data-key": "fit" }),
    switches("View", VIEWS, view, (chosen) => update({ view: chosen })),
  );
  const range = (status, text) =>
    html("span", svg("svg", { width: 28, height: 12, "aria-hidden": true }, svg(`path.range.${status}`, { d: "M0,6H28" })), text);
  const missing = floor.rows.filter((one) => !one.ends);
  put(
    key,
    zones ? [range("PASS", `${zones.size} would pass`), range("REVIEW", "It would need review"), html("span", "No band: it may not go there")] : planKey(floor),
    missing.length > 0 && html("span", `Not in the plan, being curved or unread: ${missing.length}`, missing.some((one) => MARKS[one.status]) && badge("NOT_CHECKED")),
  );
});

let scene = "";
watch(["floor"], () => {
  if (!store.floor) return;
  plan.show(store.floor, scene !== (scene = index.app.scene));
  update({ zones: null });
});
watch(["floor", "whole"], () => solid?.build());
watch(["row"], () => store.row && plan.reveal(store.row));
watch(["row", "penetration", "focus"], () => plan.drawSoon());
watch(["trial", "outcome", "band", "zones"], () => plan.followTrial());
watch(["view", "row", "penetration", "focus", "trial", "outcome", "band", "zones"], () => solidPane.hidden || solid?.decorate());
