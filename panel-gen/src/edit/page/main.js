// The frame around the steps: the files' state, the list of steps, and the datasheet.

import board from "./board.js";
import { h, patch, sentence } from "./dom.js";
import { button, message, resetMessages, take } from "./fields.js";
import outputs from "./outputs.js";
import power from "./power.js";
import questions from "./questions.js";
import signals from "./signals.js";
import { get, send, state, textOf } from "./state.js";
import timing from "./timing.js";
import values from "./values.js";
import { datasheet, turnTo } from "./viewer.js";

// A step has `render`, and may have: `open`, how much is left to do in it; `owns`, the fields whose
// messages it shows; `cut`, where the datasheet opens; and `aside`, what stands in the datasheet's place.
const STEPS = [questions, timing, values, signals, power, board, outputs];

const files = () => [state.view.panel, state.view.board].filter(Boolean);
const ownerOf = ({ at }) => STEPS.find(step => step.owns?.some(field => `${at}.`.startsWith(`${field}.`)));
const isError = it => it.is_error && !it.text.startsWith("open question");
// An error that points at no field comes from the choices as a whole, and the board's report has it.
const count = step => Math.max(state.view.panel.lock ? 0 : step.open?.() ?? 0, state.view.messages.filter(it => isError(it) && (it.at ? ownerOf(it) : board) === step).length);

function header() {
  const { solution, can_undo } = state.view;
  const isSaved = files().every(it => it.is_saved);
  return h("header",
    h("h1", textOf(get("panel.part"))),
    h("span.grow.aside", solution?.summary ?? "Not usable yet"),
    h("span.aside.files", { role: "status" }, `${isSaved ? "Saved" : "Not saved"}: ${files().map(it => it.name).join(", ")}`),
    button("Undo", () => send("undo"), { disabled: !can_undo }),
    button("Save", () => send("save"), { class: "primary", disabled: isSaved, "aria-keyshortcuts": "Control+S" }));
}

function tab(step, isCurrent) {
  const isOptional = step.isOptional?.() && !step.count;
  const badge = step.count ? h("span.badge", { "aria-label": `${step.count} open` }, step.count) : h("span.tick", { "aria-label": "done" }, "✓");
  return h("a", { href: `#${step.id}`, key: step.id, "aria-current": isCurrent ? "step" : null }, step.title, !isOptional && badge);
}

function alerts() {
  const stale = files().filter(it => it.has_changed_on_disk);
  return h("div.alerts", state.refusal?.map(it => message(it, true)),
    stale.map(it => h("div.message.warning.actions", h("p.grow", `${it.name} has changed on disk.`), button("Read it again, and lose the changes made here", () => send("reload")))));
}

function notices(step, isFirst) {
  const { notices: all } = state.view;
  const locked = files().filter(it => it.lock && (it === state.view.board) === (step === board) && step !== outputs);
  const hasError = all.some(it => it.is_error);
  return [
    locked.map(it => h("div.message.warning", h("p", sentence(`This file cannot be changed: ${it.lock}.`)))),
    isFirst && all.length > 0 && h("details.notices", { key: "notices", open: hasError || all.length < 3 },
      h("summary", hasError ? "The import failed" : `Remarks of the import (${all.length})`), all.map(it => message(it))),
  ];
}

let shown = null;

state.render = () => {
  const app = document.getElementById("app");
  if (!state.view) return patch(app, (state.refusal ?? []).map(it => message(it)));
  const steps = STEPS.filter(step => step.isShown?.() ?? true).map(step => Object.assign(step, { count: count(step) }));
  const step = steps.find(it => `#${it.id}` === location.hash) ?? steps.find(it => it.count) ?? (state.view.board ? board : timing);
  history.replaceState(null, "", `#${step.id}`);
  const isNew = step !== shown?.step;
  if (isNew) turnTo(step.cut?.());
  shown = { step, first: shown?.first ?? step };

  resetMessages();
  const body = step.render(steps.filter(it => it.count));
  // The board's report and the outputs have the other errors. Those of no step stop everything.
  const rest = take(it => (step.aside ? step === board && !it.is_error && [board, undefined].includes(ownerOf(it)) : ownerOf(it) === step || (it.is_error && !ownerOf(it))));
  const next = steps[steps.indexOf(step) + 1];
  const aside = step.aside?.() ?? (state.view.document && datasheet());
  const focused = document.activeElement;
  document.title = `${textOf(get("panel.part"))} · panel-gen edit`;
  patch(app, [
    header(),
    h("nav", { "aria-label": "Steps" }, steps.map(it => tab(it, it === step))),
    alerts(),
    h("div.panes",
      h("main", { key: step.id, tabindex: -1, "aria-label": step.title },
        h("div", notices(step, step === shown.first)), h("fieldset", { disabled: Boolean(state.view.panel.lock) && !step.aside }, body), h("div.rest", rest.map(it => message(it, true))),
        next && h("div.actions.next", h("a.button", { href: `#${next.id}` }, `Next: ${next.title}`))),
      aside && h("aside", { key: step.aside ? step.id : "datasheet" }, aside)),
  ]);
  if (!focused.isConnected || (focused.disabled && focused.closest("main"))) {
    (document.querySelector("main .card[tabindex]:has(button:enabled)") ?? document.querySelector("main")).focus({ preventScroll: true });
  }
};

addEventListener("hashchange", () => state.render());
// What is still being typed is applied as its field loses the focus.
addEventListener("beforeunload", () => document.activeElement.blur());
addEventListener("focus", () => state.view && !state.busy && !state.refusal && send("view"));
addEventListener("keydown", event => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  document.activeElement.onblur?.({ target: document.activeElement });
  send("save");
});
send("view");
