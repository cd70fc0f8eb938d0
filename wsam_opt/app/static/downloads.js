// Taking things away: the reports, and the figures themselves.

import { h } from "./dom.js";
import { button, folding, isEstate, problem, section } from "./parts.js";
import { download } from "./server.js";
import { complain, live, state } from "./store.js";
import { isAnswer, solve } from "./work.js";

const FORMATS = {
  pdf: "PDF", html: "Web page", xlsx: "Workbook", csv: "CSV", json: "JSON", md: "Markdown",
  tex: "LaTeX", png: "PNG chart", svg: "SVG chart",
};

function offer(title, detail, stem, request, formats = Object.keys(FORMATS)) {
  const start = async (format) => {
    const base = (state.step.draft.document.title || "wsam").replace(/[^\p{L}\p{N}]+/gu, "-");
    const name = `${base.slice(0, 60).replace(/^-|-$/g, "")}-${stem}.${format}`;
    if (request.task) return solve({ ...request, format, name, stem });
    live.saving = stem;
    complain(stem, null);
    const error = await download({ ...request, format }, name).catch((error) => error);
    live.saving = null;
    complain(stem, error);
  };
  const isBusy = live.saving === stem || state.running?.report?.stem === stem;
  return h("div.offer", { id: `offer-${stem}`, role: "group", "aria-label": title },
    h("div", h("strong", title), h("small", { role: "status" }, isBusy ? "Preparing the file…" : detail)),
    h("div.actions", formats.map((format) => button(FORMATS[format], () => start(format)))),
    problem(live.errors[stem]));
}

export function downloads() {
  const { draft, holders, answer } = state.step;
  const isSolved = answer && (isAnswer() || !holders);
  const subject = isSolved ? { search: answer.search } : holders && { draft, holders };
  const what = isSolved ? "the answer" : "your proposal";
  return section("downloads", "Download",
    subject && [
      offer("Handout", `A page or two on ${what}, in plain words.`, "handout",
        { ...subject, brief: true }, ["pdf", "html"]),
      offer("Full report", `Everything about ${what}.`, "report", subject),
    ],
    !isSolved && answer?.status === "infeasible"
      && offer("The clash", "Why no answer is possible.", "clash", { search: answer.search }, ["pdf", "html", "json"]),
    offer(isEstate() ? "The estate" : "The election", "Your tables and rules, to open again later.",
      draft.kind, { draft }, ["xlsx", "json"]),
    !isEstate() && folding("more-reports", "More reports", () => [
      offer("Comparison", "The methods beside the best, test by test.", "comparison", { task: "compare" }),
      offer("The tests together", "Which can be met at once, and at what δ.", "frontier", { task: "frontier" }),
      live.view.present && offer("Changes against δ", "What each further change buys.", "trade-off",
        { task: "trade-off" }),
    ]));
}
