// The page as a whole.

import { chart, methods, payments, seatList } from "./board.js";
import { axioms, rules, settings } from "./demands.js";
import { h, patch } from "./dom.js";
import { downloads } from "./downloads.js";
import { button, isEstate, problem } from "./parts.js";
import { ask } from "./server.js";
import { start } from "./start.js";
import { conflict, status } from "./status.js";
import { live, restore, set, state } from "./store.js";
import { figures } from "./tables.js";
import { begin, follow, readFiles, redo, refresh, undo } from "./work.js";

const root = document.getElementById("page");
const isWorking = () => state.step && !state.choosing;
const title = () => state.step.draft.document.title || (isEstate() ? "An estate" : "An election");
const goTo = (id) => () => document.getElementById(id)?.focus();

const header = () =>
  h("header",
    h("span.brand", h("img", { src: "icon.svg", alt: "" }), "wsam"),
    isWorking() && h("nav.actions", { "aria-label": "Your work" },
      button("Undo", undo, { "aria-disabled": !state.past.length, title: "Ctrl+Z" }),
      button("Redo", redo, { "aria-disabled": !state.future.length, title: "Ctrl+Shift+Z" }),
      button("Open…", () => set({ choosing: true })),
      button("Download", goTo("downloads-title"), { disabled: !live.view })));

function work() {
  const board = live.view?.board;
  return h("main", { id: "work" },
    h("h1", { id: "title", tabindex: -1 }, title()),
    figures(),
    h("div.columns",
      h("div.answer", { id: "answer" },
        status(), conflict(),
        live.view && h("div.beside", { id: "beside" }, board?.figure && chart(), board && payments(),
          !isEstate() && methods()),
        board?.figure && seatList(),
        live.view && isEstate() && methods()),
      h("div.demands", { id: "demands" }, axioms(), rules(), settings())),
    live.view && downloads());
}

let isDrawing = false;

function draw() {
  // Removing a field that has the focus fires its events in the middle of a drawing.
  if (isDrawing) return queueMicrotask(draw);
  isDrawing = true;
  try {
    document.title = isWorking() ? `${title()} – wsam` : "wsam";
    patch(root, [header(), isWorking() ? work() : start()]);
  } finally {
    isDrawing = false;
  }
}

addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
  const isTyping = state.typing || event.target.id === "rule-count";
  if (!isWorking() || isTyping || !["z", "y"].includes(key)) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
});
addEventListener("dragover", (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  readFiles([...event.dataTransfer.files]);
});

try {
  const setup = await ask("start");
  if (!restore(setup, draw) && setup.opening) begin(setup.opening);
  else {
    draw();
    if (state.step) {
      const { running, step } = state;
      if (running?.search) follow();
      else state.running = null;
      await refresh(!state.running && !step.answer && !step.moved);
    }
    if (state.typing) goTo(state.typing.id)();
  }
} catch (error) {
  patch(root, [h("main.start", problem(error.message))]);
}
