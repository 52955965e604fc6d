// The step in which each open question is answered beside its cut of the page.

import { h, sentence } from "./dom.js";
import { button, card, done } from "./fields.js";
import { row, table } from "./rows.js";
import { apply, get, state } from "./state.js";
import { sums } from "./timing.js";
import { follows, picture, wholePage } from "./viewer.js";

/** `page 9: `the row`: why` in its parts. */
function parts(text) {
  const [, place, quoted, why] = text.match(/^(?:((?:page|line) \d+): )?(?:`([^`]*)`: )?(.*)$/s);
  return { place, quoted, why };
}

export function answers(question) {
  return h("div.answers", question.answers.map(it => button(sentence(it.label), () => apply(it.changes))));
}

function ask(question) {
  const { place, quoted, why } = parts(question.text);
  const cut = question.cut?.area && picture(question.cut);
  const toTiming = h("a.button", { href: "#timing" }, get("panel.timing")?.length ? "Open the timing" : "Type the timing in");
  return card(question.text, sentence(why), { ...follows(wholePage(question.cut?.page)), tabindex: -1 },
    cut ? h("div.cut", cut) : null,
    (place || quoted) && h("p.aside", place && sentence(`${place}: `), quoted && h("code", quoted)),
    question.row ? [table(row(question.row)), sums(question.row)] : h("p", sentence(question.edit.replace(/,? (then|and in either case) delete this line$/, "")), "."),
    h("div.actions", answers(question), !question.row && toTiming));
}

export default {
  id: "questions",
  title: "Questions",
  open: () => state.view.questions.length,
  cut: () => wholePage(state.view.questions.find(it => it.cut)?.cut.page),
  render() {
    const { questions } = state.view;
    if (!questions.length) return done("No question is open.");
    return [h("p.lead", "The import could not settle these. Compare each with the sheet, correct its row if need be, and pick an answer."), questions.map(ask)];
  },
};
