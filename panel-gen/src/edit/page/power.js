// The step in which the power sequence is put in order, and each wait is given what it spans.

import { h, sentence } from "./dom.js";
import { button, card, done, menu, messagesAt, select } from "./fields.js";
import { nameOf, row, table } from "./rows.js";
import { append, apply, cached, get, isSame, remove, set, state, textOf, word } from "./state.js";
import { pageLinks, wholePage } from "./viewer.js";

const PHASES = { on: "Switching on", off: "Switching off" };
const steps = phase => state.view.power.proposed[phase] ?? get(`panel.power.${phase}`) ?? [];

const isOpen = () => state.view.power.is_open || !get("panel.power");

/** An order that was only offered is written with the first change that rests on it. */
const adopted = () => Object.entries(state.view.power.proposed).filter(([, it]) => it).map(([phase, it]) => set(`panel.power.${phase}`, it));

function stepName({ $: kind, items: [name] = [] }, phase) {
  const names = { Supply: `${name} ${phase}`, High: `${name} high`, Low: `${name} low`, Init: "Init sequence" };
  return names[kind] ?? `${kind} ${phase}`;
}

function order(phase) {
  const own = steps(phase);
  const write = all => apply(adopted(), set(`panel.power.${phase}`, all));
  const item = (step, at) => {
    const name = stepName(step, phase);
    const id = (place, text) => `${phase}-${place}-${text}`;
    const move = (sign, text, to) => button(sign, async () => {
      await write(own.with(at, own[to]).with(to, step));
      const moved = document.getElementById(id(to, text));
      (moved.disabled ? moved.parentNode.querySelector(":enabled") : moved).focus();
    }, { class: "small", id: id(at, text), "aria-label": `Move ${name} ${text}`, disabled: !own[to] });
    return h("li", h("span.grow", name), move("↑", "earlier", at - 1), move("↓", "later", at + 1),
      button("×", () => write(own.toSpliced(at, 1)), { class: "small", "aria-label": `Remove ${name}` }));
  };
  const offered = state.view.power.steps.filter(step => ["High", "Low"].includes(step.$) || !own.some(it => isSame(it, step)));
  const options = [[null, "Add a step…"], ...offered.map(step => [step, stepName(step, phase)])];
  return h("div.grow", { role: "group", "aria-label": PHASES[phase] }, h("h4", PHASES[phase]), h("ol.steps", own.map(item)),
    offered.length > 0 && menu({ "aria-label": `Add a step to ${PHASES[phase].toLowerCase()}` }, null, options, step => step && write([...own, step])));
}

function spans() {
  const of = (phase, ramp, verb, delay) => {
    const all = steps(phase);
    const ramps = all.filter(it => it.$ === "Supply").map(({ items: [rail] }) => [word(ramp, rail), `${rail} ${verb}`]);
    const pairs = all.flatMap((from, at) => all.slice(at + 1).map(to => [word(delay, from, to), `${stepName(from, phase)} → ${stepName(to, phase)}`]));
    return { group: PHASES[phase], options: [...ramps, ...pairs] };
  };
  const others = options => ({ group: "Neither", options });
  return [of("on", "Rise", "rises", "OnDelay"), of("off", "Fall", "falls", "OffDelay"),
    others([[word("OffTime"), "Rest before power returns"], [word("Other"), "Something else: not applied"]])];
}

