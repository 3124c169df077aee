// The lists: actions, penetrations, beams and changes.

import { changeCount, decide, hasChanged, recordRevision } from "./deciding.js";
import { badge, capital, counted, html, index, meter, put, standing } from "./report.js";
import { change, Refusal } from "./server.js";
import { pick, store, update, watch } from "./store.js";
import { tasks } from "./tasks.js";
import { button, byId, mainButton, redraw, select, switches } from "./widgets.js";

/** @import { Penetration, Row } from "./types.js" */

const TO_A_PAGE = 100;

/** @type {Record<string, Record<string, [string, (item: any) => boolean]>>} */
const FILTERS = {
  penetrations: {
    all: ["All", () => true],
    open: ["To decide", (one) => one.state === "requested"],
    easy: ["To decide, and passing", (one) => one.state === "requested" && one.verdict === "PASS"],
    trouble: ["Not passing", (one) => one.verdict !== "PASS"],
    approved: ["Approved", (one) => one.state === "approved"],
    rejected: ["Rejected", (one) => one.state === "rejected"],
    cut: ["Cut", (one) => one.state === "cut"],
    here: ["On this storey", (one) => index.beams[one.beam].floor === store.floor],
  },
  beams: {
    all: ["All", () => true],
    fail: ["Fail", (row) => row.status === "FAIL"],
    review: ["Review or not checked", (row) => row.status === "REVIEW" || row.status === "NOT_CHECKED"],
    pass: ["Pass", (row) => row.status === "PASS"],
    here: ["On this storey", (row) => row.floor === store.floor],
  },
};

const [tabs, tools, list, foot] = [html("div"), html("div.finder"), html("div.lines-up"), html("div.list-foot")];
put(byId("side"), tabs, tools, list, foot);

let [tab, filter, sought, start] = ["actions", "all", "", 0];
let searched = 0;
/** The numbers of the penetrations that are ticked. */
const ticked = new Set();

export function showList(name) {
  [tab, filter, sought, start] = [name, "all", "", 0];
  const narrow = (set) => (event) => {
    set(event.target.value);
    start = 0;
    list.scrollTop = 0;
    draw();
  };
  /** @type {[string, string][]} */
  const options = Object.entries(FILTERS[tab] ?? {}).map(([key, [text]]) => [key, text]);
  tools.hidden = !options.length;
  put(
    tools,
    html("input", { type: "search", placeholder: "Find", "aria-label": "Find", oninput: narrow((text) => (sought = text)) }),
    select(options, filter, { "aria-label": "Show", onchange: narrow((key) => (filter = key)) }),
  );
  list.scrollTop = 0;
  update({ focus: null });
  draw(true);
  searched = 0;
  search();
}

// The actions take longest, so they are found only for someone who looks at them. A cancelled search waits for a press.
async function search() {
  const { version, page, server } = store;
  if (tab !== "actions" || page !== "model" || !version || !server || server.searched || server.doing || searched === version) return;
  searched = version;
  await change("search", { version }).catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    if (store.server?.doing) searched = 0; // It gave way to other work.
  });
}

function matching(items, textOf) {
  const words = sought.toLowerCase().split(/\s+/).filter(Boolean);
  const isFound = (item) => !words.length || words.every((word) => textOf(item).toLowerCase().includes(word));
  return items.filter(FILTERS[tab][filter][1]).filter(isFound);
}

function draw(toChosen = false) {
  if (!store.version) return;
  const count = (number) => number > 0 && html("small", number.toLocaleString("en-GB"));
  const names = [
    ["actions", "Actions", count(store.actions ? store.actions.length + index.app.questions.length : 0)],
    ["penetrations", "Penetrations"],
    ["beams", "Beams"],
    ["changes", "Changes", count(changeCount())],
  ];
  redraw(tabs, switches("Lists", names, tab, showList));
  const [lines, under] = { actions: () => [tasks(draw)], penetrations, beams, changes }[tab](toChosen);
  redraw(list, lines);
  redraw(foot, under);
  keepOneStop();
  if (toChosen) list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
}

// Tab passes a list of beams or penetrations in one step, and the arrow keys move within it.
function keepOneStop() {
  const lines = [...list.querySelectorAll("[data-picks]")];
  const isHere = (line) => line === document.activeElement || line.previousElementSibling?.matches("input:focus");
  const stop = lines.find(isHere) ?? lines.find((line) => line.ariaCurrent === "true") ?? lines[0];
  for (const line of lines) {
    for (const node of [line, line.parentElement?.querySelector(":scope > input")]) node?.setAttribute("tabindex", line === stop ? "0" : "-1");
  }
}

// A long list is shown a page at a time, and turns to the page of what is chosen.
function paged(items, line, isChosen, toChosen) {
  const chosen = toChosen ? items.findIndex(isChosen) : -1;
  if (chosen >= 0) start = chosen - (chosen % TO_A_PAGE);
  if (start >= items.length) start = 0;
  const turn = (text, by) => {
    const go = () => {
      start += by;
      list.scrollTop = 0;
      draw();
    };
    return button(text, go, { disabled: start + by < 0 || start + by >= items.length, "data-key": text });
  };
  const shown = items.slice(start, start + TO_A_PAGE);
  const told = html("small", `${start + 1}–${start + shown.length} of ${items.length.toLocaleString("en-GB")}`);
  return [
    shown.map(line),
    !items.length && html("p.empty", "None."),
    items.length > TO_A_PAGE && html("p.empty", turn("Previous", -TO_A_PAGE), told, turn("Next", TO_A_PAGE)),
  ];
}

