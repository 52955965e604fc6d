// The datasheet, beside the step that is about it.

import { h } from "./dom.js";
import { button, message } from "./fields.js";
import { cached, state } from "./state.js";

const viewer = { cut: { page: 1, area: null }, isZoomed: false };

export const wholePage = page => page && { page, area: null };

/** Turns to a cut, at the next rendering. */
export function turnTo(cut) {
  if (cut && cut.page <= state.view.document?.pages) viewer.cut = cut;
}

export function show(cut) {
  turnTo(cut);
  state.render();
}

/** Attributes that turn to a cut as the user comes to an element. */
export const follows = cut => (cut ? { "data-cut": JSON.stringify(cut) } : {});

let followed = null;

for (const kind of ["focusin", "click"]) {
  document.addEventListener(kind, ({ target }) => {
    const cut = target.closest?.("[data-cut]")?.dataset.cut;
    if (cut && cut !== followed && !target.closest(".pages")) show(JSON.parse((followed = cut)));
  });
}

export function picture(cut) {
  if (!cut || !state.view.document) return null;
  const { value, error } = cached({ picture: cut });
  if (error) return error.map(it => message(it));
  if (!value) return h("p.loading", { "aria-busy": true }, `Drawing page ${cut.page}…`);
  return h("img", { key: JSON.stringify(cut), src: value, alt: `Page ${cut.page} of the datasheet` });
}

/** Buttons for the pages that show something. */
export function pageLinks(pages) {
  if (!pages.length) return null;
  if (!state.view.document) return h("span.pages", `Page ${pages.join(", ")}`);
  const link = page => button(`Page ${page}`, () => show(wholePage(page)), { class: "link", "aria-pressed": viewer.cut.page === page });
  return h("span.pages", pages.map(link));
}

export function datasheet() {
  const { name, pages } = state.view.document;
  const { page, area } = viewer.cut;
  const turn = to => show(wholePage(Math.min(Math.max(to || 1, 1), pages)));
  const zoom = () => ((viewer.isZoomed = !viewer.isZoomed), state.render());
  const number = { type: "number", min: 1, max: pages, name: "page", "aria-label": "Page", value: String(page) };
  return [
    h("div.toolbar",
      h("strong.grow", { title: name }, name),
      button("Whole page", () => turn(page), { hidden: !area }),
      button("Zoom", zoom, { "aria-pressed": viewer.isZoomed }),
      button("‹", () => turn(page - 1), { "aria-label": "Previous page", disabled: page === 1 }),
      h("input", { ...number, onchange: ({ target }) => turn(Math.round(target.value)), oninput: ({ target }) => (target.isTyped = true), onblur: ({ target }) => (target.isTyped = false) }),
      h("span.aside", `of ${pages}`),
      button("›", () => turn(page + 1), { "aria-label": "Next page", disabled: page === pages })),
    h("div.paper", { key: JSON.stringify(viewer.cut), class: viewer.isZoomed && "zoomed", tabindex: 0, role: "group", "aria-label": "The page" }, picture(viewer.cut)),
  ];
}
