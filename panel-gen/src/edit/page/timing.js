// The step with the part, its resolution and its timing tables.

import { h, sentence } from "./dom.js";
import { asCount, button, card, field, fields, input, menu, messagesAt } from "./fields.js";
import { MEANINGS, meaningOptions, nameOf, row, table } from "./rows.js";
import { append, apply, get, remove, set, state, textOf, word } from "./state.js";
import { follows } from "./viewer.js";

const USUAL = ["Clock", "HTotal", "HSync", "HBackPorch", "HFrontPorch", "VTotal", "VSync", "VBackPorch", "VFrontPorch"];
const MODES = { De: "DE mode", Sync: "SYNC mode", SyncDe: "SYNC-DE mode" };

const timingTables = () => state.view.tables.filter(it => it.sums);

function emptyRow(of) {
  const [, unit] = MEANINGS.find(([, , labels]) => of in labels);
  return { of: word(of), ...(unit && { unit }) };
}

/** The sums of the table that holds a place. */
export function sums(at) {
  const line = ({ axis, text, total, holds }) =>
    h("p.sum", { class: holds === null ? null : holds ? "holds" : "fails" }, `${axis}: ${text}`, holds === false && `, but the total is ${total}`);
  return h("div.sums", { "aria-live": "polite" }, timingTables().find(it => `${at}.`.startsWith(`${it.at}.`))?.sums.map(line));
}

function timingTable({ at, cut }) {
  const own = get(at);
  const names = [own.title, own.variant, textOf(own.resolution?.items).replace(", ", " × "), ...(own.modes ?? []).map(it => MODES[it.$])];
  const line = (each, index) => {
    const place = `${at}.rows.${index}`;
    return row(place, { last: button("×", () => apply(remove(place)), { class: "small", "aria-label": `Remove ${nameOf(each)}` }) });
  };
  const add = of => of && apply(append(`${at}.rows`, emptyRow(of.$)));
  return card(at, names.filter(Boolean).join(" · ") || "Timing table", follows(cut),
    table((own.rows ?? []).map(line)),
    h("div.actions", sums(at), h("span.grow"), menu({ "aria-label": "Add a row" }, null, [[null, "Add a row…"], ...meaningOptions], add)),
    messagesAt(at));
}

function part() {
  const size = (index, label) => {
    const at = `panel.resolution.items.${index}`;
    const changes = value => set(`panel.resolution.${index}`, value ?? word("0"));
    return field(label, input(at, label, { parse: asCount, changes, inputmode: "numeric" }));
  };
  return card("part", null, fields(field("Part", input("panel.part", "Part", { changes: value => set("panel.part", value ?? "") })), size(0, "Width in pixels"), size(1, "Height in pixels")),
    messagesAt("panel.resolution"));
}

export default {
  id: "timing",
  title: "Timing",
  owns: ["panel.part", "panel.resolution", "panel.timing"],
  open() {
    const failing = timingTables().flatMap(it => it.sums).filter(it => it.holds === false);
    return state.view.solution ? 0 : failing.length + state.view.questions.filter(it => !it.answers.length).length;
  },
  cut: () => timingTables().find(it => it.cut)?.cut,
  render() {
    const start = () => apply(append("panel.timing", {}), USUAL.map(of => append("panel.timing.0.rows", emptyRow(of))));
    const settle = question => h("div.actions", h("p.grow", "Open: ", sentence(question.text), "."),
      question.answers.slice(-1).map(it => button(sentence(it.label), () => apply(it.changes))));
    const pending = state.view.questions.filter(it => !it.row && it.answers.length === 1);
    return [
      h("p.lead", "Type each cell as the sheet prints it, and leave the others empty. H is horizontal and V vertical. A back porch excludes the pulse."),
      part(),
      timingTables().map(timingTable),
      !timingTables().length && card("none", "There is no timing table yet",
        h("p", sentence("If the vendor sent init code, it usually has the timing: stop this page, and name that file too, as in `panel-gen edit module.pdf init.txt`.")),
        h("div.actions", button("Type a table in", start, { class: "primary" }))),
      pending.length > 0 && card("pending", null, pending.map(settle)),
    ];
  },
};
