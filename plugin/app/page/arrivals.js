// Files that are dropped in, chosen or found in the folder. The server guesses what each is, and the user confirms it.

import { tellRefused } from "./deciding.js";
import { html, index } from "./report.js";
import { change, Refusal, request } from "./server.js";
import { showList } from "./side.js";
import { store, update } from "./store.js";
import { dialog, guarded, select, toast } from "./widgets.js";

export const ROLES = {
  model: "Structure",
  structure: "More of the structure",
  services: "Services",
  requests: "Requested holes",
  loads: "Loads table",
  forces: "Forces from an analysis",
  settings: "Settings",
  decisions: "Accepted beams",
  register: "Register",
  returned: "Decisions that have come back",
};
const BY_KIND = {
  model: ["model", "structure", "services"],
  table: ["requests", "loads", "forces", "returned"],
  settings: ["settings"],
  returned: ["returned"],
};

export const uploading = {
  /** @type {{ title: string, stage: string, share: number | null, stop: AbortController } | null} */
  current: null,
  onChange: () => {},
};

export function chooseFiles() {
  const input = html("input", { type: "file", multiple: true });
  input.addEventListener("change", () => guarded(offer)([...(input.files ?? [])]));
  input.click();
}

/** @param {File[]} files */
export async function offer(files) {
  const [uploads, faults, stop] = [/** @type {string[]} */ ([]), /** @type {object[]} */ ([]), new AbortController()];
  try {
    for (const [done, file] of files.entries()) {
      uploading.current = { title: "Copying", stage: file.name, share: done ? done / files.length : null, stop };
      uploading.onChange();
      try {
        const options = { method: "POST", body: file, signal: stop.signal };
        uploads.push(await (await request(`upload?name=${encodeURIComponent(file.name)}`, options)).json());
      } catch (error) {
        if (!(error instanceof Refusal) || error.isQuiet) throw error;
        faults.push({ name: file.name, fault: error.message });
      } finally {
        uploading.current = null;
        uploading.onChange();
      }
    }
    if (files.length) await confirm([...(await change("look", { uploads })), ...faults]);
  } finally {
    if (uploads.length) await request("do/discard", { method: "POST", body: JSON.stringify({ uploads }) });
  }
}

export async function offerFolder() {
  const found = await change("look");
  if (found.length) await confirm(found);
  else toast("The folder has no other models or tables.");
}

// An option's value is a role, and after a colon the name of any file that it replaces.
function rolePicker(file, isFirstStructure) {
  const present = store.server?.files ?? [];
  const roles = BY_KIND[file.kind].filter((role) => file.upload || role !== "returned");
  const isTaken = (role) => ["model", "loads"].includes(role) && present.some((one) => one.role === role);
  if (file.kind === "settings") return settingsPicker(file);
  const options = [
    ...roles.filter((role) => !isTaken(role)).map((role) => [`${role}:`, ROLES[role]]),
    ...present
      .filter((one) => roles.includes(one.role))
      .map((one) => [`${one.role}:${one.name}`, `In place of ${one.name}`]),
    ["", "Leave it out"],
  ];
  const role = isFirstStructure ? "model" : file.role;
  const replaces = file.replaces || (isTaken(role) ? present.find((one) => one.role === role)?.name : "");
  // A folder may hold other versions of a model, and tables that are not meant for this check.
  const isLikely = file.upload || isFirstStructure || (role === "services" && !store.version);
  const value = isLikely ? `${role}:${replaces}` : "";
  return select(options, value, { "aria-label": `What ${file.name} is` });
}

function settingsPicker({ name }) {
  /** @type {[string, string][]} */
  const options = [
    ["settings:", "Add to the settings"],
    ["settings:all", "In place of all the settings"],
    ["", "Leave it out"],
  ];
  return select(options, "settings:", { "aria-label": `What ${name} is` });
}

async function confirm(found) {
  const sound = found.filter((file) => !file.fault);
  const hasModel = store.server?.files.some((file) => file.role === "model");
  const first = hasModel ? null : sound.find((file) => file.role === "structure");
  const pickers = new Map(sound.map((file) => [file, rolePicker(file, file === first)]));
  const line = (file) => html("li", html("b", file.name), pickers.get(file) ?? html("span.fault", file.fault));
  const body = [
    html("ul.arrivals", found.map(line)),
    store.version > 0 &&
      sound.some((file) => file.role !== "returned") &&
      html("p.foot", "A file of the same name moves to the folder “earlier”. Numbers and decisions carry over."),
  ];
  if (!sound.length) return dialog("These files cannot be used", body);
  let [taken, replaced] = [{ told: "", refused: [] }, false];
  const take = async () => {
    const choices = [...pickers]
      .filter(([, picker]) => picker.value)
      .map(([{ name, upload }, { value }]) => {
        const [role, ...replaces] = value.split(":");
        return { name, upload, role, replaces: replaces.join(":") };
      });
    if (choices.filter(({ role }) => role === "model").length > 1) {
      throw new Refusal(`Only one can be the structure. Give the others as “${ROLES.structure}”.`);
    }
    replaced = choices.some((choice) => choice.replaces && choice.role !== "settings");
    taken = await change("take", { choices });
  };
  if (!(await dialog("What are these files?", body, "Check", take))) return;
  if (taken.told) tellRefused(taken);
  if (replaced && index.app.revisions.length) {
    update({ page: "model" });
    showList("changes");
  }
}