function waits() {
  const placed = (get("panel.power.rows") ?? []).map((own, index) => {
    const at = `panel.power.rows.${index}`;
    const first = select(`${at}.of`, `What ${nameOf(own)} spans`, spans(), of => [...adopted(), set(`${at}.of`, of)]);
    return row(at, { first, last: button("×", () => apply(remove(at)), { class: "small", "aria-label": `Remove ${nameOf(own)}` }) });
  });
  const open = state.view.power.waits.map((own, wait) => {
    const label = `What ${nameOf(own)} spans`;
    const place = async of => {
      await apply(adopted(), { place_wait: { wait, of } });
      [...document.getElementsByTagName("select")].find(it => it.ariaLabel === label)?.focus();
    };
    return h("tr", { key: `wait ${JSON.stringify(own)}` }, h("th", { scope: "row", title: own.name }, own.symbol),
      h("td", menu({ "aria-label": label, class: "unverified" }, null, [[null, "Choose…"], ...spans()], of => of && place(of))),
      [own.min, own.typ ?? own.exactly, own.max].map(cell => h("td.n.printed", textOf(cell))), h("td.printed", textOf(own.unit)), h("td"));
  });
  // A wait keeps its line as it is placed.
  const symbols = [...(get("panel.power.rows") ?? []), ...state.view.power.waits].map(own => String(own.symbol ?? "\uffff"));
  const all = [...placed, ...open].map((line, at) => ({ line, symbol: symbols[at] }));
  const lines = all.sort((one, other) => one.symbol.localeCompare(other.symbol, "en", { numeric: true })).map(it => it.line);
  const dismiss = () => apply(adopted(), open.map(() => ({ place_wait: { wait: 0, of: word("Other") } })));
  const add = of => of && apply(adopted(), append("panel.power.rows", { of, unit: "ms" }));
  return card("waits", "What does each wait span?",
    lines.length > 0 ? h("div.wide", table(lines, "Spans")) : h("p.aside", "No wait was read. Add each one that the sheet gives."),
    h("div.actions", menu({ "aria-label": "Add a wait" }, null, [[null, "Add a wait…"], ...spans()], add),
      open.length > 1 && placed.length > 0 && button(`The other ${open.length} span something else`, dismiss)));
}

/** The figures of the bring-up sheet, which is our own output and has its text escaped. */
function drawings() {
  const { value, error, isLoading } = cached("bring_up_sheet", state.version);
  const figures = value?.files[0].text.match(/<section id="power">.*?<\/section>/s)?.[0].match(/<figure>.*?<\/figure>/gs) ?? [];
  const parsed = new DOMParser().parseFromString(figures.join(""), "text/html");
  const absent = error ? "It is drawn once the panel has no open question and no error." : "It is drawn once you move a step or place a wait.";
  return card("drawings", "The result, to compare with the sheet's drawing", { "aria-busy": isLoading },
    figures.length ? h("div.figures", [...parsed.body.children]) : h("p.aside", absent));
}

function init() {
  const needed = get("panel.interface.needs_init");
  const commands = (get("board.init") ?? get("panel.init"))?.commands;
  if (commands) return done(`The init sequence has ${commands.length} commands.`);
  const isDoubtful = needed?.startsWith?.("Perhaps");
  return needed && card("init", [h("span.grow", isDoubtful ? "Does the panel need an init sequence?" : "The init sequence is missing"), pageLinks(state.view.leads.init)],
    h("p", isDoubtful ? "It does if its connector has a serial port, such as SPI. " : "The panel stays dark without it. ",
      "Ask the vendor for the init code. Then save, stop this page, and run:"),
    h("pre", `panel-gen import INIT-FILE --into ${state.view.panel.name}`),
    isDoubtful && h("div.actions", button("It has no serial port", () => apply(remove("panel.interface.needs_init")))));
}

export default {
  id: "power",
  title: "Power",
  owns: ["panel.power", "panel.init"],
  open: () => Math.max(state.view.power.waits.length, isOpen()) + state.view.is_init_open,
  cut: () => wholePage(state.view.leads.power[0]) ?? state.view.tables.at(-1).cut,
  render() {
    const { proposed, waits: left } = state.view.power;
    const finish = () => apply(adopted(), remove("panel.power.unknown"), remove("panel.power.assumed"));
    const isAsked = isOpen() || get("panel.power.assumed");
    const isOffered = proposed.on || proposed.off;
    return [
      h("p.lead", isOffered ? "This order is only the usual one. Make it that of the sheet's drawing, then say what each wait spans." : "Put the steps in the order of the sheet's drawing, and say what each wait spans."),
      card("order", [h("span.grow", "In which order?"), pageLinks(state.view.leads.power)], h("div.columns", Object.keys(PHASES).map(order)),
        messagesAt("panel.power.on"), messagesAt("panel.power.off")),
      waits(), drawings(),
      isAsked && h("div.actions", { key: "finish" }, button("It matches the sheet", finish, { class: "primary", disabled: left.length > 0 }),
        h("span.aside", sentence(left.length ? `First say what ${left.length > 1 ? "each wait" : nameOf(left[0])} spans.` : "Until then, the outputs say that the sequence is unsure."))),
      init(),
    ];
  },
};
