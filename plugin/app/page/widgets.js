// Small parts that every screen uses.

import { html, put } from "./report.js";
import { change, Refusal } from "./server.js";

const TOAST_MS = 9000;

export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** What the server refuses is shown as a message. */
export function guarded(action) {
  return async (...given) => {
    try {
      await action(...given);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      toast(error.message, { stays: !error.isQuiet });
    }
  };
}

export const button = (text, action, attributes = {}) =>
  html("button", { type: "button", onclick: guarded(action), ...attributes }, text);

export const mainButton = (text, action, attributes = {}) => button(text, action, { class: "main", ...attributes });

/** `undo` is the number of a change to a file. */
export function toast(text, { stays = false, undo = 0 } = {}) {
  const undone = async () => {
    node.remove();
    await change("undo", { number: undo });
    toast("Undone.");
  };
  const node = html(
    stays ? "div.toast.fault" : "div.toast",
    html("span", text),
    undo > 0 && button("Undo", undone),
    button("✕", () => node.remove(), { "aria-label": "Dismiss" }),
  );
  put(byId("toasts"), node);
  if (!stays) setTimeout(() => node.remove(), undo ? 3 * TOAST_MS : TOAST_MS);
}

export const labelled = (text, control, hint = "") =>
  html("label.entry", html("span", text), control, hint && html("small", hint));

/** @param {[string, string][]} options */
export function select(options, value, attributes = {}) {
  const items = options.map(([key, text]) => html("option", { value: key }, text));
  return Object.assign(html("select", attributes, items), { value });
}

/** A form that shows in itself why it was refused, and cannot be sent twice at once. */
export function form(submit, ...children) {
  const fault = html("p.fault", { role: "alert" });
  const onsubmit = async (event) => {
    event.preventDefault();
    if (node.ariaBusy === "true") return;
    put(fault);
    node.ariaBusy = "true";
    try {
      await submit(event.submitter);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (node.isConnected) put(fault, error.message);
      else toast(error.message, { stays: true });
    } finally {
      node.ariaBusy = "false";
    }
  };
  const node = html("form", { onsubmit }, children, fault);
  return node;
}

/** With no `verb` it only tells. It closes once `submit` has succeeded, and gives whether it did. */
export function dialog(title, body, verb = "", submit = async () => {}) {
  const close = button(verb ? "Cancel" : "Close", () => node.close());
  const send = async () => {
    await submit();
    node.close("done");
  };
  const buttons = html("div.buttons", close, verb && html("button.main", verb));
  const node = html("dialog", { "aria-label": title }, html("h2", title), form(send, body, buttons));
  document.body.append(node);
  node.showModal();
  return new Promise((resolve) =>
    node.addEventListener("close", () => {
      node.remove();
      resolve(node.returnValue === "done");
    }),
  );
}

/** Buttons of which one is pressed. Each option is its key, and what it shows. */
export const switches = (name, options, current, choose) =>
  html(
    "div.switches",
    { role: "group", "aria-label": name },
    options.map(([key, ...text]) =>
      button(text, () => choose(key), { "aria-pressed": String(key === current), "data-key": `${name} ${key}` }),
    ),
  );

// A control that is replaced while it is being pressed never gets its click, so its part of the page waits.
/** @type {Element | null} */
let pressed = null;
const postponed = new Map();
addEventListener("pointerdown", ({ target }) => (pressed = /** @type {Element} */ (target).closest("button, input")), true);
for (const ending of ["pointerup", "pointercancel"]) {
  addEventListener(ending, () => {
    pressed = null;
    setTimeout(() => postponed.forEach((children, node) => pressed || redraw(node, children)));
  });
}

/** As `put`, but the keyboard stays on the control with the same `data-key`. */
export function redraw(node, ...children) {
  if (node.contains(pressed)) return void postponed.set(node, children);
  postponed.delete(node);
  const key = node.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  const { scrollTop } = node;
  put(node, children);
  node.scrollTop = scrollTop;
  if (key) node.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Follows the pointer from its going down, in pixels. A press that hardly moves is no drag. */
export function follow(down, moved, ended = (_wasDrag) => {}) {
  const stop = new AbortController();
  const options = { signal: stop.signal };
  let isDrag = false;
  const move = (event) => {
    const [across, below] = [event.clientX - down.clientX, event.clientY - down.clientY];
    isDrag ||= Math.hypot(across, below) > 3;
    if (isDrag) moved(across, below);
  };
  const end = () => {
    stop.abort();
    ended(isDrag);
  };
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", end, options);
  addEventListener("pointercancel", end, options);
}

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
export const snapped = (value, step) => Math.round(value / step) * step;
