// The step in which the board is chosen, beside the timing that it gives.

import { h, sentence } from "./dom.js";
import { asCount, button, card, field, fields, input, menu, message, messagesAt, select, words } from "./fields.js";
import { apply, bare, cached, get, set, state, textOf, word } from "./state.js";

const text = (name, label, more) => field(label, input(`board.${name}`, label, more));
const choice = (name, label, none, options) => field(label, select(`board.${name}`, label, [[null, none], ...options]));
const count = (name, label) => text(name, label, { parse: asCount, inputmode: "numeric" });
const distinct = values => [...new Set(values.filter(Boolean))];

function builtIn(boards) {
  const groups = Object.entries(Object.groupBy(boards, it => it.vendor ?? "Others"));
  const options = groups.map(([group, own]) => ({ group, options: own.map(it => [it.board, `${it.board}: ${it.description}`]) }));
  const current = boards.find(it => get("board.description")?.endsWith?.(` of ${it.board}`))?.board;
  const control = menu({ name: "built-in", disabled: Boolean(state.view.board?.lock) }, current, [[null, "Choose…"], ...options], name => name && apply({ use_board: { name } }));
  return card("built-in", null, fields(field("Take the controller and the pins of a built-in board", control)));
}

function controller(controllers, link) {
  const tables = get("panel.timing") ?? [];
  const modes = distinct(tables.flatMap(it => it.modes ?? []).map(textOf));
  const variants = distinct(tables.map(it => it.variant));
  const suited = controllers.filter(it => it.controller.includes("dsi") === (link === "Dsi"));
  const options = suited.map(it => [it.controller, `${it.controller}: ${it.description}`]);
  const hasMemory = get("board.controller") === "esp32s3" || get("board.memory");
  return card("controller", "Or choose them yourself",
    fields(choice("controller", "Controller", "None: any clock can be made", options)),
    fields(text("source_clock", "Source clock", { placeholder: "as in 25 MHz" }), text("clock", "Pixel clock", { placeholder: "typical" }), text("refresh", "Refresh rate", { placeholder: "as in 60 Hz" })),
    fields(
      hasMemory && choice("memory", "Memory", "Not stated", ["quad-psram", "octal-psram", "octal-psram-120"].map(it => [it, it])),
      modes.length > 1 && choice("mode", "Mode", "The default", modes.map(it => [word(it), it])),
      variants.length > 1 && choice("variant", "Timing", "The default", variants.map(it => [it, it])),
      link === "Dsi" && count("lanes", "Lanes"),
      link === "Dsi" && text("lane_rate", "Lane rate", { placeholder: "as in 900 Mbps" }),
      link.startsWith("Rgb") && choice("wiring", "Wired as", "The panel's bus", words({ Rgb565: "16 bits", Rgb666: "18 bits", Rgb888: "24 bits" }))));
}

function pins() {
  const colour = name => text(`gpio.${name}`, `${name[0].toUpperCase()}${name.slice(1)}, from the lowest bit`, { parse: all => all.split(/[\s,]+/).filter(Boolean).map(asCount) });
  const single = labels => fields(...Object.entries(labels).map(([name, label]) => count(`gpio.${name}`, label)));
  const body = [
    single({ clock: "Clock", hsync: "HSYNC", vsync: "VSYNC", de: "DE", backlight: "Backlight" }),
    fields(...["red", "green", "blue"].map(colour)),
    single({ reset: "Reset", enable: "Enable", init_select: "Init CS", init_clock: "Init SCK", init_data: "Init data" }),
    get("board.gpio") && h("div.actions", button("Remove all pins", () => apply(set("board.gpio", null)))),
  ];
  return card("pins", null, h("details", { open: Boolean(get("board.gpio")) }, h("summary", "GPIO numbers, for the ESP32 targets"), body), messagesAt("board.gpio"));
}

function waivers() {
  const own = get("board.waive")?.$map ?? {};
  const write = all => set("board.waive", Object.keys(all).length ? { $map: all } : null);
  const advised = state.view.messages.flatMap(it => it.hints).flatMap(hint => [...hint.matchAll(/--waive '?([^\s`',]+)/g)]).map(([, symbol]) => symbol);
  const reason = symbol => field(`Why ${symbol} may be broken`, input(`board.waive.$map.${symbol}`, `Why ${symbol} may be broken`, { value: own[symbol], changes: why => write({ ...own, [symbol]: why ?? "" }) }));
  const drop = symbol => button("×", () => apply(write(Object.fromEntries(Object.entries(own).filter(([it]) => it !== symbol)))), { class: "small", "aria-label": `Remove the waiver of ${symbol}` });
  const offers = distinct(advised).filter(symbol => !(symbol in own));
  return offers.length + Object.keys(own).length > 0 && card("waivers", "Limits that this board may break",
    Object.keys(own).map(symbol => h("div.actions", reason(symbol)[0], drop(symbol))), messagesAt("board.waive"),
    h("div.actions", offers.map(symbol => button(`Waive ${symbol}`, () => apply(write({ ...own, [symbol]: "" }))))));
}

function grid(titles, rows, firstNumber) {
  const cells = (tag, all) => all.map((cell, at) => h(tag, { class: at >= firstNumber && "n" }, cell));
  return h("table", { class: firstNumber > 1 && "limits" }, h("thead", h("tr", cells("th", titles))), h("tbody", rows.map(it => h("tr", { class: it.is_broken && "broken" }, cells("td", it.cells)))));
}

function solved() {
  const { solution: it, messages, questions } = state.view;
  if (!it) {
    const errors = messages.filter(each => each.is_error).map(each => message(each));
    return questions.length ? h("p", "The timing is solved once ", h("a", { href: "#questions" }, "the questions"), " are settled.") : errors;
  }
  // A limit with no name only says that a clock or a pulse is not 0.
  const limits = it.margins.filter(each => each.cells[0]);
  const figure = (label, value) => value && h("div", h("span.aside", label), h("strong", value));
  return [
    h("div.figures", figure("Pixel clock", it.clock), figure("Refresh rate", it.refresh), figure("DSI lanes", it.link)),
    it.settings.length > 0 && h("p", h("code", it.settings.join(", "))),
    grid(["", "Active", "Front porch", "Sync", "Back porch", "Total"], [{ cells: ["Horizontal", ...it.h] }, { cells: ["Vertical", ...it.v] }], 1),
    limits.length > 0 && grid(["Limit", "Of", "Bound", "Value", "Margin"], limits, 3),
    h("ul", [...it.waived.map(each => `Waived: ${each}`), ...it.assumptions].map(each => h("li", sentence(each)))),
  ];
}

export default {
  id: "board",
  title: "Board",
  owns: ["board"],
  isOptional: () => !state.view.board,
  render() {
    const { value: list, error } = cached("list");
    if (!list) return error?.map(it => message(it)) ?? h("p.loading", { "aria-busy": true }, "Loading…");
    const link = bare(get("panel.interface.bus"))?.$ ?? "Rgb";
    return [
      h("p.lead", "Without a board, the outputs have the panel's typical timing. With one, they have the nearest that its controller can make."),
      builtIn(list.boards), controller(list.controllers, link), link.includes("Rgb") && pins(), waivers(),
    ];
  },
  aside: () => [h("div.toolbar", h("strong", state.view.solution ? "The timing fits" : "No timing yet")), h("div.report", { tabindex: 0, "aria-live": "polite" }, solved())],
};
