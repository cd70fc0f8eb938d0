"""The layout of the paper's Bundestag data: two text files for each period.

Both have "#Party 1: SPD" comments and then one pair of numbers a line. The parliament's pairs are
``party:members``, and the committees' are ``size:party of the chair``.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from wsam_opt.core.names import counted, join_names, name_key
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats.faults import Findings, Place, quoted
from wsam_opt.formats.files import read_bytes
from wsam_opt.formats.grids.decoding import decode

_FILE = re.compile(r"(?:bundestag|german_parliament)_(\d+)\.txt")
_PAIR = re.compile(r"(\d{1,18})\s*:\s*(\d{1,18})")
_PARTY = re.compile(r"#\s*Party (\d{1,18})\s*:\s*(.+)")
_TOTAL = re.compile(r"#\s*Total seats\s*:\s*(\d{1,18})")


@dataclass
class _Sheet:
    origin: str
    names: dict[int, str] = field(default_factory=dict)
    pairs: list[tuple[Place, int, int]] = field(default_factory=list)
    total: int | None = None


def period_of(path: Path) -> str | None:
    """The period that this file belongs to, if it has one of the paper's file names."""
    found = _FILE.fullmatch(path.name)
    return found[1] if found else None


def period_files(folder: Path, period: str) -> tuple[Path, Path]:
    return folder / f"german_parliament_{period}.txt", folder / f"bundestag_{period}.txt"


def read_period(folder: Path, period: str) -> Election:
    """One period as it stands, with the chairs as holders, and a notice for each fault."""
    findings, title = Findings(), f"Period {period}"
    parliament, committees = (_read(path, title, findings) for path in period_files(folder, period))
    parties, votes = _parties(parliament, findings)
    for place, size, _ in committees.pairs:
        if not size:
            findings.fault(place, "the committee has 0 members. Correct it, or remove the line.")
    if findings.has_faults:
        raise findings.error()
    if parliament.total not in (None, members := sum(votes.values())):
        findings.notice(
            Place(title),
            f"the file states {parliament.total:,} members, but its rows add up to {members:,}. "
            "The rows are used.",
        )
    holders = _holders(committees, parties, Place(title), findings)
    try:
        weights = [size for _, size, _ in committees.pairs]
        election = Election(votes, weights, holders=holders, title=title)
    except InputError as error:
        raise InputError(f"{title}: {error}") from None
    findings.give_notices()
    return election


def _read(path: Path, title: str, findings: Findings) -> _Sheet:
    sheet = _Sheet(f"{title}, {path.name}")
    text = decode(read_bytes(path), sheet.origin, None, findings)
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        place = Place(sheet.origin, number, "line")
        if pair := _PAIR.fullmatch(line):
            sheet.pairs.append((place, int(pair[1]), int(pair[2])))
        elif party := _PARTY.fullmatch(line):
            sheet.names[int(party[1])] = party[2]
        elif total := _TOTAL.match(line):
            sheet.total = int(total[1])
        elif line and not line.startswith("#"):
            findings.fault(
                place,
                f"{quoted(line)} is not two whole numbers with a colon, such as 27:2. "
                'Correct it, or start the line with "#".',
            )
    return sheet


def _parties(parliament: _Sheet, findings: Findings) -> tuple[dict[int, str], dict[str, int]]:
    """The parties' names by number, and their members by name."""
    parties: dict[int, str] = {}
    votes: dict[str, int] = {}
    for place, number, members in parliament.pairs:
        parties[number] = name = parliament.names.get(number, f"Party {number}")
        if name in votes:
            findings.fault(place, f"{quoted(name)} is listed twice. Give each party one line.")
        votes[name] = members
    return parties, votes


def _holders(
    committees: _Sheet, parties: dict[int, str], period: Place, findings: Findings
) -> list[str | None]:
    """Each chair's party: matched by name, and by number where the name is not found."""
    by_name = {name_key(name): name for name in parties.values()}
    matched = {
        number: by_name[key]
        for number, name in committees.names.items()
        if (key := name_key(name)) in by_name
    }
    if renumbered := [name for number, name in matched.items() if parties.get(number) != name]:
        findings.notice(
            period,
            f"its two files number {join_names(renumbered)} differently. They are matched by name.",
        )
    known = parties | matched
    for place, _, number in committees.pairs:
        if number not in known:
            listed = counted(len(parties), "party", "parties")
            findings.notice(
                place,
                f"a chair goes to party {number}, but the period lists {listed}. "
                "That seat counts as held by nobody.",
            )
    return [known.get(number) for _, _, number in committees.pairs]
