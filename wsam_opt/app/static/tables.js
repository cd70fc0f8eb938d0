// How the figures were read, and the tables in which to edit them.

import { h } from "./dom.js";
import {
  button, capital, column, folding, isEstate, labelled, nouns, problem, section, selectInRow, table,
  textField, unseen, withLabels,
} from "./parts.js";
import { live, set, state } from "./store.js";
import { edit, names } from "./work.js";

// `role` says what a row is to the rules. `place` is its name in the reader's messages.
function layouts() {
  const { party, parties, seat, seats, weight } = nouns();
  const list = { type: "list" };
  const wishes = ["wishes", "Wishes", list];
  if (!isEstate()) {
    return [
      { key: "parties", place: "party", role: "party", one: party, title: capital(parties),
        columns: [["votes", "Votes"], wishes] },
      { key: "seats", place: "seat", role: "seat", one: seat, title: capital(seats),
        columns: [["weight", capital(weight)], ["holder", "Held now by", { type: "holder" }]] },
    ];
  }
  const value = ["value", "Value"];
  return [
    { key: "heirs", one: "heir", role: "party",
      columns: [["share", "Share"], ["gifts", "Earlier gifts"], wishes] },
    { key: "assets", one: "asset", role: "seat", columns: [value, ["debt", "Debt on it"]] },
    { key: "cash", one: "account", place: "cash", columns: [value] },
    { key: "debts", one: "debt", columns: [value] },
    { key: "creditors", one: "creditor", role: "party",
      columns: [["claim", "Claim"], ["rank", "Rank"]] },
  ].map((layout) => ({ place: layout.one, title: capital(layout.key), ...layout }));
}

/** The lines of the server's message, each with its table and row where it names them. */
function faults() {
  return (live.faults ?? "").split("\n- ").filter((line) => !/^$|faults:$/.test(line)).map((line) => {
    const [, place, row, text] = line.match(/^the tables(?:, (\w+) (\d+))?: (.*)/s) ?? [];
    const layout = layouts().find((layout) => layout.place === place);
    return { key: layout?.key, row: row - 1, text: capital(text ?? line) };
  });
}

function wording({ title, unit, currency, nouns = ["party", "seat"] }) {
  const setting = (label, key, value, from = (text) => text) =>
    labelled(label, textField(`wording-${label.replaceAll(" ", "-")}`, value, (text) =>
      edit(({ document }) => (document[key] = from(text)))));
  const noun = (usual, i) =>
    setting(`Your word for a ${usual}`, "nouns", nouns[i], (text) => nouns.with(i, text || usual));
  return h("div.fields.wording", setting("Title", "title", title),
    isEstate() ? setting("Currency", "currency", currency)
      : [setting("Unit, such as £", "unit", unit), ["party", "seat"].map(noun)]);
}

function reopen() {
  set({ choosing: true, open: { ...state.open, options: true } });
  document.querySelector("#options summary").focus();
}

export function figures() {
  const { draft } = state.step;
  const found = faults();
  const notices = live.view?.notices ?? draft.notices;
  const tables = () => [
    wording(draft.document),
    h("div.tables", layouts().map((layout) => editor(layout, found))),
    h("p.note", "Write numbers with a decimal point, as 1,250.5, or as 1/3 or 25%. "
      + "Put semicolons between wishes."),
  ];
  return section("figures", "What was read",
    h("p", live.view?.reading ?? draft.reading),
    notices.length > 0 && h("ul.notices", notices.map((notice) => h("li", withLabels(notice)))),
    state.source.used && state.source.files.length > 0 && h("p.note", "Not what you meant? ",
      button("Say how to read it", reopen, { class: "link" })),
    found.filter(({ key }) => !key).map(({ text }) => problem(text)),
    folding("tables", "See and edit the tables", tables, found.some(({ key }) => key)));
}

