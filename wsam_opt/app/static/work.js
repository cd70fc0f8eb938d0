// What a person can do, and the requests that follow from it.
//
// A step's `answer` belongs to its draft: whatever changes the draft drops the answer. So nothing is
// called proved unless the holders on the page are those of the answer to this very draft.

import { ask, download, encoded } from "./server.js";
import { complain, live, record, redraw, set, state, travel } from "./store.js";

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
export const isAnswer = ({ answer, holders } = state.step) =>
  Boolean(holders) && same(answer?.holders, holders);
export const isCurrent = () =>
  live.viewOf?.draft === state.step.draft && live.viewOf.holders === state.step.holders;

export async function read(request) {
  live.busy = true;
  const said = Object.keys(state.source.options).filter((name) => state.source.options[name]);
  set({ source: { ...state.source, error: null, said } });
  try {
    const { kind, options } = state.source;
    const lists = ["keep_row", "leave_out"].map((name) => [name, names(options[name] ?? "")]);
    const settled = request.example ? {} : { ...options, ...Object.fromEntries(lists) };
    begin(await ask("read", { kind, options: settled, ...request }), !request.example);
  } catch (error) {
    refuse(request.place, error);
  }
  live.busy = false;
  redraw();
}

function refuse(place, { message }) {
  set({ source: { ...state.source, error: { place, message } }, choosing: true });
}

export const names = (text) => text.split(";").map((name) => name.trim()).filter(Boolean);

export async function readFiles(chosen, place = "files") {
  const { limit } = live.setup;
  try {
    if (chosen.reduce((sum, file) => sum + file.size, 0) > limit.bytes) throw new Error(limit.message);
    const files = await Promise.all(
      chosen.map(async (file) => ({ name: file.name, data: await encoded(file) })),
    );
    // What was said about one file is not meant for another.
    const [before, now] = [state.source.files, files].map((all) => all.map(({ name }) => name));
    const options = !before.length || same(before, now) ? state.source.options : {};
    state.source = { ...state.source, files, place, options, used: false };
  } catch (error) {
    return refuse(place, error);
  }
  await read({ files: state.source.files, place });
}

export function begin(draft, isUploaded) {
  halt();
  record({ draft: { require: [], ...draft }, holders: null, answer: null });
  live.view = null;
  const source = { ...state.source, kind: draft.kind, used: true, ...(isUploaded ? {} : { files: [], options: {} }) };
  set({ source, choosing: false, open: {}, typing: null, rule: { kind: "fixed" } });
  document.getElementById("title").focus();
  scrollTo(0, 0);
  refresh(true);
}

/** Change the draft. It is solved anew, unless that would sweep away moves made by hand. */
export function edit(change, { solving = !state.step.moved } = {}) {
  const step = structuredClone({ ...state.step, answer: null });
  change(step.draft, step);
  if (same(step.draft, state.step.draft)) return set();
  halt();
  record(step);
  set();
  refresh(solving);
}

export function propose(holders) {
  if (same(holders, state.step.holders)) return;
  halt();
  const step = { ...state.step, holders };
  record({ ...step, moved: !isAnswer(step) });
  set();
  refresh(false);
}

export const move = (seat, party) => propose(state.step.holders.with(seat, party));

function retrace(from, to) {
  if (!state[from].length) return;
  halt();
  travel(from, to);
  set({ typing: null });
  refresh(!state.step.answer && !state.step.moved);
}

export const undo = () => retrace("past", "future");
export const redo = () => retrace("future", "past");

async function assess(draft, holders) {
  const known = live.viewOf?.draft === draft && live.view?.methods; // a move leaves them as they are
  const view = await ask("assess", { draft, holders, methods: !known });
  return { ...view, methods: known || view.methods };
}

/** Have the server judge the present step. A reply about an earlier one is ignored. */
export async function refresh(solving) {
  const { draft, holders } = state.step;
  let [view, faults] = [null, null];
  try {
    view = await assess(draft, holders);
  } catch (error) {
    faults = error.message;
  }
  if (draft !== state.step.draft || holders !== state.step.holders) return;
  Object.assign(live, { view, faults, viewOf: { draft, holders }, errors: {} });
  redraw();
  if (solving && view) await solve();
}

let turn = 0; // moves on whenever a running search stops being wanted

function halt() {
  turn += 1;
  if (state.running?.search) ask("follow", { ...state.running, stop: true }).catch(() => {});
  state.running = null;
}

/** `report` is a download that needs a search of its own. */
export async function solve(report = null) {
  halt();
  const mine = turn;
  Object.assign(live, { standing: null, errors: {} });
  set({ running: { report } });
  try {
    const request = { draft: state.step.draft, seconds: state.seconds, task: report?.task };
    const { search } = await ask("solve", request);
    if (mine !== turn) return void ask("follow", { search, stop: true }).catch(() => {});
    set({ running: { ...state.running, search } });
  } catch (error) {
    return fail(mine, error);
  }
  await follow();
}

export const stop = () => set({ running: { ...state.running, stop: true } });

function fail(mine, error) {
  if (mine !== turn) return;
  complain(state.running?.report?.stem ?? "search", error);
  set({ running: null });
}

export async function follow() {
  const mine = turn;
  const { search, report } = state.running;
  try {
    let standing;
    do {
      standing = await ask("follow", { search, stop: state.running.stop });
      if (mine !== turn) return;
      live.standing = standing;
      if (!standing.done) redraw();
    } while (!standing.done);
    if (!standing.found && !report) throw new Error("The search was stopped before it could hand anything in.");
    if (report && !standing.stopped) await download({ search, format: report.format }, report.name);
    if (!report) await accept({ ...standing.answer, search, stopped: standing.stopped }, mine);
    if (mine === turn) set({ running: null });
  } catch (error) {
    fail(mine, error);
  }
}

async function accept(answer, mine) {
  const before = state.step;
  const { draft } = before;
  const holders = answer.holders ?? (before.moved ? before.holders : null);
  const view = await assess(draft, holders);
  if (mine !== turn) return;
  const step = { draft, holders, answer, moved: before.moved && !answer.holders };
  if (before.moved && answer.holders) record(step);
  else state.step = step;
  Object.assign(live, { view, faults: null, viewOf: step });
}
