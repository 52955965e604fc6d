// The step in which the edge, the polarities and the LVDS mapping are picked by their looks.

import { h } from "./dom.js";
import { button, card, done, field, fields, messagesAt, select, take, words } from "./fields.js";
import { apply, bare, get, isSame, markOf, reasonOf, set, state, word } from "./state.js";
import { follows, pageLinks, wholePage } from "./viewer.js";

const BUS = "panel.interface.bus";
const drawing = (...shapes) => h("svg", { viewBox: "0 0 250 62", "aria-hidden": true }, shapes);
const label = (y, text) => h("text.soft", { x: 0, y }, text);
const trace = d => h("path.trace", { d });
const cell = (from, to) => h("path.data", { d: `M${from} 48l4-8H${to - 4}l4 8l-4 8H${from + 4}z` });

/** The data stands still around the edge that samples it. */
function clock(isRising) {
  const [before, after] = isRising ? [24, 6] : [6, 24];
  const arrow = x => h("path.arrow", { d: isRising ? `M${x - 5} 19l5-9l5 9z` : `M${x - 5} 11l5 9l5-9z` });
  const edges = [82, 146, 210];
  return drawing(label(19, "Clock"), label(52, "Data"),
    trace(`M50 ${before}${edges.map(x => `H${x}V${after}H${x + 32}V${before}`).join("")}`),
    edges.map(x => [cell(x - 32, x + 32), arrow(x), h("path.guide", { d: `M${x} 26V60` })]));
}

/** A sync pulse stands in the gap between the data, and DE's over the data. */
function pulse(name, isHigh) {
  const [idle, active] = isHigh ? [24, 6] : [6, 24];
  const spans = name === "DE" ? [[100, 200]] : [[60, 78], [216, 234]];
  return drawing(label(19, name), label(52, "Data"),
    trace(`M50 ${idle}${spans.map(([from, to]) => `H${from}V${active}H${to}V${idle}`).join("")}H244`),
    h("path.unread", { d: "M50 48H100M200 48H244" }), cell(100, 200));
}

const polarity = (name, low, high) => [["ActiveLow", low, pulse(name, false)], ["ActiveHigh", high, pulse(name, true)]];

const LEVELS = {
  sample_edge: () => ["Which clock edge is in the middle of the data?", [["Rising", "The rising edge", clock(true)], ["Falling", "The falling edge", clock(false)]]],
  hsync: () => ["Which way does HSYNC's short pulse go?", polarity("HSYNC", "Low pulse", "High pulse")],
  vsync: () => ["Which way does VSYNC's short pulse go?", polarity("VSYNC", "Low pulse", "High pulse")],
  de: () => ["What is DE while the data is valid?", polarity("DE", "Low during data", "High during data")],
};

/** `choices` are each a value, its label and its picture. A marked value is not picked yet. */
function pick(at, title, choices, pages, more) {
  const current = get(at);
  const isUnsure = ["Assumed", "Unverified"].includes(markOf(current));
  const choice = ([value, text, picture]) => button([picture, h("span", text)], () => apply(set(at, value)),
    { class: "choice", "aria-pressed": !isUnsure && isSame(bare(current), value) });
  const guess = isUnsure && choices.find(([value]) => isSame(bare(current), value));
  return card(at, [h("span.grow", title), pageLinks(pages)], { role: "group", "aria-label": title, ...more },
    h("div.choices", choices.map(choice)),
    guess && h("p.aside", `So far assumed: ${guess[1]} (${reasonOf(current)}).`),
    messagesAt(at));
}

function level({ field: name }, index) {
  const [title, choices] = LEVELS[name]();
  return pick(`panel.interface.${name}`, title, choices.map(([value, ...rest]) => [word(value), ...rest]), index ? [] : state.view.leads.levels);
}

const SIX_BITS = ["G0 R5 R4 R3 R2 R1 R0", "B1 B0 G5 G4 G3 G2 G1", "DE VS HS B5 B4 B3 B2"];
const MAPPINGS = [
  ["Vesa24", "VESA, 24 bits", [...SIX_BITS, "– B7 B6 G7 G6 R7 R6"]],
  ["Jeida24", "JEIDA, 24 bits", ["G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3", "DE VS HS B7 B6 B5 B4", "– B1 B0 G1 G0 R1 R0"]],
  ["Jeida18", "18 bits, on three pairs", SIX_BITS],
];

function mapping(link) {
  const bit = name => h("span.bit", { class: /^[RGB]\d/.test(name) && `of-${name[0]}` }, name);
  const lanes = all => h("span.lanes", { "aria-hidden": true }, all.map((lane, index) => [h("span.aside", index), lane.split(" ").map(bit)]));
  const choices = MAPPINGS.map(([name, text, bits]) => [word(link, word(name)), text, lanes(bits)]);
  const { mapping: pages } = state.view.leads;
  return pick(BUS, "Which bits does each LVDS pair carry?", choices, pages, follows(wholePage(pages[0])));
}

function bus() {
  const own = bare(get(BUS));
  const lanes = (name, text, counts) => counts.map(count => [word(name, word(String(count))), `${text}, ${count} lane${count > 1 ? "s" : ""}`]);
  const lvds = (name, text) => [own?.$ === name ? own : word(name, word("Unknown")), text];
  const options = [
    [null, "Not stated"],
    ...words({ Rgb888: "Parallel RGB, 24 bits", Rgb666: "Parallel RGB, 18 bits", Rgb565: "Parallel RGB, 16 bits", SerialRgb888: "Serial RGB, 8 wires" }),
    lvds("Lvds", "LVDS"), lvds("DualLvds", "LVDS, two links"), ...lanes("Dsi", "MIPI DSI", [1, 2, 3, 4]), ...lanes("Edp", "eDP", [1, 2, 4]),
  ];
  const link = (name, text, labels) => own?.$ === "Dsi" && field(text, select(`panel.interface.dsi.${name}`, text, [[null, "Not stated"], ...words(labels)]));
  return card("bus", null, fields(
    field("Interface", select(BUS, "Interface", options)),
    link("mode", "Video mode", { Burst: "Burst", SyncPulses: "Sync pulses", SyncEvents: "Sync events" }),
    link("format", "Pixel format", { Rgb888: "24 bits", Rgb666: "18 bits, loosely packed", Rgb666Packed: "18 bits, packed", Rgb565: "16 bits" })));
}

export default {
  id: "signals",
  title: "Signals",
  owns: ["panel.interface"],
  open: () => state.view.levels.filter(it => it.is_open).length + state.view.is_mapping_open,
  cut: () => wholePage([...state.view.leads.levels, ...state.view.leads.mapping][0]),
  render() {
    // The questions below say the same as lint's list of what was assumed.
    take(it => it.at === "panel.interface" && it.text.startsWith("not given"));
    const link = bare(get(BUS))?.$;
    const isLvds = link?.endsWith("Lvds");
    const picks = [isLvds && mapping(link), ...state.view.levels.map(level)].filter(Boolean);
    return [
      picks.length > 0 && h("p.lead", "Pick what looks like the sheet's drawing. If the sheet does not show it, pick nothing: the outputs then say what was assumed."),
      bus(), picks.length ? picks : done("This link has no polarity and no clock edge to choose."),
    ];
  },
};