const lineButton = (key, isChosen, choose, ...parts) =>
  button(parts, choose, { class: "line-up", "aria-current": String(isChosen), "data-key": key, "data-picks": "" });

/** @param {Penetration} one */
export const stateTag = (one) => html(`span.state.is-${one.state}`, one.lapsed ? `${capital(one.state)}, lapsed` : capital(one.state));

/** @param {Penetration} one */
const isChosen = (one) => (store.penetration ? one === store.penetration : one.beam === store.row?.place);

/** @param {Penetration} one */
function penetrationLine(one, note, tag) {
  const row = index.beams[one.beam];
  const words = html("span", html("b", `${one.id} · ${one.size}`), ` in ${row.mark}`, html("small", note));
  return lineButton(one.id, isChosen(one), () => pick(row, one), words, html("span.tags", badge(one.verdict), tag));
}

function penetrations(toChosen) {
  const found = matching(index.app.penetrations, (one) => `${one.id} ${one.size} ${one.use} ${index.beams[one.beam].name}`);
  const tick = (name, items) => {
    const onchange = ({ target }) => {
      for (const { number } of items) ticked[target.checked ? "add" : "delete"](number);
      draw();
    };
    const checked = items.length > 0 && items.every(({ number }) => ticked.has(number));
    return html("input", { type: "checkbox", checked, onchange, "aria-label": name, "data-key": name });
  };
  const line = (one) => html("div.ticked", tick(`Tick ${one.id}`, [one]), penetrationLine(one, [one.use || one.where, one.flats && " · with flats"], stateTag(one)));
  // A tick that the filter hides does not count.
  const numbers = found.map((one) => one.number).filter((number) => ticked.has(number));
  const deciding = (decision) => async () => {
    if (await decide(numbers, decision)) ticked.clear();
    draw();
  };
  const disabled = !numbers.length;
  return [
    paged(found, line, isChosen, toChosen),
    [
      html("label", tick("Tick all", found), disabled ? ` All ${found.length}` : ` ${numbers.length} ticked`),
      button("Reject…", deciding("rejected"), { disabled }),
      mainButton("Approve…", deciding("approved"), { disabled }),
    ],
  ];
}

function beams(toChosen) {
  const found = matching(index.beams, (row) => `${row.name} ${row.section ?? ""} ${row.key}`);
  found.sort((a, b) => b.severity - a.severity || (b.used ?? 0) - (a.used ?? 0));
  /** @param {Row} row */
  const line = (row) =>
    lineButton(
      `beam ${row.place}`,
      row === store.row,
      () => pick(row),
      html("span", html("b", row.name), html("small", row.section)),
      html("span.tags", standing(row), meter(row.used)),
    );
  return [paged(found, line, (row) => row === store.row, toChosen)];
}

function changes(toChosen) {
  const last = index.app.revisions.at(-1);
  if (!last) {
    const told = "Changes are shown against the register. It starts by itself at the first decision, or the first new export.";
    return [html("p.empty", told), mainButton("Start the register", recordRevision)];
  }
  const line = (one) =>
    one.text
      ? html("div.line-up", html("span", html("b", one.id), html("small", one.text)), html("span.state", "Gone"))
      : penetrationLine(one, one.details || one.use, [html("span.state", one.change === "same" ? "Changed" : capital(one.change)), one.decision && stateTag(one)]);
  const items = [...index.app.penetrations.filter(hasChanged), ...index.app.gone];
  return [
    [html("h2", `${counted(items.length, "change")} since revision ${last.name}`), items.length > 0 && paged(items, line, isChosen, toChosen)],
    items.length > 0 && mainButton("Record a revision", recordRevision),
  ];
}

list.addEventListener("keydown", (event) => {
  const lines = /** @type {HTMLElement[]} */ ([...list.querySelectorAll("button.line-up")]);
  const isTick = event.target instanceof HTMLInputElement;
  const place = lines.findIndex((line) => line === (isTick ? event.target.nextElementSibling : event.target));
  const next = place >= 0 && lines[place + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? NaN)];
  if (!next) return;
  event.preventDefault();
  /** @type {HTMLElement} */ (isTick ? next.previousElementSibling : next).focus();
  if (next.hasAttribute("data-picks")) next.click();
});

let wasBusy = false;
watch(["page"], () => (searched = 0));
watch(["server", "page"], search);
watch(["version"], () => ticked.clear());
watch(["version", "actions", "focus", "floor"], () => draw());
watch(["row", "penetration"], () => draw(true));
watch(["server"], () => wasBusy !== (wasBusy = Boolean(store.server?.doing)) && !store.actions && draw());
showList(tab);
