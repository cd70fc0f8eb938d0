"""Contradictions among the rules that counting seats reveals."""

from __future__ import annotations

from collections import Counter

from wsam_opt.core.names import counted, join_names
from wsam_opt.solver.query import Query

BY_TOTALS = "the bound on totals"


class Impossible(Exception):
    """No valid assignment exists. The message says why, in the user's names and numbers."""

    def __init__(self, reason: str, proof: str = BY_TOTALS) -> None:
        super().__init__(reason)
        self.proof = proof


def check_rules(query: Query) -> None:
    """Contradictions that counting seats reveals."""
    election, voted = query.election, set(query.parties)

    def contradiction(reason: str) -> Impossible:
        return Impossible(reason, "counting seats")

    for kind in query.kinds:
        if (kind.fixed or kind.barred) and not any(map(kind.allows, voted & (kind.fixed or voted))):
            raise contradiction(
                "The rules leave no party with votes that may hold "
                f"{seat_words(query, kind.seats[0])}."
            )
    least = [max(pair) for pair in zip(query.min_seats, map(len, query.promised), strict=True)]
    for party, (fewest, most) in enumerate(zip(least, query.max_seats, strict=True)):
        if fewest > most:
            cause = f"can hold at most {most}" if party in voted else "has no votes"
            raise contradiction(
                f"{party_words(query, party)} must hold at least {counted(fewest, 'seat')}, "
                f"but {cause}."
            )
    seats = len(election.seats)
    if not sum(least) <= seats <= sum(query.max_seats):
        words = f"must hold at least {sum(least)}"
        if sum(least) <= seats:
            words = f"may hold at most {sum(query.max_seats)}"
        raise contradiction(f"The parties {words} of the {counted(seats, 'seat')} between them.")
    for group, members in enumerate(query.groups):
        names = join_names([election.seats[seat] for seat in members])
        promises = Counter(party for seat in members for party in query.kind_of[seat].fixed)
        needed = room = largest = 0
        for party, limits in enumerate(query.limits):
            allowed = limits.get(group, range(len(members) + 1))
            fewest = max(allowed.start, promises[party])
            most = allowed[-1] * (party in voted) if allowed else -1
            if fewest > most:
                raise contradiction(
                    f"The rules leave no number of the seats {names} that "
                    f"{party_words(query, party, 'party')} may hold."
                )
            needed, room, largest = needed + fewest, room + most, max(largest, most)
        if not needed <= len(members) <= room:
            words = f"may hold at most {room}" if room < len(members) else f"need {needed}"
            raise contradiction(
                f"Of the {counted(len(members), 'seat')} {names}, the parties {words} between them."
            )
        for block in query.blocks:
            if len(tied := sorted(set(block).intersection(members))) > largest:
                raise contradiction(
                    f"The seats {join_names([election.seats[seat] for seat in tied])} must go "
                    f"together, but no party may hold more than {largest} of {names}."
                )


def party_words(query: Query, party: int, noun: str = "Party") -> str:
    name = query.election.parties[party]
    return f"{noun} {name}" if name.isdigit() else name


def seat_words(query: Query, seat: int) -> str:
    name = query.election.seats[seat]
    return f"seat {name}" if name.isdigit() else name
