// Approving, rejecting and recording a revision.

import { badge, counted, html, index } from "./report.js";
import { ask, change } from "./server.js";
import { store } from "./store.js";
import { dialog, labelled, toast } from "./widgets.js";

const MOST_LISTED = 300;

/** @param {import("./types.js").Penetration} one */
export const hasChanged = (one) => one.change !== "same" || Boolean(one.details);
export const changeCount = () =>
  index.app.revisions.length ? index.app.penetrations.filter(hasChanged).length + index.app.gone.length : 0;

export function tellRefused({ told, refused }) {
  if (!refused.length) return toast(told);
  const reasons = refused.map((text) => html("li", text));
  return dialog("Not all were recorded", [html("p", told), html("ul.reviewed", reasons)]);
}

/** Gives whether anything was recorded. @param {number[]} numbers @param {"approved" | "rejected"} decision */
export async function decide(numbers, decision) {
  const isApproval = decision === "approved";
  const verb = isApproval ? "Approve" : "Reject";
  const reviewed = await ask("review", { numbers, decision });
  const possible = reviewed.filter((one) => !one.fault);
  const count = (verdict) => possible.filter((one) => one.verdict === verdict).length;
  const doubtful = possible.length - count("PASS") - count("FAIL");
  const line = (one) =>
    html(
      "li",
      one.fault ? html("b.fault", "Left out") : badge(one.verdict),
      html("div", one.text, (one.fault ? [one.fault] : [...one.causes, one.flats]).map((text) => html("small", text))),
    );
  // What does not pass comes first, so that it is not signed for unseen.
  const ordered = [...reviewed].sort((a, b) => Number(a.verdict === "PASS") - Number(b.verdict === "PASS"));
  const list = html("ul.reviewed", { tabindex: 0, "aria-label": "Penetrations" }, ordered.slice(0, MOST_LISTED).map(line));
  if (reviewed.length > MOST_LISTED) list.append(html("li", `And ${reviewed.length - MOST_LISTED} more.`));
  if (!possible.length) return dialog(`Nothing here can be ${decision}`, list);

  const by = html("input", { required: true, value: localStorage.getItem("by") ?? "", autofocus: true });
  const reason = html("input", { required: !isApproval, autocomplete: "off" });
  const despite = html("input", { type: "checkbox", required: true });
  const body = [
    list,
    isApproval && doubtful > 0 && html("p.notice", `Not shown to pass: ${doubtful}. You take responsibility for the doubts above.`),
    isApproval && count("FAIL") > 0 && html("label.notice", despite, ` Approve the ${count("FAIL")} that fail, all the same`),
    html("div.entries", labelled("Your name", by), labelled(isApproval ? "Reason or terms, if any" : "Reason", reason)),
  ];
  let recorded;
  const record = async () => {
    const stamps = Object.fromEntries(possible.map((one) => [one.number, one.stamp]));
    recorded = await change("decide", { stamps, decision, by: by.value, reason: reason.value, allow_fail: despite.checked });
    localStorage.setItem("by", by.value);
  };
  const isDone = await dialog(`${verb} ${counted(possible.length, "penetration")}`, body, verb, record);
  if (recorded) tellRefused(recorded);
  return isDone;
}

export async function recordRevision() {
  const [name, { version }] = [html("input", { autocomplete: "off" }), store];
  const body = [
    html("p", "This fixes the number and the place of each penetration. Later changes are shown against it."),
    labelled("Name of the revision", name, "Blank for the next number."),
  ];
  const record = async () => {
    const { revision } = await change("record_revision", { version, name: name.value });
    toast(`Revision ${revision} is recorded.`);
  };
  await dialog("Record a revision", body, "Record", record);
}
