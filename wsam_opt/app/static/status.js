// Where things stand, in a sentence; and a conflict, with the ways out of it.

import { wordedRules } from "./demands.js";
import { h } from "./dom.js";
import { button, capital, counted, isEstate, problem, section } from "./parts.js";
import { GONE } from "./server.js";
import { live, state } from "./store.js";
import { edit, isAnswer, isCurrent, solve, stop } from "./work.js";

const scored = ({ term, best }) => (isEstate() ? `${best} paid in` : `${term} = ${best}`);
const bounded = (standing) =>
  `${standing.best ? `Best so far: ${scored(standing)}.` : "Nothing found so far."} `
  + `No answer can go ${standing.beyond} ${standing.bound}.`;

/** The tone, the headline and the detail. */
function standing() {
  const { running, step } = state;
  const { answer, draft } = step;
  if (running) {
    const { progress, seconds } = live.standing ?? {};
    const doing = running.stop ? "Stopping" : running.report ? "Working out the report" : "Searching";
    return ["open", `${doing}…`, progress && !running.report && bounded(progress), seconds];
  }
  if (live.faults === GONE) return ["bad", "No connection", GONE];
  if (live.faults) return ["bad", "The figures need mending", "See the message under “What was read”."];
  const ended = answer?.stopped ? "The search was stopped." : "The time ran out.";
  if (isAnswer()) {
    if (answer.status !== "optimal") return ["open", "Not proved to be the best", `${ended} ${bounded(answer)}`];
    const demands = draft.require.length + draft.rules.length ? " that meets your ticks and rules" : "";
    const claim = isEstate() ? `No division${demands} needs less cash paid in.`
      : answer.term === "δ" ? `No assignment${demands} is closer to the fair shares.`
      : `${capital(answer.term)} is ${answer.best}, and no assignment${demands} does better.`;
    return ["good", "Proved the best", `${claim}${answer.tied ? " Another is just as good." : ""}`];
  }
  if (answer?.status === "infeasible") {
    return ["bad", "No answer is possible", "It is proved that your ticks and rules cannot all be met."];
  }
  if (step.holders && step.moved) {
    const proved = answer?.status === "optimal" ? "The best possible" : "The best found";
    return ["own", "Your proposal", answer?.holders
      ? `${proved} has ${scored(answer)}.` : "Pin what is agreed, and solve the rest."];
  }
  if (answer) return ["open", "No answer yet", `${ended} ${bounded(answer)} There may still be one.`];
  return ["open", "Not solved yet", ""];
}

export function status() {
  const { running, step } = state;
  const [tone, headline, detail, seconds] = standing();
  const hasPins = step.draft.rules.some(({ kind }) => kind === "fixed");
  const look = () => document.getElementById("conflict-title").focus();
  const action = running ? button("Stop", stop, { id: "go" })
    : step.answer?.conflict.length ? button("See why", look, { id: "go" })
    : button(hasPins ? "Solve the rest" : "Solve", () => solve(), {
      id: "go", disabled: Boolean(live.faults), class: !(isAnswer() && tone === "good") && "primary",
    });
  return h("section.card.status", { id: "status", class: tone, "aria-label": "The answer" },
    h("div.headline",
      h("div", { role: "status" }, h("h2", headline), h("p", detail || "\u00a0")),
      seconds > 0 && h("span.note", `${seconds} s`),
      action),
    problem(live.errors.search),
    live.view?.board?.figure && measures(live.view.board));
}

function measures(board) {
  const { usual } = live.setup;
  const { answer, draft } = state.step;
  const verdicts = usual.map((name) => board.axioms[name].holds);
  const undecided = verdicts.filter((holds) => holds === null).length;
  const failed = draft.require.filter((name) => board.axioms[name].holds === false);
  const { broken } = board;
  const vacant = board.holders.filter((holder) => holder === null).length;
  const [figure, best] = [board.figure, !isAnswer() && answer?.figure];
  const trend = best && best.exact !== figure.exact && (figure.size > best.size ? "up" : "down");
  const measure = (id, value, label) => h("div", { id }, h("strong", value), h("span", label));
  const faults = [
    failed.length && `Fails ${failed.join(", ")}.`,
    broken && `Breaks ${counted(broken, "rule")}.`,
    vacant && `${vacant} not given to anyone.`,
  ].filter(Boolean);
  return h("div.measures", { "aria-live": "polite", "aria-busy": !isCurrent() },
    answer && !answer.holders && h("span", "Your proposal:"),
    measure("figure", figure.text,
      [isEstate() ? "cash paid in" : "average gap, δ", trend && `, ${trend} from ${best.text}`]),
    measure("passes", `${verdicts.filter(Boolean).length} of ${usual.length}`,
      ["tests met", undecided > 0 && `, ${undecided} undecided`]),
    live.view.present && measure("changes", board.changes, board.changes === 1 ? "change" : "changes"),
    faults.length > 0 && h("p.bad", faults.join(" ")));
}

export function conflict() {
  const { answer, draft } = state.step;
  if (!answer?.conflict.length) return null;
  const member = ({ name, meaning, status, figure }) => {
    const isAxiom = draft.require.includes(name);
    const listed = wordedRules();
    const drop = () => {
      edit((draft) => {
        draft.require = draft.require.filter((other) => other !== name);
        draft.rules = draft.rules.filter((_, i) => listed[i]?.name !== name);
      }, { solving: true });
      document.getElementById("go").focus();
    };
    const gives = isEstate() ? `${figure} paid in` : `δ = ${figure}`;
    const outcome = {
      optimal: `Without it, the best has ${gives}.`,
      feasible: `Without it, there is an answer with ${gives}.`,
      infeasible: "Without it, another clash remains.",
    }[status];
    return h("li",
      h("span", isAxiom && [h("strong", name), " "], meaning, h("small", outcome)),
      !isAxiom && !listed.some((rule) => rule.name === name)
        ? h("small", "It follows from a rule on a keepsake.")
        : button(isAxiom ? `Drop ${name}` : "Drop this rule", drop, {
          "aria-label": isAxiom ? null : `Drop this rule: ${meaning}`,
        }));
  };
  return section("conflict", answer.conflict.length > 1 ? "These clash" : "This cannot be met",
    answer.reason && h("p", answer.reason),
    h("ul.rules", answer.conflict.map(member)),
    answer.minimal === false
      && h("p.note", "The search ended while shortening this list, so fewer may clash already."));
}
