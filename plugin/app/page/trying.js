// Under the elevation during a trial: its figures to type, and its verdict.

import { badge, converted, counted, html, index, numberIn, put, ratio, simpleTable, unitName } from "./report.js";
import { ask, change, Refusal } from "./server.js";
import { pick, store, watch } from "./store.js";
import { bandReading, canStep, endTrial, isAnswered, isJudged, setTrial, step } from "./trial.js";
import { button, dialog, form, labelled, mainButton, redraw, toast } from "./widgets.js";

/** @import { Hole, Move, Outcome } from "./types.js" */

const [fields, buttons, verdict] = [html("div"), html("div.buttons"), html("div.trial-verdict", { role: "status" })];
export const trialNode = html("div.trial-panel", html("div.trial-tools", fields, buttons), verdict);

let changes = 0;
const onchange = ({ target }) => {
  changes++;
  target.form.requestSubmit();
};
const inputs = [0, 1, 2].map(() => html("input", { autocomplete: "off", onchange }));
const shown = (mm) => numberIn(mm, "mm", 6).replace("−", "-");
const sizeText = (hole) => (hole.round ? [hole.height] : [hole.length, hole.height]).map(shown).join(" x ");
let kind = "";

async function typed() {
  const { trial } = store;
  const texts = inputs.map((input) => input.value);
  if (trial?.hole) {
    const [[size, at, above], before] = [texts, changes];
    const hole = await ask("type_hole", { beam: trial.beam, size, at, above });
    // The form is not sent again while it waits, so a figure that was entered meanwhile would be lost.
    if (changes !== before) return typed();
    if (store.trial?.beam === trial.beam) setTrial({ beam: trial.beam, hole: { ...hole, instead: trial.hole.instead } });
  } else if (trial) {
    const shift = texts.map((text) => Number(text) / converted(1, "mm"));
    if (!shift.every(Number.isFinite)) throw new Refusal(`A shift is a plain number of ${unitName("mm")}, such as -50.`);
    setTrial({ move: { ...trial.move, shift } });
  }
}

function drawFields() {
  const { trial } = store;
  if (!trial) return;
  const unit = unitName("mm");
  const names = trial.hole ? ["Size", "Position", "Above mid-depth"] : ["Along X", "Along Y", "Up"];
  if (kind !== (kind = names.join() + unit)) {
    const hints = trial.hole ? ["A diameter, or length x height", "From the start, or from a grid line: C+1250", ""] : [];
    inputs.forEach((input, i) => (input.title = hints[i] ?? ""));
    const entries = names.map((name, i) => labelled(`${name}, ${unit}`, inputs[i]));
    put(fields, form(typed, html("div.entries", entries), html("button", { hidden: true })));
  }
  const values = trial.hole ? [sizeText(trial.hole), shown(trial.hole.x), shown(trial.hole.z)] : trial.move.shift.map(shown);
  inputs.forEach((input, i) => input === document.activeElement || (input.value = values[i]));
  put(/** @type {HTMLElement} */ (fields.querySelector(".fault")));
}

function drawVerdict() {
  const { trial, outcome } = store;
  if (!trial) return;
  trialNode.classList.toggle("of-move", Boolean(trial.move));
  const isReady = isJudged() && !outcome?.error;
  const stepper = (text, by, title) => button(text, () => step(by), { disabled: !canStep(by), title, "data-key": text });
  redraw(
    buttons,
    stepper("Undo", -1, "Ctrl+Z"),
    stepper("Redo", 1, "Ctrl+Y"),
    button("Discard", endTrial, { title: "Esc", "data-key": "discard" }),
    trial.move
      ? [
          button("Copy", () => copyMove(trial.move), { disabled: !(isReady && outcome?.text), "data-key": "copy" }),
          html("small", "Only the beams are tested, not other services."),
        ]
      : (trial.hole.instead ?? null) === null
        ? mainButton("Keep as a request…", () => keep(trial), { disabled: !isReady, "data-key": "keep" })
        : button("Try as an extra hole", () => setTrial({ ...trial, hole: { ...trial.hole, instead: null } })),
  );
  verdict.classList.toggle("unsure", !isJudged());
  verdict.ariaBusy = String(!isJudged());
  const fromBand = !isAnswered() && bandReading();
  verdict.dataset.answer = isJudged() ? "full" : isAnswered() ? "quick" : fromBand ? "band" : "old";
  if (!outcome) put(verdict, html("p.foot", "Checking…"));
  else if (outcome.error) put(verdict, html("p.fault", outcome.error));
  else redraw(verdict, trial.hole ? holeVerdict(trial.hole, outcome, fromBand || outcome.status) : moveVerdict(trial.move, outcome));
}

