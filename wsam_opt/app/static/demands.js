// What the answer must meet: the ticked axioms and the rules. Also the settings of the search.

import { h } from "./dom.js";
import {
  button, capital, folding, isEstate, labelled, nouns, problem, section, select, textField, worded,
} from "./parts.js";
import { ask } from "./server.js";
import { complain, live, set, state } from "./store.js";
import { edit, same } from "./work.js";

const MARKS = { true: ["good", "met"], false: ["bad", "not met"], null: ["open", "undecided"] };
const RULES = {
  fixed: ["Give a seat to a party", "seat", "party"],
  barred: ["Keep a seat from a party", "seat", "party"],
  min_seats: ["At least so many seats", "party", "count"],
  max_seats: ["At most so many seats", "party", "count"],
  apart: ["Keep seats apart", "seats"],
  together: ["Keep seats together", "seats"],
  max_changes: ["Limit the changes", "count"],
};

const clashes = (name) => state.step.answer?.conflict.some((member) => member.name === name);
const clash = () => h("span.mark.bad", "clashes");

export function axioms() {
  const { axioms, usual } = live.setup;
  const further = Object.keys(axioms).filter((name) => !usual.includes(name));
  const ticked = further.filter((name) => state.step.draft.require.includes(name)).length;
  return section("axioms", "Tests of fairness",
    h("p.note", isEstate()
      ? "Tick those that the division must pass. They look at the assets alone, before any cash."
      : worded("Tick those that the answer must pass. A party's quota of the weight follows its votes.")),
    h("ul.checks", usual.map(axiom)),
    folding("further", `Further tests${ticked ? ` (${ticked} ticked)` : ""}`, () =>
      h("ul.checks", further.map(axiom))));
}

function axiom(name) {
  const checked = state.step.draft.require.includes(name);
  const verdict = live.view?.board?.axioms?.[name];
  const [tone, word] = MARKS[verdict?.holds] ?? [];
  const onchange = () => edit((draft) => {
    const all = Object.keys(live.setup.axioms);
    draft.require = all.filter((other) => (other === name) !== draft.require.includes(other));
  });
  return h("li", { id: `axiom-${name}`, class: clashes(name) && "clash" },
    h("label",
      h("input", { type: "checkbox", checked, onchange }),
      h("strong", name),
      clashes(name) ? clash() : word && h("span.mark", { class: tone }, word),
      h("span.meaning", live.view?.axioms[name] ?? worded(live.setup.axioms[name]))),
    verdict?.holds === false && folding(`why-${name}`, "Why not", () => h("p", verdict.reason)));
}

/** The rules as the server words them, unless they have changed since. */
export const wordedRules = () =>
  (same(live.viewOf?.draft.rules, state.step.draft.rules) ? live.view?.rules : null) ?? [];

const roughly = ({ kind, ...parts }) =>
  `${worded(RULES[kind][0])}: ${Object.values(parts).flat().filter((part) => part !== null).join(", ")}.`;

export function rules() {
  const listed = wordedRules();
  const item = (rule, i) => {
    const { name, meaning = roughly(rule) } = listed[i] ?? {};
    const breach = listed[i] && live.view.board?.breaches?.[i];
    const remove = () => {
      edit((draft) => draft.rules.splice(i, 1));
      document.getElementById("rules-title").focus();
    };
    return h("li", { class: clashes(name) && "clash" },
      h("span", meaning, " ", clashes(name) && clash(), breach && h("small.bad", breach)),
      button("×", remove, { class: "quiet", "aria-label": `Remove the rule: ${meaning}` }));
  };
  const all = state.step.draft.rules;
  return section("rules", "Rules",
    all.length ? h("ul.rules", all.map(item)) : h("p.note", "None yet. Add any promise or limit."),
    live.view && folding("new-rule", "Add a rule", newRule));
}

function newRule() {
  const { people: parties, things: seats, present } = live.view;
  const { kind, ...typed } = state.rule;
  const parts = RULES[kind].slice(1);
  const values = {
    party: parties.includes(typed.party) ? typed.party : parties[0],
    seat: seats.includes(typed.seat) ? typed.seat : seats[0],
    seats: seats.filter((seat) => typed.seats?.includes(seat)),
    count: typed.count ?? "1",
  };
  const choose = (part) => (value) => set({ rule: { ...state.rule, [part]: value } });
  const tick = (seat) => h("label", h("input", {
    type: "checkbox", checked: values.seats.includes(seat),
    onchange: () => choose("seats")(seats.filter((s) => (s === seat) !== values.seats.includes(s))),
  }), seat);
  const controls = {
    party: () => labelled(capital(nouns().party), select("rule-party", parties, values.party, choose("party"))),
    seat: () => labelled(capital(nouns().seat), select("rule-seat", seats, values.seat, choose("seat"))),
    seats: () => h("fieldset.ticks", h("legend", "Two or more"), seats.map(tick)),
    count: () => labelled("How many", h("input", {
      id: "rule-count", inputmode: "numeric", value: values.count,
      oninput: ({ target }) => choose("count")(target.value),
    })),
  };
  const onsubmit = async (event) => {
    event.preventDefault();
    const rule = { kind, ...Object.fromEntries(parts.map((part) => [part, values[part]])) };
    try {
      const { rules } = await ask("assess", { draft: { ...state.step.draft, rules: [rule] } });
      if (wordedRules().some(({ name }) => name === rules[0].name)) throw new Error("That rule is there already.");
      state.rule = { kind };
      edit((draft) => draft.rules.push(rule));
    } catch ({ message }) {
      complain("rule", { message: capital(message.replace(/^In the rule .*?[:,] (?=name|the number)/, "")) });
    }
  };
  const kinds = Object.entries(RULES).filter(([name]) => present || name !== "max_changes");
  return h("form", { onsubmit },
    labelled("Kind of rule",
      select("rule-kind", kinds.map(([name, [text]]) => [name, worded(text)]), kind, choose("kind"))),
    parts.map((part) => controls[part]()),
    problem(live.errors.rule),
    h("p.actions", h("button", "Add this rule")));
}

export function settings() {
  const { objective = "delta", prefer } = state.step.draft;
  const choose = (key) => (value) => edit((draft) => (draft[key] = value));
  const aims = Object.entries(live.setup.objectives).map(([name, term]) =>
    [name, name === "delta" ? "the average gap, δ" : term]);
  const preferences = [["", "the evenest"], ["fewest-changes", "the fewest changes"], ["wishes", "the most wishes met"]];
  return h("section.card", { id: "search" }, folding("settings", "Settings of the search", () => [
    !isEstate() && [
      labelled("Judge by", select("objective", aims, objective, choose("objective"))),
      labelled("Among equally good answers, take", select("prefer", preferences, prefer, choose("prefer"))),
    ],
    labelled("Seconds to search, at most",
      textField("seconds", state.seconds, (seconds) => set({ seconds }), { inputmode: "numeric" })),
  ]));
}
