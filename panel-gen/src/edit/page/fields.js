// Controls that each show one value of a file, and lint's messages beside them.

import { h, sentence } from "./dom.js";
import { apply, bare, get, isSame, markOf, reasonOf, set, state, textOf, word } from "./state.js";

let unshown = [];

/** Starts a rendering. Open questions have a step of their own. */
export function resetMessages() {
  unshown = state.view.messages.filter(it => !it.text.startsWith("open question"));
}

const isWithin = (message, at) => message.at === at || message.at?.startsWith(`${at}.`);

/** The messages that are wanted and have not been shown yet. Inner fields take theirs first. */
export function take(isWanted) {
  const taken = unshown.filter(isWanted);
  unshown = unshown.filter(it => !taken.includes(it));
  return taken;
}

/** The report beside the board has the whole of each error. */
const brief = it => (it.is_error && it.at.startsWith("board") ? { ...it, notes: [], hints: [] } : it);

export const messagesAt = at => take(it => isWithin(it, at)).map(it => message(brief(it)));

export function message({ is_error, text, notes, hints, line }, withLine = false) {
  const lines = [...notes.map(it => h("li", sentence(it))), ...hints.map(it => h("li.hint", sentence(it)))];
  return h("div.message", { class: is_error ? "error" : "warning", role: is_error ? "alert" : null },
    h("p", sentence(text), withLine && line && h("span.aside", ` (${line})`)),
    lines.length > 0 && h("ul", lines));
}

const isLocked = at => Boolean(state.view[at.split(".")[0]]?.lock);

function shared(at, label) {
  const value = get(at);
  return {
    key: at,
    name: at,
    "aria-label": label,
    "aria-invalid": state.view.messages.some(it => it.is_error && isWithin(it, at)),
    class: markOf(value)?.toLowerCase(),
    title: markOf(value) && `${markOf(value)}: ${reasonOf(value)}`,
    disabled: isLocked(at),
  };
}

/** A count is written without quotes. Other text is written as it is, for lint to name. */
export const asCount = text => (/^\d+$/.test(text) ? word(text) : text);

const PAUSE_MS = 350;

/** A text field. What is typed is applied after a pause, and at once when the field is left. */
export function input(at, label, { parse = text => text, changes = value => set(at, value), ...more } = {}) {
  const commit = async field => {
    if (!field.timer) return;
    clearTimeout(field.timer);
    field.timer = null;
    const text = field.value.trim();
    await apply(changes(text === "" ? null : parse(text)));
    field.isTyped = field.timer || field === document.activeElement;
  };
  return h("input", {
    ...shared(at, label),
    value: textOf(get(at)),
    autocomplete: "off",
    spellcheck: "false",
    oninput: ({ target }) => {
      clearTimeout(target.timer);
      Object.assign(target, { isTyped: true, timer: setTimeout(() => commit(target), PAUSE_MS) });
    },
    onblur: ({ target }) => (target.timer ? commit(target) : (target.isTyped = false)),
    onkeydown: ({ key, target }) => key === "Enter" && commit(target),
    ...more,
  });
}

/** `options` are pairs of a value and its label, or `{group, options}`. `null` is no value. */
export function menu(attributes, current, options, choose) {
  const flat = options.flatMap(it => it.options ?? [it]);
  const own = flat.find(([value]) => isSame(value, current ?? null)) ?? [current ?? null, textOf(current)];
  const extra = flat.includes(own) ? [] : [own];
  const all = [...flat, ...extra];
  const option = pair => h("option", { value: String(all.indexOf(pair)) }, pair[1]);
  const entry = it => (it.options ? it.options.length > 0 && h("optgroup", { label: it.group }, it.options.map(option)) : option(it));
  const onchange = ({ target }) => choose(all[target.value][0]);
  // In a closed menu, each press of an arrow would be a change to the file.
  const onkeydown = event => {
    if (!event.key.startsWith("Arrow") || !event.target.showPicker) return;
    event.preventDefault();
    event.target.showPicker();
  };
  return h("select", { ...attributes, value: String(all.indexOf(own)), onchange, onkeydown }, [...extra, ...options].map(entry));
}

export function select(at, label, options, changes = value => set(at, value)) {
  return menu(shared(at, label), bare(get(at)), options, value => apply(changes(value)));
}

/** Options for words, from their labels by name. */
export const words = labels => Object.entries(labels).map(([name, label]) => [word(name), label]);

/** A control under its label. `at` is the value whose messages follow it. */
export function field(label, control, at = control.name) {
  return [h("label.field", { key: `label ${at}` }, h("span", label), control), messagesAt(at)];
}

/** Fields side by side, with their messages below. */
export function fields(...all) {
  const given = all.filter(Boolean);
  return [h("div.fields", { key: `fields ${given[0]?.[0].own.key}` }, given.map(([label]) => label)), given.map(([, messages]) => messages)];
}

export const button = (label, onclick, more = {}) => h("button", { type: "button", onclick, ...more }, label);

export function card(key, title, ...children) {
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  return h("div.card", { key, ...attributes }, title && h("h3", title), children);
}

export const done = text => h("p.done", text);
