"""Elections and helpers that the tests of reports and of the command line share."""

import wsam_opt as ws
from wsam_opt.report.render import terminal
from wsam_opt.report.subjects import reportable

AWKWARD_PARTIES = [
    "=SUM(A1)",
    "@cmd",
    "<script>alert(1)</script>",
    "[bold]x[/bold] :smile:",
    r"$\frac{a$ & 9% {x}_#",
    "a|b *c* `d`",
    "<r>x</r>",
]


def board(**options):
    """Its least δ is 8/15, and its present holders have 28/15."""
    return ws.Election(
        {"Red": 60, "Blue": 30, "Green": 10},
        {"Chair": 10, "Deputy": 6, "Treasurer": 4, "Clerk": 2},
        **{"holders": ["Red", "Red", "Blue", "Green"], "title": "Board"} | options,
    )


def awkward():
    votes = {name: 10 + number for number, name in enumerate(AWKWARD_PARTIES)}
    weights = {f"{name} seat": 3 for name in AWKWARD_PARTIES}
    return ws.Election(votes, weights, title="</title>$x$")


def crowded():
    """Thirty parties with long names, and weights in the billions."""
    votes = {f"The People's Alliance for Progress, district {n}": 100 + 37 * n for n in range(30)}
    weights = {f"Standing committee on matter {n}": 10**9 * (5 + n % 9) + n for n in range(60)}
    return ws.Election(votes, weights, holders=[*votes, *votes])


def screen(subject, **options):
    return terminal.render(reportable(subject)._page_(), **options)


def flat(text):
    """The text without its line breaks."""
    return " ".join(text.split())
