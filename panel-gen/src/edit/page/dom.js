// Builds elements, and brings the page up to date in place, so that focus and scrolling stay.
// Text only ever becomes text nodes and attribute values.

const SVG = new Set(["svg", "path", "text", "rect", "line"]);

/** `h("p.note", {title: ".."}, ...children)`. `key` tells an element from the last one in its place. */
export function h(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = SVG.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  const given = children[0]?.constructor === Object ? children.shift() : {};
  const { key, value, class: more, ...attributes } = given;
  element.classList.add(...[...classes, more].filter(Boolean));
  element.own = { key, value, open: attributes.open, handlers: {} };
  for (const [attribute, content] of Object.entries(attributes)) {
    // A handler that returned false would cancel its event.
    if (attribute.startsWith("on")) element[attribute] = element.own.handlers[attribute] = event => void content(event);
    else if (attribute.startsWith("aria-") && content != null) element.setAttribute(attribute, content);
    else if (content != null && content !== false) element.setAttribute(attribute, content === true ? "" : content);
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  if (value !== undefined) element.value = value;
  return element;
}

/** A sentence in which the text between backticks is code. */
export function sentence(text) {
  // A first word that is a name, such as `fclk (page 4)` or `hsync:`, keeps its case.
  const capital = text.replace(/^[a-z]+\b(?![-_.:]| \()/, word => word[0].toUpperCase() + word.slice(1));
  return capital.split("`").map((piece, at) => (at % 2 ? h("code", piece) : piece));
}

const isLike = (old, fresh) => old.nodeName === fresh.nodeName && old.own?.key === fresh.own?.key;

export function patch(parent, children) {
  children.forEach((fresh, at) => {
    const later = [...parent.childNodes].slice(at);
    const old = fresh.own?.key ? later.find(node => isLike(node, fresh)) : later[0];
    if (!old || !isLike(old, fresh)) return parent.insertBefore(fresh, later[0] ?? null);
    later.slice(0, later.indexOf(old)).forEach(node => node.remove());
    update(old, fresh);
  });
  [...parent.childNodes].slice(children.length).forEach(node => node.remove());
}

function update(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  // Whether `details` is open is the user's to say, until there is more to show.
  if (fresh.own?.open && !old.own.open) old.open = true;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const content = fresh.getAttribute(name);
    if (name === "open" || content === old.getAttribute(name)) continue;
    if (content === null) old.removeAttribute(name);
    else old.setAttribute(name, content);
  }
  for (const name in { ...old.own?.handlers, ...fresh.own?.handlers }) old[name] = fresh.own?.handlers[name] ?? null;
  old.own = fresh.own;
  patch(old, [...fresh.childNodes]);
  const value = fresh.own?.value;
  if (value !== undefined && old.value !== value && !old.isTyped) old.value = value;
}
