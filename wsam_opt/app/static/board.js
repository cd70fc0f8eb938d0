// Who gets what: the chart, the methods beside it, and the list in which seats are moved and pinned.

import { h } from "./dom.js";
import {
  button, capital, column, counted, isEstate, nouns, section, selectInRow, table, unseen, worded,
} from "./parts.js";
import { live, state } from "./store.js";
import { edit, move, propose, same } from "./work.js";

const SEAT = "application/x-wsam-seat";
const COLOURS = 7;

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
  const row = (party, p) => h("div.party", {
    id: `party-${p}`, role: "listitem", class: `colour-${p % COLOURS}`,
    ondragover: (event) => event.dataTransfer.types.includes(SEAT) && void event.preventDefault() || true,
    ondrop: ({ dataTransfer }) => {
      if (dataTransfer.types.includes(SEAT)) move(Number(dataTransfer.getData(SEAT)), parties[p]);
    },
  },
  h("strong", parties[p]),
  h("small", `${party.total} of ${party.quota}`, !isEstate() && h("b", ` ${party.gap}`)),
  h("div.bar", party.seats.map(block), h("span.quota", { "--share": party.mark })));
  return section("chart", "Who gets what",
    h("div", { role: "list" }, board.parties.map(row)),
    h("p.note", worded("The upright line marks the quota. Drag a seat to another party, or use the list below.")));
}

export function methods() {
  const { answer, holders } = state.step;
  if (!answer?.methods?.length) return null;
  const rows = answer.methods;
  const longest = Math.max(...rows.map(({ figure }) => figure.size)) || 1;
  const row = ({ title, figure, passes, undecided, fails, broken, holders: theirs }) => {
    const faults = [fails.length && `fails ${fails.join(", ")}`, broken && `breaks ${counted(broken, "rule")}`];
    return h("tr", { class: same(theirs, holders) && "shown" },
      h("th", { scope: "row" },
        button(title, () => propose(theirs), { class: "link", "aria-pressed": same(theirs, holders) }),
        h("small.bad", faults.filter(Boolean).join("; "))),
      h("td.number", figure.text, h("span.spark", { "--share": figure.size / longest })),
      h("td.number", `${passes}${undecided ? "+" : ""}`));
  };
  return section("methods", "Beside the methods",
    table([column("Method"), column("δ", "number"), column("Tests met", "number")], rows.map(row)),
    h("p.note", "A lower δ is fairer. Choose a row to start from it. The methods ignore ticks and rules."));
}

export function payments() {
  const { heirs, payments, keepsakes } = live.view.board;
  if (!heirs) return null;
  const head = ["Due", "In assets", "In cash"].map((text) => column(text, "number"));
  const row = ({ name, ...amounts }) =>
    h("tr", h("th", { scope: "row" }, name), Object.values(amounts).map((text) => h("td.number", text)));
  return section("payments", "Evening it out in cash",
    table([column("Who"), head], heirs.map(row)),
    h("ul.plain", payments.map((payment) => h("li", payment))),
    keepsakes.length > 0 && h("p", `Keepsakes still to agree on: ${keepsakes.join("; ")}.`));
}

export function seatList() {
  const { parties, seats, weights, present, board } = live.view;
  const pinned = pins();
  const row = (name, seat) => {
    const holder = state.step.holders?.[seat] ?? null;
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
