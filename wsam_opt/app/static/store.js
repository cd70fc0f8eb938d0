// The work, its history, and keeping both over a reload.

import { ask } from "./server.js";

const UNDO_STEPS = 100;
const KEY = location.pathname;

/** What a reload keeps. A step is {draft, holders, answer}, and is never changed in place. */
export const state = {
  step: null,
  past: [],
  future: [],
  running: null, // {search, question, report}
  source: { kind: "election", files: [], pasted: ["", ""], options: {}, error: null },
  choosing: false,
  typing: null, // {id, text}: a field that has not been left yet
  open: {}, // the folding sections, by id
  rule: { kind: "fixed" }, // the one being written
  seconds: "60",
};

/** What is worked out again after a reload. */
export const live = { setup: null, view: null, viewOf: null, faults: null, errors: {} };

let draw = () => {};
let isSending = false;
let isUnsent = false;

export function restore(setup, drawing) {
  live.setup = setup;
  draw = drawing;
  let own = null;
  try {
    own = JSON.parse(sessionStorage.getItem(KEY));
  } catch {} // storage may be switched off
  Object.assign(state, own ?? setup.kept);
  return Boolean(own ?? setup.kept);
}

export const redraw = () => draw();

export function set(changes = {}) {
  Object.assign(state, changes);
  draw();
  keep();
}

export function complain(place, error) {
  live.errors = { ...live.errors, [place]: error?.message };
  draw();
}

/** The state as text, with less of its history where all of it is too long. */
function packed(most) {
  const steps = Math.floor(most / 2 / (JSON.stringify(state.step).length + 1) / 2);
  const [past, future] = [state.past, state.future].map((all) => (steps ? all.slice(-steps) : []));
  const isSmall = state.source.files.every((file) => file.data.length < most / 4);
  return { ...state, past, future, source: isSmall ? state.source : { ...state.source, files: [] } };
}

// The tab's own storage is written at once. The server's copy serves a new tab, and large work.
async function keep() {
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(packed(4e6)));
  } catch {}
  isUnsent = true;
  if (isSending) return;
  isSending = true;
  while (isUnsent) {
    isUnsent = false;
    await ask("keep", packed(8e6)).catch(() => {});
  }
  isSending = false;
}

export function record(step) {
  const past = state.step ? [...state.past, state.step].slice(-UNDO_STEPS) : [];
  Object.assign(state, { step, past, future: [] });
}

export function travel(from, to) {
  state[to] = [...state[to], state.step];
  state.step = state[from].at(-1);
  state[from] = state[from].slice(0, -1);
}
