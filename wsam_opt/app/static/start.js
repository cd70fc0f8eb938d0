// The first screen: a file, pasted cells or an example.

import { h } from "./dom.js";
import { button, folding, labelled, problem, section, select, textField, withLabels } from "./parts.js";
import { live, set, state } from "./store.js";
import { read, readFiles } from "./work.js";

const KINDS = {
  election: {
    title: "Posts among parties",
    detail: "Chairs, ministries or other seats of unequal weight, shared by votes or members.",
    tables: [
      ["Parties and their votes", "parties", "Party\tVotes\nRed\t60\nBlue\t40"],
      ["Seats and their weights", "seats", "Seat\tWeight\nChair\t2.5\nTreasurer\t1"],
    ],
  },
  estate: {
    title: "An estate among heirs",
    detail: "Assets that cannot be split, with cash, debts and earlier gifts.",
    tables: [
      ["Heirs and their shares", "heirs", "Heir\tShare\nA\t1/2\nB\t1/2"],
      ["Inventory", "inventory", "Item\tValue\tKind\nHouse\t300000\tasset\nSavings\t60000\tcash"],
    ],
  },
};
const CHOICES = { decimal: ["point", "comma"], parties_in: ["rows", "columns"], add_up: ["yes"] };
const HINTS = { keep_row: "name; name", leave_out: "name; name", threshold: "such as 5%" };

const update = (changes) => set({ source: { ...state.source, ...changes } });

export function start() {
  return h("main.start", { id: "start", "aria-busy": Boolean(live.busy) },
    h("h1", "Share out what cannot be split"),
    h("p.lead", "Find the fairest division, try your own, and take away a report. "
      + "Your figures stay on this computer."),
    state.step && h("p", button("← Back to your work", () => set({ choosing: false }))),
    h("fieldset.kinds", h("legend.unseen", "What is to be shared out"), Object.keys(KINDS).map(kind)),
    files(), pasting(), examples());
}

const kind = (name) =>
  h("label.kind",
    h("input", {
      type: "radio", name: "kind", checked: state.source.kind === name,
      onchange: () => update({ kind: name, error: null, options: {} }),
    }),
    h("span", h("strong", KINDS[name].title), h("small", KINDS[name].detail)));

function errorAt(place) {
  const { error } = state.source;
  return error?.place === place && problem(withLabels(error.message), `${place}-error`);
}

function files() {
  const { files, place, error } = state.source;
  const onchange = ({ target }) => {
    const chosen = [...target.files];
    target.value = ""; // so that the same file, once mended, can be chosen again
    if (chosen.length) readFiles(chosen);
  };
  return section("upload", "Open a spreadsheet",
    h("label.drop",
      h("input.unseen", {
        id: "files", type: "file", multiple: true, onchange,
        "aria-describedby": error?.place === "files" ? "files-error" : null,
      }),
      h("strong", live.busy ? "Reading…" : "Drop a file here, or choose one"),
      h("small", "A workbook (xlsx, xls, ods), two CSV tables together, or a saved JSON file. "
        + `Up to ${live.setup.limit.text}.`)),
    errorAt("files"),
    place !== "pasted" && options(files, () => read({ files, place })));
}

function options(files, again) {
  const { options } = state.source;
  const control = ([name, label]) => {
    const [id, value] = [`option-${name}`, options[name]];
    const choose = (text) => update({ options: { ...state.source.options, [name]: text } });
    return labelled(label, CHOICES[name]
      ? select(id, [["", "as it seems"], ...CHOICES[name]], value, choose)
      : textField(id, value, choose, { placeholder: HINTS[name] }));
  };
  const named = withLabels(state.source.error?.message ?? "");
  const all = Object.entries(live.setup.options[state.source.kind]);
  // Those that the message asks for, or that the last reading obeyed, are never folded away.
  const asked = all.filter(([name, label]) => named.includes(`“${label}”`)
    || state.source.said?.includes(name));
  const rereading = files.length > 0 && h("p.actions",
    button("Read again", again, { class: "primary" }),
    h("small", files.map((file) => file.name).join(" and ")));
  return [
    asked.length > 0 && [h("div.fields", asked.map(control)), rereading],
    folding("options", "Say how to read it", () => [
      h("p.note", "Only needed if it is not read as you meant. Name a column by its header or letter."),
      h("div.fields", all.filter((option) => !asked.includes(option)).map(control)),
      !asked.length && rereading,
    ]),
  ];
}

function pasting() {
  const { pasted, kind, place, files, error } = state.source;
  const { tables } = KINDS[kind];
  const area = ([label, , placeholder], i) =>
    labelled(label, h("textarea", {
      id: `pasted-${i}`, rows: 5, wrap: "off", spellcheck: "false", placeholder, value: pasted[i],
      "aria-describedby": error?.place === "pasted" ? "pasted-error" : null,
      oninput: ({ target }) => update({
        pasted: pasted.with(i, target.value), ...(state.source.used && { options: {}, used: false }),
      }),
    }));
  const submit = () => {
    const filled = pasted.flatMap((text, i) => (text.trim() ? [[text, tables[i][1]]] : []));
    const name = (table) => (filled.length > 1 ? table : "cells");
    readFiles(filled.map(([text, table]) => new File([text], `pasted ${name(table)}`)), "pasted");
  };
  return section("paste", "Or paste cells",
    h("div.pair", tables.map(area)),
    errorAt("pasted"),
    h("p.actions",
      button("Read these cells", submit, { disabled: !pasted.join("").trim() }),
      h("small", "Copy each table from your spreadsheet, with its headers.")),
    place === "pasted" && options(files, submit));
}

const examples = () =>
  section("examples", "Or try an example",
    h("div.examples", Object.entries(live.setup.examples).map(([example, title]) =>
      button(title, () => read({ example, place: "example" })))),
    errorAt("example"));
