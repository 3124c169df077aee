// The frame of the app: its head, its three pages, its progress and its keys.

import "./dock.js";
import "./issue.js";
import "./setup.js";
import "./side.js";
import "./stage.js";
import { offer, uploading } from "./arrivals.js";
import { badge, counted, html, index, put } from "./report.js";
import { change, request, sync } from "./server.js";
import { pick, store, update, watch } from "./store.js";
import { endTrial, step } from "./trial.js";
import { button, byId, guarded, redraw, switches } from "./widgets.js";

const PAGES = [
  ["model", "Model"],
  ["setup", "Set up"],
  ["issue", "Issue"],
];

watch(["version", "page"], () => {
  const name = store.version ? (index.project.name ?? index.name) : "";
  const count = (status) => index.beams.filter((row) => row.status === status).length;
  /** @type {import("./types.js").Status[]} */
  const statuses = ["FAIL", "REVIEW", "NOT_CHECKED", "PASS"];
  const tally = (status) => badge(status, `${count(status).toLocaleString("en-GB")} ${index.statuses[status].toLowerCase()}`);
  document.title = name ? `${name} · beamvoid` : "beamvoid";
  redraw(
    byId("head"),
    html("b.brand", "beamvoid"),
    name && [
      html("span.job", name),
      html("nav", switches("Pages", PAGES, store.page, (page) => update({ page }))),
      html("span.tally", { "aria-label": "Beams by status" }, statuses.filter(count).map(tally)),
    ],
  );
  for (const [page] of PAGES) byId(page).hidden = page !== (store.version ? store.page : "setup");
});

watch(["row"], () => history.replaceState(null, "", store.row ? `#beam=${encodeURIComponent(store.row.key)}` : "/"));

let lastAlerts = "";
watch(["server", "version"], () => {
  const problem = store.server?.problem ?? "";
  const missed = store.version ? index.app.missed : [];
  if (lastAlerts === (lastAlerts = JSON.stringify([problem, missed]))) return;
  put(
    byId("alerts"),
    problem &&
      html(
        "p.stale",
        html("span", store.version > 0 && html("b", "These results may be out of date. "), problem),
        button("Check again", () => change("check")),
      ),
    missed.length > 0 &&
      html(
        "p",
        html("span", html("b", "Not all that was asked could be tested. "), missed[0]),
        button(`See ${counted(missed.length, "reason")}`, () => update({ page: "setup" })),
      ),
  );
});

const [told, bar] = [html("span"), html("progress", { "aria-label": "Progress" })];
const cancel = () => (uploading.current ? uploading.current.stop.abort() : request("cancel", { method: "POST" }));
put(byId("progress"), told, bar, button("Cancel", cancel));

function showProgress() {
  const doing = uploading.current ?? store.server?.doing;
  const node = byId("progress");
  // A dialog shuts out the rest of the page, so Cancel has to be within it.
  const home = document.querySelector("dialog[open]") ?? document.body;
  if (doing && node.parentNode !== home) {
    home.append(node);
    home.addEventListener("close", () => document.body.append(node), { capture: true });
  }
  node.hidden = !doing;
  if (!doing) return;
  put(told, html("b", doing.title), doing.stage && !doing.title.startsWith(doing.stage) && ` · ${doing.stage}`);
  if (doing.share === null) bar.removeAttribute("value");
  else bar.value = doing.share;
}
watch(["server"], showProgress);
uploading.onChange = showProgress;

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files") ?? false);
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  if (!document.querySelector("dialog[open]")) guarded(offer)([...(event.dataTransfer?.files ?? [])]);
});

addEventListener("keydown", (event) => {
  if (document.querySelector("dialog[open]") || store.page !== "model") return;
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const key = `${event.ctrlKey || event.metaKey ? "ctrl " : ""}${event.key.toLowerCase()}`;
  if (key === "escape" && !(isTyping && event.target.type === "search")) {
    if (store.trial) endTrial();
    else if (store.row) pick(null);
    else update({ focus: null });
  } else if (!isTyping && (key === "ctrl z" || key === "ctrl y")) {
    event.preventDefault();
    step(key === "ctrl y" || event.shiftKey ? 1 : -1);
  }
});

update({ page: "setup" });
sync();
