// Who gets what: the chart, the methods beside it, and the list in which seats are moved and pinned.

import { h } from "./dom.js";
import {
  button, capital, column, isEstate, nouns, section, selectInRow, table, unseen, worded,
} from "./parts.js";
import { live, state } from "./store.js";
import { edit, isAnswer, isCurrent, move, propose, same } from "./work.js";

const SEAT = "application/x-wsam-seat";
const COLOURS = 7;
const LETTERS_A_BAR = 65; // roughly, in a wide window
const MOST_SPELLED = 12;

const pins = () => {
  const fixed = state.step.draft.rules.filter(({ kind }) => kind === "fixed");
  return new Map(fixed.map(({ seat, party }) => [seat, party]));
};

export function chart() {
  const { parties, seats, weights, board } = live.view;
  const pinned = pins();
  const block = (seat) => {
    const isPinned = pinned.get(seats[seat]) === board.holders[seat];
    return h("span.block", {
      id: `block-${seat}`, class: isPinned && "pinned", "--share": board.widths[seat],
      title: `${seats[seat]}: ${weights[seat]}${isPinned ? " (pinned)" : ""}`,
      draggable: String(!isPinned),
      ondragstart: ({ dataTransfer }) => dataTransfer.setData(SEAT, seat),
      onclick: () => document.getElementById(`holder-${seat}`).focus(),
    }, h("span", seats[seat]));
  };
  const isCut = (seat) => seats[seat].length > board.widths[seat] * LETTERS_A_BAR;
  const row = (party, p) => h("div.party", {
    id: `party-${p}`, role: "listitem", class: `colour-${p % COLOURS}`,
    ondragover: (event) => {
      if (event.dataTransfer.types.includes(SEAT)) event.preventDefault();
    },
    ondrop: ({ dataTransfer }) => {
      if (dataTransfer.types.includes(SEAT)) move(Number(dataTransfer.getData(SEAT)), parties[p]);
    },
  },
  h("strong", parties[p]),
  h("small", `${party.total} of ${party.target}`, !isEstate() && h("b", ` ${party.gap}`)),
  h("div.bar", party.seats.map(block), h("span.quota", { "--share": party.mark })),
  party.seats.length <= MOST_SPELLED && party.seats.some(isCut)
    && h("small.spelled", { "aria-hidden": true }, party.seats.map((seat) => seats[seat]).join(" · ")));
  return section("chart", "Who gets what",
    h("div", { role: "list" }, board.parties.map(row)),
    h("p.note", `The upright line marks ${isEstate() ? "what is due" : "the fair share"}. `
      + worded("Drag a seat to another party, or use the list below.")));
}

export function methods() {
  const { answer, holders } = state.step;
  if (!live.view.methods.length) return null;
  const title = answer?.status === "optimal" ? "Proved best" : "Best found";
  const rows = [...(answer?.figure ? [{ ...answer, title }] : []), ...live.view.methods];
  const longest = Math.max(...rows.map(({ figure }) => figure.size)) || 1;
  const shown = rows.find((row) => same(row.holders, holders));
  const line = (row) => h("tr", { id: `method-${row.title.replace(/\W/g, "")}`, class: row === shown && "shown" },
    h("th", { scope: "row" }, button(row.title, () => propose(row.holders), { class: "link" })),
    h("td.number", row.figure.text, h("span.spark", { "--share": row.figure.size / longest })),
    h("td.number", row.ruledOut && h("b.bad", "† "), `${row.passes}${row.undecided ? "+" : ""}`));
  return section("methods", "Beside the methods",
    table([column("Method"), column(isEstate() ? "Paid in" : "δ", "number"), column("Tests", "number")], rows.map(line)),
    h("p.note", "Lower is better. Pick a row to try it.",
      rows.some((row) => row.ruledOut) && [h("br"), h("b.bad", "†"), " Misses one of your ticks or rules."]));
}

export function payments() {
  const { cash } = live.view.board;
  if (!cash) return null;
  const head = ["In assets", "In cash", "In all"].map((text) => column(text, "number"));
  const row = ([name, ...amounts]) =>
    h("tr", h("th", { scope: "row" }, name), amounts.map((text) => h("td.number", text)));
  const list = (title, lines) =>
    lines.length > 0 && [h("h3", title), h("ul.plain", lines.map((line) => h("li", line)))];
  return section("payments", "Evened out in cash",
    h("p.note", `The net estate is ${cash.net}. Cash with a minus sign is paid in.`),
    table([column("Who"), head], cash.heirs.map(row)),
    list("Who pays whom", cash.payments), list("Keepsakes", cash.keepsakes),
    list("A sale", isAnswer() ? state.step.answer.sale ?? [] : []),
    h("p.note", "This is arithmetic alone. It takes no account of any law or tax."));
}

export function seatList() {
  const { parties, seats, weights, present, board } = live.view;
  const pinned = pins();
  const row = (name, seat) => {
    const holder = (isCurrent() ? board : state.step).holders?.[seat] ?? null;
    const isPinned = holder !== null && pinned.get(name) === holder;
    const pin = () => edit((draft) => {
      draft.rules = draft.rules.filter((rule) => rule.kind !== "fixed" || rule.seat !== name);
      if (!isPinned) draft.rules.push({ kind: "fixed", seat: name, party: holder });
    });
    const choices = holder === null ? [["", "nobody"], ...parties] : parties;
    const props = { "aria-label": `${name} goes to`, disabled: isPinned };
    const isChanged = present && present[seat] !== board.holders[seat];
    return h("tr", { id: `seat-${seat}` },
      h("th", { scope: "row" }, name,
        isChanged && h("small", present[seat] ? `was ${present[seat]}` : "was vacant")),
      h("td.number", weights[seat]),
      h("td", selectInRow(`holder-${seat}`, choices, holder, (to) => move(seat, to), props, seats.length)),
      h("td.narrow", button(isPinned ? "Pinned" : "Pin", pin, {
        class: "pin", "aria-pressed": isPinned, "aria-label": `Pin ${name}`, disabled: holder === null,
      })));
  };
  const { seat, weight } = nouns();
  const head = [column(capital(seat)), column(capital(weight), "number"), column("Goes to"), column(unseen("Pin"))];
  return section("seats", "Move and pin",
    h("p.note", worded("Move a seat to see what that does. Pin it to keep it there when the rest is solved.")),
    table(head, seats.map(row), { class: "seats" }));
}
