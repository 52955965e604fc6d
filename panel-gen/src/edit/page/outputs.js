// The last step: each target's files, to read, copy or save.

import { h, sentence } from "./dom.js";
import { button, card, message } from "./fields.js";
import { cached, send, state } from "./state.js";

const chosen = { target: sessionStorage.target ?? "c", said: "" };

function say(text) {
  chosen.said = text;
  state.render();
}

const copy = (text, what) => () => navigator.clipboard.writeText(text).then(() => say(`Copied ${what}.`), () => say("The browser refused to copy. Select the text instead."));

async function write() {
  const paths = await send({ write_output: chosen.target });
  say(paths ? `Wrote ${paths.join(", ")}.` : "");
}

function target({ target: name, description }) {
  const onchange = () => ((sessionStorage.target = chosen.target = name), say(""));
  return h("label.target", h("input", { type: "radio", name: "target", value: name, checked: name === chosen.target, onchange }), h("strong", name), h("span.aside", description));
}

function files() {
  const { value, error, isLoading } = cached({ generate: chosen.target }, state.version);
  if (!value) return [h("div.toolbar", h("strong", chosen.target)), h("div.report", { "aria-busy": isLoading }, error?.map(it => message(it, true)))];
  const file = ({ name, text }) => [h("div.actions", h("h3.grow", name), button("Copy", copy(text, name), { "aria-label": `Copy ${name}` })), h("pre.file", { tabindex: 0 }, text)];
  return [
    h("div.toolbar", h("span.grow", { role: "status" }, chosen.said || h("strong", chosen.target)), button("Save the output", write, { class: "primary" })),
    h("div.report", { key: chosen.target, "aria-busy": isLoading },
      h("div.actions", h("pre.grow.command", value.command), button("Copy", copy(value.command, "the command"), { "aria-label": "Copy the command" })),
      value.warnings.map(it => message(it)), value.files.map(file)),
  ];
}

export default {
  id: "outputs",
  title: "Outputs",
  isOptional: () => true,
  render(left) {
    const items = [...left.map(step => h("li", h("a", { href: `#${step.id}` }, step.title), `: ${step.count} open`)), ...state.view.other_items.map(it => h("li", sentence(it)))];
    return [
      h("p.lead", "Saving an output saves the panel and the board too, so that its command writes the same again."),
      items.length > 0 && h("div.message.warning", h("p", "Not finished:"), h("ul", items)),
      card("targets", null, { role: "radiogroup", "aria-label": "Target" }, cached("list").value?.targets.map(target)),
    ];
  },
  aside: files,
};
