"""The text of command-line options: numbers, rules and assignments."""

from __future__ import annotations

import re
from typing import Any

from wsam_opt.core.exact import show
from wsam_opt.core.limits import MAX_DIGITS
from wsam_opt.core.names import counted, name_key, term_key
from wsam_opt.election import Assignment, Election, Figures
from wsam_opt.errors import InputError
from wsam_opt.formats.cells.lists import QuoteError, count_among, fields
from wsam_opt.formats.faults import quoted
from wsam_opt.rules import RULES, CountRule, GroupRule, MaxChanges, Rule, SeatRule

_QUOTING = (
    'A name that contains "," or "=" goes in double quotes, and those in single quotes '
    "for the shell: '\"Arts, Sport\"=Red'."
)


def inline_election(votes: str, weights: str | None, **options: Any) -> Election:
    """The election of ``--votes`` and ``--weights``. The options are keywords of ``Election``.

    >>> inline_election("Red=60%, Blue=2/5", "2.5,1")
    <Election: votes 0.6, 0.4; weights 2.5, 1>
    """
    typed = None if weights is None else parse_figures(weights, "--weights")
    election = Election(parse_figures(votes, "--votes"), typed, **options)
    parties = counted(len(election.parties), "party", "parties")
    reading = (
        f"{parties} from --votes, total votes {show(election.total_votes, 4)}. "
        f"{counted(len(election.seats), 'seat')} from --{'seats' if typed is None else 'weights'}, "
        f"total weight {show(election.total_weight, 4)}."
    )
    return election._replaced(reading=reading)


def parse_figures(text: str, option: str) -> Figures:
    """Numbers with commas between them, each with a name or none."""

    def meant(typed: str) -> str | float:
        is_float = re.fullmatch(r"\d+\.\d{12,}", typed) and repr(float(typed)) == typed
        return float(typed) if is_float else typed  # pasted from a program, and maybe a fraction

    entries = _numbers(text, option)
    if isinstance(entries, dict):
        return {name: meant(typed) for name, typed in entries.items()}
    return list(map(meant, entries))


def parse_rules(**options: Any) -> list[Rule]:
    """The rules that these options state. Their names are checked once they meet an election.

    >>> parse_rules(fix=['"a=b"=CDU/CSU'], max_seats=["Red=2"])
    [Fix(seat='a=b', party='CDU/CSU'), MaxSeats(party='Red', count=2)]
    """
    by_name = {term_key(rule.__name__): rule for rule in RULES}
    return [
        _rule(by_name[term_key(name)], f"--{name.replace('_', '-')}", text)
        for name, given in options.items()
        for text in (given if isinstance(given, list | tuple) else [given])
    ]


def _rule(kind: type[Rule], option: str, text: Any) -> Rule:
    if issubclass(kind, SeatRule):
        return kind(*_pair(text, option, "SEAT=PARTY"))
    if issubclass(kind, CountRule):
        return kind(*_party_and_count(text, option))
    if issubclass(kind, GroupRule):
        return kind(split_names(text, option))
    return MaxChanges(text)


def parse_assignment(text: str, election: Election) -> Assignment:
    """A party for each seat in order, or SEAT=PARTY pairs. A blank or "-" is a vacancy."""
    parties = set(map(name_key, election.parties))
    holders: list[str] | dict[str, str] = split_names(text, "--assignment")
    if any("=" in name and name_key(name) not in parties for name in holders):
        holders = _plain_or_named(text, "--assignment", "SEAT=PARTY")
    vacant = {"-"} - parties
    if isinstance(holders, dict):
        named = {seat: None if name in vacant else name for seat, name in holders.items()}
        return Assignment(election, named)
    return Assignment(election, [None if name in vacant else name for name in holders])


def split_names(text: str, option: str) -> list[str]:
    """The names in a list with commas between them."""
    return [name for name, _ in _fields(text, ",", option)]


def _fields(text: str, marks: str, option: str) -> list[tuple[str, str]]:
    try:
        return list(fields(text, marks))
    except QuoteError:
        raise InputError(
            f"{option} {quoted(text)}: a double quote does not close at the end of its name. "
            f"{_QUOTING} Write a quote inside such a name twice."
        ) from None


def _pair(text: str, option: str, form: str) -> tuple[str, str]:
    parts = [name for name, _ in _fields(text, "=", option)]
    if len(parts) != 2 or not all(parts):
        raise InputError(
            f"{option} {quoted(text)} is not of the form {form}. "
            f"Give one pair, and repeat the option for more. {_QUOTING}"
        )
    return parts[0], parts[1]


def _party_and_count(text: str, option: str) -> tuple[str, int, str | list[str] | None]:
    found = re.fullmatch(r'((?:"(?:[^"]|"")*+"|[^"=])*+=[^:]*)(:.*)?', text, re.DOTALL)
    head, tail = (found[1], found[2] or "") if found else (text, "")
    party, count = _pair(head, option, "PARTY=N")
    if not count.isdecimal() or len(count) > MAX_DIGITS:
        raise InputError(
            f"{option} {quoted(text)}: {quoted(count)} is not a number of seats. "
            "Give a whole number, 0 or more, or with a tag as in 1:chair."
        )
    _fields(tail[1:], ",", option)  # refuses an open quote
    return party, int(count), count_among(count + tail)[1]


def _plain_or_named(text: str, option: str, form: str) -> list[str] | dict[str, str]:
    """A list of values, or of NAME=value pairs throughout."""
    entries: list[list[str]] = [[]]
    for part, mark in _fields(text, ",=", option):
        entries[-1].append(part)
        if mark == ",":
            entries.append([])
    if all(len(entry) == 1 for entry in entries):
        return [entry[0] for entry in entries]
    seen: set[str] = set()
    for position, entry in enumerate(entries, 1):
        place = f"{option}, entry {position}: {quoted('='.join(entry))}"
        if len(entry) != 2 or not entry[0]:
            raise InputError(
                f"{place} is not of the form {form}. Name every entry or none. {_QUOTING}"
            )
        if name_key(entry[0]) in seen:
            raise InputError(f"{place} repeats the name {quoted(entry[0])}. Give each name once.")
        seen.add(name_key(entry[0]))
    return dict((name, value) for name, value in entries)  # noqa: C402


def _numbers(text: str, option: str) -> list[str] | dict[str, str]:
    if not text.strip():
        raise InputError(f"{option} is empty. Give numbers with commas between them: 60,30,10.")
    entries = _plain_or_named(text.strip().removesuffix(","), option, "NAME=number")
    for position, typed in enumerate(entries.values() if isinstance(entries, dict) else entries, 1):
        place = f"{option}, entry {position}"
        if not typed:
            raise InputError(f"{place} is empty. Give a number, or drop the extra comma.")
        if re.fullmatch(r"0\d\d(\.\d*)?", typed):
            raise InputError(
                f'{place}: "{typed}" looks like the end of a number such as 1,{typed}, but here '
                "a comma starts the next entry. Write numbers without thousands separators."
            )
        if re.search(r"[\d%](\s*;\s*|\s+)\d", typed):
            raise InputError(
                f"{place}: {quoted(typed)} is not one number. Put commas between the numbers, "
                "and a point before decimals: 60,30,2.5."
            )
    return entries