const LIKELY = { PASS: "Likely to pass", FAIL: "Likely to fail" };

/** Only the full verdict, on the trial as it now is, may say Pass. */
const trialBadge = (status) => (isJudged() || !LIKELY[status] ? badge(status) : badge(status, LIKELY[status]));

/** `status` may be ahead of the rest. @param {Hole} hole @param {Outcome} outcome */
function holeVerdict(hole, { status: last, used, text, reason, notes, beams: [beam] }, status) {
  const instead = (hole.instead ?? null) !== null && ", in place of the modelled hole";
  // Beside a failure of some other kind, a low figure would only mislead.
  const figure = typeof used === "number" && status === last && (status !== "FAIL" || used > 1);
  const isBlocked = beam.status === "FAIL" && last !== "FAIL";
  return [
    html("p.headline", trialBadge(status), figure && html("b", { title: "Utilisation" }, ratio(used)), html("span", text, instead, ".")),
    status === last && [
      html("p", reason, " ", notes),
      isBlocked && html("p.foot", "The beam still fails, for a service. ", beam.reason),
      beam.note && html("p.foot", beam.note),
    ],
  ];
}

const moveText = (move, outcome) => (outcome.text ? `Move ${move.title} ${outcome.text}.` : `${move.title}, where it is.`);

/** @param {Move} move @param {Outcome} outcome */
function moveVerdict(move, outcome) {
  const { beams } = outcome;
  const cells = (tried) => {
    const row = index.beams[tried.beam];
    const isOthers = tried.status === "FAIL" && tried.onceCut !== "FAIL" && tried.reason !== tried.detail;
    return [
      button(row.mark, () => pick(row), { class: "link", title: row.name, "data-key": `tried ${row.place}` }),
      html("span", { title: tried.detail }, tried.outcome, tried.onceCut && [": ", trialBadge(tried.onceCut)], html("small.note", " ", tried.note)),
      badge(row.status),
      html("span", { title: tried.reason }, trialBadge(tried.status), isOthers && html("small", " elsewhere")),
    ];
  };
  // The worst come first, as only a few rows are in view.
  const trouble = ({ isClear, onceCut }) => (isClear ? 0 : ({ PASS: 1, REVIEW: 2 }[onceCut] ?? 3));
  const count = (level) => beams.filter((tried) => trouble(tried) === level).length;
  const sums = ["Clear of", "Passes through", "To be reviewed in", "Fails in"]
    .map((words, level) => count(level) > 0 && `${words} ${counted(count(level), "beam")}`)
    .filter(Boolean);
  return [
    html("p.headline", html("b", moveText(move, outcome))),
    html("p", !isJudged() ? "Checking…" : sums.length ? `${sums.toReversed().join(". ")}.` : "It meets no beam."),
    beams.length > 0 && simpleTable(["Beam", "This run", "Beam now", "Then"], beams.toSorted((a, b) => trouble(b) - trouble(a)).map(cells)),
  ];
}

async function copyMove(move) {
  await navigator.clipboard.writeText(moveText(move, store.outcome));
  toast("Copied, to paste into a message.");
}

async function keep({ beam, hole }) {
  const [service, { version }] = [html("input", { maxlength: 100, autocomplete: "off" }), store];
  const body = [
    html("p", `${store.outcome?.text}, in ${index.beams[beam].name}.`),
    labelled("What it is for", service, "Such as: sprinkler main. It may be left blank."),
  ];
  const send = async () => {
    const { reference, undo } = await change("keep", { version, beam, hole, service: service.value });
    endTrial();
    const kept = index.app.penetrations.find((one) => one.requests.includes(reference));
    if (kept) pick(index.beams[kept.beam], kept);
    toast(`Request ${reference} is kept${kept ? `, as ${kept.id}` : ""}.`, { undo });
  };
  await dialog("Keep it as a request", body, "Keep", send);
}

watch(["trial"], drawFields);
watch(["trial", "outcome", "band"], drawVerdict);