function editor(layout, found) {
  const { key, one, title } = layout;
  const entries = state.step.draft.document[key] ?? [];
  const columns = [["name", "Name", { type: "name" }], ...layout.columns];
  const rows = entries.map((entry, row) => {
    const text = found.filter((f) => f.key === key && f.row === row).map((f) => f.text).join(" ");
    const fault = text && `${key}-${row}-fault`;
    const name = entry.name || `${one} ${row + 1}`;
    return [
      h("tr", { id: `${key}-${row}` },
        columns.map((spec) => h("td", {
          class: spec[2]?.type ?? "amount", "--digits": !spec[2] && entry[spec[0]]?.length || 0,
        },
          cell(layout, entry, row, spec, fault, entries.length))),
        h("td.narrow", button("×", () => remove(layout, row), {
          class: "quiet", "aria-label": `Remove ${name}`, title: `Remove ${name}`,
        }))),
      text && h("tr", h("td", { colspan: columns.length + 1 }, problem(text, fault))),
    ];
  });
  const add = () => {
    change((draft, step) => {
      (draft.document[key] ??= []).push({ name: "" });
      if (layout.role === "seat") step.holders?.push(null);
    });
    document.getElementById(`${key}-${entries.length}-name`).focus();
  };
  return h("div", { id: `edit-${key}` },
    h("h3", title),
    entries.length > 0
      && table([columns.map(([, label]) => column(label)), column(unseen("Remove"))], rows,
        { class: "editor" }),
    button(`+ Add ${one}`, add, { id: `add-${key}`, class: "quiet" }));
}

function cell(layout, entry, row, [field, label, { type } = {}], fault, rows) {
  const id = `${layout.key}-${row}-${field}`;
  const props = {
    "aria-label": `${label}, ${type === "name" || !entry.name ? `${layout.one} ${row + 1}` : entry.name}`,
    "aria-describedby": fault || null,
  };
  const commit = (text) => {
    text = text.replace(/\s+/g, " ").normalize();
    const value = type === "list" ? names(text) : text;
    if (String(value) === String(entry[field] ?? "")) return set();
    change((draft, step) => {
      if (type === "name") rename(layout, row, text, draft, step);
      draft.document[layout.key][row][field] = value;
    });
  };
  if (type !== "holder") return textField(id, [entry[field] ?? []].flat().join("; "), commit, props);
  const parties = state.step.draft.document.parties.map(({ name }) => name).filter(Boolean);
  return selectInRow(id, [["", "nobody"], ...parties], entry[field] || null, commit, props, rows);
}

function change(how) {
  state.open = { ...state.open, tables: true };
  edit((draft, step) => {
    how(draft, step);
    draft.edited = true;
    // Which of an estate's assets count as seats depends on their values.
    if (isEstate()) Object.assign(step, { holders: null, moved: false });
  }, isEstate() ? { solving: true } : {});
}

function remove(layout, row) {
  change((draft, step) => {
    rename(layout, row, null, draft, step);
    draft.document[layout.key].splice(row, 1);
    if (layout.role === "seat") step.holders?.splice(row, 1);
  });
  document.getElementById(`add-${layout.key}`).focus();
}

/** Make all that names this row follow its new name, or go with it if that is null. */
function rename({ key, role }, row, name, draft, step) {
  const entry = draft.document[key][row];
  const others = layouts().filter((layout) => layout.role === role)
    .flatMap((layout) => draft.document[layout.key] ?? []).filter((other) => other !== entry);
  // While a name is empty or repeated, the rest go on using the last good one.
  const old = entry._known ?? entry.name;
  const isFaulty = name === "" || others.some((other) => (other._known ?? other.name) === name);
  if (isFaulty) entry._known = old;
  else delete entry._known;
  if (!role || !old || isFaulty) return;

  const swap = (value) => (value === old ? name : value);
  const swapAll = (values) => values.map(swap).filter(Boolean);
  for (const entry of layouts().flatMap((layout) => draft.document[layout.key] ?? [])) {
    if (role === "party" && entry.holder) entry.holder = swap(entry.holder);
    if (role === "seat" && entry.wishes) entry.wishes = swapAll(entry.wishes);
  }
  if (role === "party" && step.holders) step.holders = step.holders.map(swap);
  draft.rules = draft.rules.filter((rule) => {
    if (rule[role]) rule[role] = swap(rule[role]);
    for (const list of ["seats", "among"]) {
      if (role === "seat" && Array.isArray(rule[list])) rule[list] = swapAll(rule[list]);
    }
    return rule[role] !== null && rule.among?.length !== 0 && !(rule.seats?.length < 2);
  });
}
