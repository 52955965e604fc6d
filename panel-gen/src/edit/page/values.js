// The step in which values that were read from a picture are confirmed or corrected.

import { h, sentence } from "./dom.js";
import { button, card, field, fields, input } from "./fields.js";
import { nameOf, row, table } from "./rows.js";
import { apply, bare, get, markOf, set, state, textOf } from "./state.js";
import { follows } from "./viewer.js";

/** The place of each unverified value within a value. */
function unverified(at, value = get(at)) {
  if (markOf(value)) return value.$ === "Unverified" ? [at] : [];
  return typeof value === "object" && value ? Object.entries(value).flatMap(([step, inner]) => unverified(`${at}.${step}`, inner)) : [];
}

// A corrected value has lost its mark, and must stay in sight while it is typed.
const seen = { layout: null, places: new Set() };

function shown(at) {
  if (seen.layout !== state.view.layout) Object.assign(seen, { layout: state.view.layout, places: new Set() });
  unverified(at).forEach(place => seen.places.add(place));
  return [...seen.places].filter(place => place.startsWith(`${at}.`));
}

/** A tuple's items stand under `items` in the view, and directly under it in a file. */
const inFile = at => at.replace(".items.", ".");
const confirm = at => apply(unverified(at).map(place => set(inFile(place), bare(get(place)))));

function single(at) {
  const [, pin] = at.match(/^(.*\.pins\.\d+)\.name$/) ?? [];
  const name = at.split(".").slice(2).filter(step => !/^\d+$|^items$/.test(step)).join(" ").replaceAll("_", " ");
  const label = pin ? `Pin ${textOf(get(pin).pin)}` : name + ({ 0: ", width", 1: ", height" }[at.split(".items.")[1]] ?? "");
  return field(label, input(at, label, { changes: value => set(inFile(at), value ?? "") }));
}

function block({ at, cut }) {
  const places = shown(at);
  const rows = [...new Set(places.map(place => place.match(/^.*\.rows\.\d+/)?.[0]).filter(Boolean))];
  const last = place => button("OK", () => confirm(place), { class: "confirm", "aria-label": `Confirm ${nameOf(get(place))}`, disabled: !unverified(place).length });
  const list = at.split(".")[1].replaceAll("_", " ");
  const left = unverified(at).length;
  return places.length > 0 && card(at, sentence([list, textOf(get(at).title)].filter(Boolean).join(" · ")), { ...follows(cut), tabindex: -1 },
    rows.length > 0 && table(rows.map(place => row(place, { last: last(place) }))),
    h("div.many", fields(...places.filter(place => !place.includes(".rows.")).map(single))),
    h("div.actions", button(left ? `Confirm all ${left}` : "Confirmed", () => confirm(at), { disabled: !left })));
}

export default {
  id: "values",
  title: "Values",
  isShown: () => state.view.tables.some(it => shown(it.at).length),
  open: () => state.view.tables.flatMap(it => unverified(it.at)).length,
  cut: () => state.view.tables.find(it => unverified(it.at).length)?.cut,
  render: () => [
    h("p.lead", "The ", h("mark", "marked"), " values were read from a picture, and no sum confirms them. Compare each with the sheet, then confirm it or type over it."),
    state.view.tables.map(block),
  ],
};
