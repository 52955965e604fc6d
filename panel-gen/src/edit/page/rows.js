// The rows of a table, to correct or to type in.

import { h } from "./dom.js";
import { input, messagesAt, select, words } from "./fields.js";
import { get, textOf } from "./state.js";

const axis = (letter, all) => ({
  [`${letter}Active`]: `${letter} active`,
  [`${letter}FrontPorch`]: `${letter} front porch`,
  [`${letter}Sync`]: `${letter} sync pulse`,
  [`${letter}BackPorch`]: `${letter} back porch`,
  [`${letter}SyncPlusBack`]: `${letter} pulse + back porch`,
  [`${letter}Blanking`]: `${letter} blanking`,
  [`${letter}Total`]: `${letter} total (${all})`,
});

/** What a timing row can bound, with the usual unit. */
export const MEANINGS = [
  ["Clock", "MHz", { Clock: "Clock frequency" }],
  ["Horizontal", "clock", { ...axis("H", "line"), DeWidth: "DE pulse" }],
  ["Vertical", "line", axis("V", "frame")],
  ["Rates", "Hz", { RefreshRate: "Refresh rate", LineRate: "Line rate" }],
  ["Link", "Mbps", { LaneRate: "DSI lane rate" }],
  ["Periods", "us", { LinePeriod: "Line period", FramePeriod: "Frame period" }],
  ["Signals", "ns", { ClockPeriod: "Clock period", ClockHigh: "Clock high time", ClockLow: "Clock low time", Setup: "Set-up time", Hold: "Hold time", SyncSkew: "Sync skew" }],
  ["Shares", "%", { ClockDuty: "Clock duty" }],
  ["Other", "", { Other: "Not applied" }],
];

export const meaningOptions = MEANINGS.map(([group, , labels]) => ({ group, options: words(labels) }));

export const nameOf = row => row.symbol ?? row.name ?? textOf(row.of);

/** One row, and its messages. `first` is its first cell, and `last` any control at its end. */
export function row(at, { first, last } = {}) {
  const own = get(at);
  const name = nameOf(own);
  const cell = column => input(`${at}.${column}`, `${name}, ${column}`);
  const cells = own.exactly ? h("td.n", { colspan: 3 }, cell("exactly")) : ["min", "typ", "max"].map(it => h("td.n", cell(it)));
  const meaning = at.startsWith("panel.timing") ? select(`${at}.of`, `What ${name} bounds`, meaningOptions) : own.name ?? textOf(own.of);
  const line = h("tr", { key: at, class: own.overruled && "overruled" },
    h("th", { scope: "row", title: [own.symbol, own.name].filter(Boolean).join(": ") }, own.symbol ?? ""), h("td", first ?? meaning), cells, h("td", cell("unit")), h("td", last));
  const messages = messagesAt(at);
  return [line, messages.length > 0 && h("tr.said", h("td", { colspan: 7 }, messages))];
}

export function table(rows, second = "What it is") {
  const titles = ["Symbol", second, "Min", "Typ", "Max", "Unit", ""];
  return h("table.rows", { key: "rows" }, h("thead", h("tr", titles.map(it => h(it ? "th" : "td", it)))), h("tbody", rows));
}
