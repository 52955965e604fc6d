// The server's view of the files, and the calls that change them. The page keeps nothing of its own
// that a reload would lose.

export const state = { view: null, list: null, refusal: null, busy: 0, version: 0, render() {} };

export async function call(request) {
  const response = await fetch("call", { method: "POST", body: JSON.stringify(request), keepalive: Boolean(request.apply) }).catch(() => {
    throw [failure("The page has lost panel-gen. Start `panel-gen edit` again, and open the address that it prints.")];
  });
  if (response.ok) return response.json();
  throw response.status === 422 ? await response.json() : [failure(await response.text())];
}

const failure = text => ({ is_error: true, text, notes: [], hints: [] });

let queue = Promise.resolve();

/** Sends requests in turn, and shows the files as each leaves them. Resolves to its answer. */
export function send(request) {
  state.busy += 1;
  document.body.ariaBusy = true;
  queue = queue.then(async () => {
    let answer;
    try {
      answer = await call(request);
      state.refusal = null;
    } catch (messages) {
      state.refusal = messages;
    }
    state.view = answer?.panel ? answer : await call("view").catch(() => state.view);
    state.version += 1;
    state.busy -= 1;
    state.render();
    document.body.ariaBusy = state.busy > 0;
    return answer;
  });
  return queue;
}

export const apply = (...changes) => send({ apply: { layout: state.view.layout, changes: changes.flat() } });
export const set = (at, value) => (value === null ? remove(at) : { set: { at, value } });
export const append = (at, value) => ({ append: { at, value } });
export const remove = at => ({ remove: { at } });

const fetched = new Map();

/** The answer to a call that changes nothing, as `{value}` or `{error}`. While a newer `version` of
 * it is on its way, it is the last one. */
export function cached(request, version = 0) {
  const key = JSON.stringify(request);
  const entry = fetched.get(key) ?? {};
  if (entry.version !== version) {
    fetched.set(key, Object.assign(entry, { version, isLoading: true }));
    call(request).then(value => ({ value, error: null }), error => ({ value: null, error })).then(outcome => {
      if (entry.version === version) Object.assign(entry, outcome, { isLoading: false });
      state.render();
    });
  }
  return entry;
}

// Values, in the form that `Change` describes.

export const word = (name, ...items) => (items.length ? { $: name, items } : { $: name });
export const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export function get(at) {
  const [side, ...steps] = at.split(".");
  return steps.reduce((value, step) => value?.[step], state.view[side]?.tree);
}

const MARKS = ["Derived", "Assumed", "Unverified", "Corrected", "Overruled"];
export const markOf = value => (MARKS.includes(value?.$) ? value.$ : null);
export const reasonOf = value => value.items?.[1] ?? value.fields?.why;
export const bare = value => (markOf(value) ? value.items?.[0] ?? value.fields?.to : value);

/** A value as one line of text, without its mark. */
export function textOf(marked) {
  const value = bare(marked) ?? "";
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  if (typeof value !== "object") return String(value);
  return value.items ? `${value.$}(${textOf(value.items)})` : value.$ ?? "";
}
