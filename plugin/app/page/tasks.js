// What there is to do: the open questions, each with a button for every answer, and the actions of each party.

import { decide } from "./deciding.js";
import { badge, capital, counted, grouped, html, index } from "./report.js";
import { change } from "./server.js";
import { focusOn, pick, store, update } from "./store.js";
import { endTrial, setTrial } from "./trial.js";
import { button, form, labelled, mainButton, toast } from "./widgets.js";

/** @import { Action, Question } from "./types.js" */

const PARTIES = { services: "For the services designers", engineer: "For the engineer", fabricator: "For the fabricator" };
const MOST_QUESTIONS = 5;
const MOST_CHIPS = 12;
const AT_ONCE = 100;
let mostActions = AT_ONCE;

export function tasks(redrawn) {
  const { questions } = index.app;
  const { actions, server } = store;
  const byParty = [...grouped(actions ?? [], (action) => action.party)];
  const showMore = () => {
    mostActions += AT_ONCE;
    redrawn();
  };
  return [
    questions.length > 0 && html("h2", "Questions that settle the amber"),
    questions.slice(0, MOST_QUESTIONS).map(questionCard),
    questions.length > MOST_QUESTIONS && html("p.empty", `${questions.length - MOST_QUESTIONS} more follow these.`),
    byParty.map(([party, own]) => [
      html("h2", PARTIES[party]),
      own.slice(0, mostActions).map(actionCard),
      own.length > mostActions && html("p.empty", button(`Show more of the ${own.length}`, showMore)),
    ]),
    !actions && html("p.empty", server?.doing ? "Finding what to do…" : button("Find what to do", () => change("search", { version: store.version }))),
    actions?.length === 0 && !questions.length && html("p.empty", nothingToDo()),
  ];
}

function nothingToDo() {
  if (index.app.missed.length) return "There are no actions, but not all that was asked could be tested.";
  if (!index.beams.length) return "This model has no beams. Is it the structure?";
  if (!index.app.penetrations.length) return "No beam has a hole or a service. Add the services, or pick a beam to try a hole.";
  return "There is nothing to do.";
}

// Only the card that is in focus is open.
function task(key, sign, title, note, open, details) {
  const isOpen = store.focus?.key === key;
  const toggle = () => {
    endTrial();
    if (isOpen) update({ focus: null });
    else open();
  };
  const head = button([sign, html("span", html("b", title), html("small", note))], toggle, {
    class: "line-up",
    "aria-expanded": String(isOpen),
    "data-key": key,
  });
  return html("article.task", head, isOpen && html("div.task-body", details()));
}

function beamChips(places) {
  const marks = grouped(places, (place) => index.beams[place].mark);
  const called = ({ mark, name }) => (marks.get(mark)?.length === 1 ? mark : name);
  const chip = (place) =>
    button(called(index.beams[place]), () => pick(index.beams[place]), {
      title: index.beams[place].name,
      "aria-pressed": String(store.row?.place === place),
      "data-key": `chip ${place}`,
    });
  const more = places.length - MOST_CHIPS;
  return html("div.chips", places.slice(0, MOST_CHIPS).map(chip), more > 0 && html("small", `and ${more} more`));
}

/** @param {Question} question */
function questionCard(question, number) {
  const key = `question ${number}`;
  const answer = ({ text, passes, advice, blanks }, reply) => {
    if (advice) return html("p", html("b", `${text}: `), advice);
    const inputs = blanks.map(({ name }) => html("input", { name, inputmode: "decimal", autocomplete: "off" }));
    const send = async () => {
      const values = Object.fromEntries(inputs.map((input) => [input.name, input.value]));
      const { undo } = await change("answer", { version: store.version, question: number, reply, values });
      toast(`Saved in the settings: ${text}.`, { undo });
    };
    const settles = passes !== null && `It is enough for ${counted(passes, "beam")}.`;
    return form(
      send,
      html("div.entries", blanks.map(({ label, unit }, i) => labelled(unit ? `${label}, ${unit}` : label, inputs[i]))),
      html("button.answer", html("b", text), html("small", settles)),
    );
  };
  const details = () => [question.answers.map(answer), beamChips(question.beams)];
  const open = () => focusOn(key, question.beams);
  return task(key, html("span.numbered", number + 1), question.text, question.worth, open, details);
}

/** @param {Action} action */
function actionCard(action) {
  const { key, beams, penetrations, moves, party } = action;
  const counts = [penetrations.length && counted(penetrations.length, "penetration"), beams.length && counted(beams.length, "beam")];
  const note = [party === "services" && action.owner !== "Services" && !action.title.includes(action.owner) && action.owner, ...counts].filter(Boolean).join(" · ");
  const first = index.app.penetrations.find((one) => penetrations.includes(one.number) && one.beam === beams[0]);
  const open = () => {
    if (beams.length && party !== "fabricator") pick(index.beams[beams[0]], first);
    focusOn(key, beams, moves[0]?.services);
  };
  const preview = (move) => {
    if (beams.length && !beams.includes(store.row?.place ?? -1)) pick(index.beams[beams[0]]);
    setTrial({ move });
  };
  const details = () => [
    action.detail && html("p", capital(action.detail)),
    beamChips(beams),
    html(
      "div.buttons",
      moves.length > 0 && mainButton("Preview the move", () => preview(moves[0])),
      party === "engineer" &&
        penetrations.length > 0 && [
          button("Approve…", () => decide(penetrations, "approved")),
          button("Reject…", () => decide(penetrations, "rejected")),
        ],
      party === "fabricator" && button("Go to the papers", () => update({ page: "issue" })),
      button("Copy", async () => {
        await navigator.clipboard.writeText(`${action.title} ${action.detail}`.trim());
        toast("Copied, to paste into a message.");
      }),
    ),
    moves.slice(1).map((move) => html("p.foot", "Or: ", move.text, " ", button("Preview", () => preview(move), { class: "link" }))),
  ];
  const sign = html("span.sign", badge(action.status, ""), html("span.unseen", index.statuses[action.status]));
  return task(key, sign, action.title, note, open, details);
}
