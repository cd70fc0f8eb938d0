"""How many answers get a certificate that the stand-alone checker confirms, how large and how soon.

Run ``python -m benchmarks.certificates [FAMILY ...] [--count N] [--periods FOLDER]``. It exits 1 if
the checker refuses a certificate.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import wsam_opt as ws
from benchmarks.summary import duration, markdown
from wsam_opt.core.deadline import Deadline
from wsam_opt.proofs import certify, checker
from wsam_opt.report.subjects import reportable
from wsam_opt.studies.sources import gather

AXIOMS = ["WLQo", "WUQo", "WLQ-X", "WEFX"]
QUERIES = ([], *([name] for name in AXIOMS), AXIOMS)
FAMILIES = ("bundestag", "committee", "wide", "dense", "estate", "skewed", "large", "coarse")
BUNDLED = ("bundestag-2021", "ep-2024", "ni-2024")
TO_SOLVE_AND_CERTIFY, TO_CHECK = 30, 20  # seconds


class Trial(NamedTuple):
    is_proved: bool
    code: int | None = None  # the checker's; None without a certificate
    certifying: float = 0
    checking: float = 0  # with the start of Python
    size: int = 0  # bytes of JSON


def attempt(election: ws.Election, require: list[str], file: Path, **options: Any) -> Trial:
    deadline = Deadline(TO_SOLVE_AND_CERTIFY)
    result = ws.solve(election, require, time_limit=TO_SOLVE_AND_CERTIFY, **options)
    solved = deadline.elapsed
    if (certificate := certify(result, deadline)) is None:
        return Trial(result.status in ("optimal", "infeasible"))
    certifying = deadline.elapsed - solved
    file.write_text(json.dumps(reportable(result)._document_() | {"certificate": certificate}))
    start = time.monotonic()
    command = [sys.executable, "-I", "-S", checker.__file__, file, "--time-limit", str(TO_CHECK)]
    code = subprocess.run(command, capture_output=True).returncode
    return Trial(True, code, certifying, time.monotonic() - start, len(json.dumps(certificate)))


def row(name: str, trials: Sequence[Trial]) -> list[object]:
    good = [trial for trial in trials if trial.code == 0] or [Trial(False)]
    _, _, certifying, checking, sizes = zip(*good, strict=True)
    return [
        name,
        len(trials),
        sum(trial.is_proved for trial in trials),
        sum(trial.code == 0 for trial in trials),
        f"{median(sizes):,.0f}, {max(sizes):,}",
        *(f"{duration(median(times))}, {duration(max(times))}" for times in (certifying, checking)),
    ]


def elections(name: str, options: argparse.Namespace) -> list[ws.Election]:
    if name == "bundled":
        return list(map(ws.load, BUNDLED))
    if name == "periods":
        entries = gather(options.periods, None, None, None, {}).entries
        return [entry.election for entry in entries if isinstance(entry.election, ws.Election)]
    count = max(1, options.count // 3) if name in ("large", "coarse") else options.count
    return list(ws.draw_elections(name, count, options.seed))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=["bundled", *FAMILIES])
    parser.add_argument("--count", type=int, default=10, help="a third for large and coarse")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--objective", default="delta", choices=ws.OBJECTIVES)
    parser.add_argument("--periods", help="the paper's folder bundestag_committees")
    options = parser.parse_args()
    solving = {"objective": options.objective, "workers": options.workers}
    rows, is_refused = [], False
    with tempfile.TemporaryDirectory() as folder:
        for name in [*options.families, *["periods"] * bool(options.periods)]:
            trials = [
                attempt(election, require, Path(folder, "result.json"), **solving)
                for election in elections(name, options)
                for require in QUERIES
            ]
            is_refused |= any(trial.code == 1 for trial in trials)
            rows.append(row(name, trials))
            print(*rows[-1], sep=" | ", file=sys.stderr)
    spreads = (f"{figure}: median, most" for figure in ("bytes", "to certify", "to check"))
    print(markdown(["elections", "queries", "proved", "confirmed", *spreads], rows))
    return int(is_refused)


if __name__ == "__main__":
    sys.exit(main())
