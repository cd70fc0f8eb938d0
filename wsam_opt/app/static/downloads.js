// Taking things away: the reports, and the figures themselves.

import { h } from "./dom.js";
import { button, folding, isEstate, problem, section } from "./parts.js";
import { download } from "./server.js";
import { complain, live, state } from "./store.js";
import { isAnswer, solve } from "./work.js";

const FORMATS = {
  pdf: "PDF", html: "Web page", xlsx: "Workbook", csv: "CSV", json: "JSON", md: "Markdown",
  tex: "LaTeX", png: "Chart as PNG", svg: "Chart as SVG",
};

function offer(title, detail, stem, request, formats = Object.keys(FORMATS)) {
  const start = async (format) => {
    const base = (state.step.draft.document.title || "wsam").replace(/[^\p{L}\p{N}]+/gu, "-");
    const name = `${base.slice(0, 60).replace(/^-|-$/g, "")}-${stem}.${format}`;
    if (request.task) return solve({ ...request, format, name });
    live.saving = true;
    complain("download", null);
    const error = await download({ ...request, format }, name).catch((error) => error);
    live.saving = false;
    complain("download", error);
  };
  return h("div.offer", { id: `offer-${stem}`, role: "group", "aria-label": title },
    h("div", h("strong", title), h("small", detail)),
    h("div.actions", formats.map((format) => button(FORMATS[format], () => start(format)))));
}

export function downloads() {
  const { draft, holders, answer } = state.step;
  const isSolved = answer && (isAnswer() || !holders);
  const subject = isSolved ? { search: answer.search } : holders && { draft, holders };
  const what = isSolved ? "the answer" : "your proposal";
  const hasMore = !isEstate();
  return section("downloads", "Download",
    subject && [
      offer("Handout", `A page or two on ${what}, in plain words.`, "handout",
        { ...subject, brief: true }, ["pdf", "html"]),
      offer("Full report", `Everything about ${what}.`, "report", subject),
    ],
    offer(isEstate() ? "The estate" : "The election", "Your tables and rules, to open again later.",
      draft.kind, { draft }, ["xlsx", "json"]),
    hasMore && folding("more-reports", "More reports", () => [
      answer && offer("Comparison", "The methods beside the answer, test by test.", "comparison",
        { search: answer.search, compared: true }),
      offer("Which tests can be met together", "Runs a search of its own.", "frontier", { task: "frontier" }),
      live.view.present && offer("What each change buys", "Runs a search of its own.", "trade-off",
        { task: "trade-off" }),
    ]),
    h("p.note", { role: "status" }, live.saving && "Preparing the file…"),
    problem(live.errors.download));
}
