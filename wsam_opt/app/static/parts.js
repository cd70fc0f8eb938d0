// Controls and words that several sections share.

import { h } from "./dom.js";
import { live, set, state } from "./store.js";

export const isEstate = () => state.step.draft.kind === "estate";
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const counted = (n, one, many = `${one}s`) => `${n} ${n === 1 ? one : many}`;

/** The reader's own words for a party, a seat and so on. */
export const nouns = () => live.view?.words ?? state.step.draft.words;

/** One of our own sentences, with no names in it, in the reader's words. */
export const worded = (sentence) =>
  sentence.replace(/\b([Aa] )?(parties|party|seats|seat|weight|quota)\b/g, (_, article, word) => {
    const own = nouns()[word];
    return article ? `${article[0]}${/^[aeio]|^heir/.test(own) ? "n" : ""} ${own}` : own;
  });

/** A message of the readers, with the page's labels in place of the command's options. */
export const withLabels = (message) =>
  message.replace(/--([a-z][a-z-]*)/g, (flag, name) => {
    const label = live.setup.options[state.source.kind][name.replaceAll("-", "_")];
    return label ? `“${label}”` : flag;
  });

export const button = (label, onclick, props = {}) =>
  h("button", { type: "button", onclick, ...props }, label);

export const problem = (message, id) => message && h("p.problem", { id, role: "alert" }, message);

/** A text field that takes effect when it is left. What is typed until then outlasts a reload. */
export function textField(id, value, commit, props = {}) {
  return h("input", {
    id,
    type: "text",
    autocomplete: "off",
    value: state.typing?.id === id ? state.typing.text : value,
    oninput: ({ target }) => set({ typing: { id, text: target.value } }),
    onchange: ({ target }) => {
      state.typing = null;
      commit(target.value.trim());
    },
    onblur: ({ target }) => state.typing?.id === id && target.onchange({ target }),
    ...props,
  });
}

/** `choices` are texts, or pairs of a value and a text. */
export function select(id, choices, value, choose, props = {}) {
  const pairs = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  const onchange = ({ target }) => choose(target.value);
  const options = pairs.map(([value, text]) => h("option", { value }, text));
  return h("select", { id, value: value ?? "", onchange, ...props }, options);
}

/** The same, for one of thousands: it gets its choices only when it is used. */
export function selectInRow(id, choices, value, choose, props, rows) {
  if (rows * choices.length < 3000) return select(id, choices, value, choose, props);
  const wake = () => {
    live.awake = id;
    set();
  };
  const shown = live.awake === id ? choices : [value ?? choices[0]];
  return select(id, shown, value, choose, { ...props, onfocus: wake, onpointerdown: wake });
}

export const labelled = (text, control) =>
  h("div.field", h("label", { for: control.props.id }, text), control);

export function folding(id, summary, content, isHeldOpen = false) {
  const open = isHeldOpen || Boolean(state.open[id]);
  const onclick = (event) => {
    event.preventDefault();
    set({ open: { ...state.open, [id]: !open } });
  };
  return h("details", { id, open }, h("summary", { onclick }, summary), open && content());
}

export const section = (id, title, ...content) =>
  h("section.card", { id, "aria-labelledby": `${id}-title` },
    h("h2", { id: `${id}-title`, tabindex: -1 }, title), content);

export const table = (head, rows, props = {}) =>
  h("div.scrolls", h("table", props, h("thead", h("tr", head)), h("tbody", rows)));

export const column = (text, kind = "") => h("th", { scope: "col", class: kind }, text);
export const unseen = (text) => h("span.unseen", text);
