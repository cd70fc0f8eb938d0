"""What the page can ask for. Each public method of ``Desk`` answers one address."""

from __future__ import annotations

import time

import wsam_opt as ws
from wsam_opt.app import reading, views
from wsam_opt.app.fields import Json, field
from wsam_opt.app.files import saved
from wsam_opt.app.guard import MAX_UPLOAD_BYTES, TOO_LARGE, UPLOAD_LIMIT
from wsam_opt.app.questions import question_from
from wsam_opt.app.searches import Search, Searches
from wsam_opt.axioms import CATALOGUE, DEFAULT_AXIOMS
from wsam_opt.objectives import CATALOGUE as OBJECTIVES

_SECONDS_A_POLL = 0.25


class Desk:
    """Holds the searches, and a copy of the page's work for a tab that is opened later."""

    def __init__(self, opening: Json | None) -> None:
        self._opening = opening
        self._kept: Json | None = None
        self._searches = Searches()

    def close(self) -> None:
        self._searches.close()

    def start(self, _: Json) -> Json:
        return {
            "opening": self._opening,
            "kept": self._kept,
            "examples": reading.examples(),
            "axioms": {name: axiom.meaning for name, axiom in CATALOGUE.items()},
            "usual": DEFAULT_AXIOMS,
            "objectives": {name: OBJECTIVES[name].term for name in ws.OBJECTIVES},
            "options": reading.OPTIONS,
            "limit": {"bytes": MAX_UPLOAD_BYTES, "text": UPLOAD_LIMIT, "message": TOO_LARGE},
        }

    def keep(self, request: Json) -> Json:
        self._kept = request
        return {}

    def read(self, request: Json) -> Json:
        return reading.uploaded(request)

    def assess(self, request: Json) -> Json:
        """The question as it is understood, and how the page's holders fare under it."""
        question = question_from(request)
        has_holders = request.get("holders") is not None
        board = views.board_view(question, field(request, "holders", list)) if has_holders else None
        methods = views.methods_view(question) if request.get("methods") else None
        return views.question_view(question) | {"board": board, "methods": methods}

    def solve(self, request: Json) -> Json:
        question = question_from(request)
        task, seconds = field(request, "task", str, "solve"), field(request, "seconds", str, "60")
        return {"search": self._searches.start(question.search(task, seconds), question).name}

    def follow(self, request: Json) -> Json:
        """How the search stands, after a short wait for its end."""
        search = self._search(request)
        if request.get("stop"):
            search.stop.set()
        done = search.done.wait(_SECONDS_A_POLL)
        if done and search.error:
            raise ws.InputError(search.error)
        progress, result = search.progress, search.result if done else None
        is_answer = isinstance(result, ws.Result | ws.Division)
        return {
            "done": done,
            "stopped": search.stop.is_set(),
            "seconds": int(time.monotonic() - search.started),
            "progress": progress and views.progress_view(search.about, progress),
            "found": result is not None,
            "answer": views.answer_view(search.about, search.result) if is_answer else None,
        }

    def download(self, request: Json) -> bytes:
        """The report on a search or on the page's holders, or else the figures themselves."""
        subject: object
        if request.get("search"):
            subject = self._search(request).result
        else:
            question, holders = question_from(request), field(request, "holders", list, [])
            subject = question.proposal(holders) if holders else question.subject
        extension, brief = field(request, "format", str), bool(request.get("brief"))
        return saved(subject, extension, brief=brief, full=extension == "pdf" and not brief)

    def _search(self, request: Json) -> Search:
        if (search := self._searches.get(field(request, "search", str))) is None:
            raise ws.InputError("That search is no longer kept. Press Solve to run it again.")
        return search
