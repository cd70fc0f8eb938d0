"""The totals that each party may have, and the plain reasons why there may be none.

Every cut here drops only totals that no valid assignment gives the party.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import show, show_apart
from wsam_opt.core.names import counted, join_names
from wsam_opt.solver.query import Kind, Query
from wsam_opt.solver.totals.windows import Windows

BY_TOTALS = "the bound on totals"
_TABLE_WORK = 8_000_000  # seats times totals, for the table of subset sums


class Impossible(Exception):
    """No valid assignment exists. The message says why, in the user's names and numbers."""

    def __init__(self, reason: str, proof: str = BY_TOTALS) -> None:
        super().__init__(reason)
        self.proof = proof


@dataclass(slots=True)
class Domain:
    """The totals from ``low`` to ``high``, but for the set bits of ``holes`` and an open gap."""

    low: int
    high: int
    holes: int = 0
    gap: tuple[int, int] = (0, 0)

    def at_most(self, total: int) -> int | None:
        total = min(total, self.high)
        if self.gap[0] < total < self.gap[1]:
            total = self.gap[0]
        if 0 <= total < self.holes.bit_length():
            total = (~self.holes & ((2 << total) - 1)).bit_length() - 1
        return total if total >= self.low else None

    def at_least(self, total: int) -> int | None:
        total = max(total, self.low)
        if self.gap[0] < total < self.gap[1]:
            total = self.gap[1]
        if total < self.holes.bit_length():
            rest = self.holes >> total
            total += (rest ^ (rest + 1)).bit_length() - 1
        return total if total <= self.high else None


def party_domains(query: Query, windows: Windows, deadline: Deadline) -> dict[int, Domain]:
    if query.election.rules:
        _check_rules(query)
    domains = {party: _interval(query, windows, party) for party in query.parties}
    _check_totals(query, domains)
    _cut_by_axioms(query, domains)
    _cut_to_subset_sums(query, windows, domains, deadline)
    _check_totals(query, domains)
    spare = sum(domain.high for domain in domains.values()) - query.scaled.omega
    missing = query.scaled.omega - sum(domain.low for domain in domains.values())
    for party, domain in domains.items():
        # What the others cannot take is left to this party.
        low, high = domain.low, domain.high
        domain.low, domain.high = max(low, high - spare), min(high, low + missing)
        _trim_ends(query, party, domain)
    return domains


def most_excess(query: Query, domains: dict[int, Domain]) -> int:
    """No totals within the domains have a greater excess, since it equals the deficit."""
    n, targets = query.scaled.n, query.scaled.targets
    excess = sum(max(0, n * domain.high - targets[party]) for party, domain in domains.items())
    deficit = sum(max(0, targets[party] - n * domain.low) for party, domain in domains.items())
    return min(excess, deficit)


def reachable(kinds: Iterable[Kind], top: int) -> int:
    """The totals up to ``top`` that these seats make, as the bits of a number."""
    sums, mask = 1, (2 << top) - 1
    for kind in kinds:
        if kind.weight <= top:
            for _ in range(min(len(kind.seats), top // kind.weight)):
                sums |= (sums << kind.weight) & mask
    return sums


def _interval(query: Query, windows: Windows, party: int) -> Domain:
    """From the party's window, its fixed seats, and the lightest and heaviest that it may add."""
    base, held, weights = query.bases[party], len(query.promised[party]), query.scaled.weights
    least, most = base, query.scaled.omega - sum(query.bases) + base
    if query.has_seat_limits(party) or party in query.barred_parties:
        seats = [s for kind in query.open_kinds if kind.allows(party) for s in kind.seats]
        lightest = islice(reversed(seats), max(0, query.min_seats[party] - held))
        least = base + sum(weights[seat] for seat in lightest)
        most = base + sum(weights[seat] for seat in seats[: query.max_seats[party] - held])
    return Domain(max(least, windows.low[party]), min(most, windows.high[party]))


def _cut_by_axioms(query: Query, domains: dict[int, Domain]) -> None:
    """What the "up to one seat" axioms allow even with the heaviest seat of all."""
    scaled, prefix = query.scaled, query.scaled.sums.prefix
    heaviest = prefix[1]
    # Under WEF1, what is left once each party drops a seat comes to at most the worst rate times n.
    left = scaled.omega - prefix[min(len(domains), len(prefix) - 1)]
    worst = query.parties[0]
    for party, domain in domains.items():
        if domain.high * scaled.votes[worst] < domains[worst].high * scaled.votes[party]:
            worst = party
    worst_high = domains[worst].high
    for party, domain in domains.items():
        if "WUQ-1" in query.axioms:
            domain.high = min(domain.high, query.ceilings[party] - 1 + heaviest)
        if "WPROP1" in query.axioms:
            domain.low = max(domain.low, query.ceilings[party] - heaviest)
        if "WEF1" in query.axioms:
            votes = scaled.votes[party]
            domain.low = max(domain.low, -(-left * votes // scaled.n))
            domain.high = min(domain.high, worst_high * votes // scaled.votes[worst] + heaviest)


def _cut_to_subset_sums(
    query: Query, windows: Windows, domains: dict[int, Domain], deadline: Deadline
) -> None:
    scaled = query.scaled
    seats = len(scaled.weights)
    top = min(scaled.omega, max(query.ceilings) + scaled.sums.prefix[1], _TABLE_WORK // seats)
    if top < min(query.ceilings[party] for party in domains):
        top = 0
    mask = (2 << top) - 1
    shared = reachable(query.pieces, top)
    for party, domain in domains.items():
        deadline.check()
        if query.ceilings[party] <= top:
            sums = shared
            if party in query.barred_parties:
                sums = reachable((kind for kind in query.pieces if kind.allows(party)), top)
            domain.holes = mask & ~(sums << min(query.bases[party], top + 1))
        elif seats < 8 * len(domains) or query.floors[party] < scaled.sums.prefix[1]:
            below = windows.sums.glance(query.floors[party], -1, deadline)
            above = windows.sums.glance(query.ceilings[party], +1, deadline)
            domain.gap = (
                below.total if below.exact else query.floors[party],
                above.total if above.exact else query.ceilings[party],
            )
        _trim_ends(query, party, domain)


def _trim_ends(query: Query, party: int, domain: Domain) -> None:
    """Move the ends inward to totals that the domain has."""
    low, high, unit = domain.at_least(domain.low), domain.at_most(domain.high), query.scaled.unit
    if low is not None and high is not None:
        domain.low, domain.high = low, high
    elif domain.low <= domain.high:
        least, most = show_apart(domain.low * unit, domain.high * unit)
        raise Impossible(
            f"{_party(query, party)} must hold from {least} to {most}, "
            "but no seats that it may have add up to that."
        )


def _check_totals(query: Query, domains: dict[int, Domain]) -> None:
    scaled, unit = query.scaled, query.scaled.unit
    for party, domain in domains.items():
        if domain.low > domain.high:
            least, most = show_apart(domain.low * unit, domain.high * unit)
            raise Impossible(
                f"{_party(query, party)} must hold at least {least}, but can hold at most {most}."
            )
    room = max(domain.high for domain in domains.values())
    if scaled.weights[seat := scaled.heaviest_first[0]] > room:
        most, weight = show_apart(room * unit, scaled.weights[seat] * unit)
        name = _seat(query, seat)
        raise Impossible(f"No party may hold more than {most}, but {name} weighs {weight}.")
    for side, words in ((-1, "must hold at least"), (+1, "may hold at most")):
        ends = [domain.high if side > 0 else domain.low for domain in domains.values()]
        if side * sum(ends) < side * scaled.omega:
            each = join_names([show(end * unit) for end in ends])
            together, whole = show_apart(sum(ends) * unit, scaled.omega * unit)
            raise Impossible(
                f"The parties {words} {each}, which makes {together}, "
                f"but the seats weigh {whole} in all."
            )


def _check_rules(query: Query) -> None:
    """Contradictions that counting seats reveals."""
    election, voted = query.election, set(query.parties)

    def contradiction(reason: str) -> Impossible:
        return Impossible(reason, "counting seats")

    for kind in query.kinds:
        if (kind.fixed or kind.barred) and not any(map(kind.allows, voted & (kind.fixed or voted))):
            raise contradiction(
                f"The rules leave no party with votes that may hold {_seat(query, kind.seats[0])}."
            )
    least = [max(pair) for pair in zip(query.min_seats, map(len, query.promised), strict=True)]
    for party, (fewest, most) in enumerate(zip(least, query.max_seats, strict=True)):
        if fewest > most:
            cause = f"can hold at most {most}" if party in voted else "has no votes"
            raise contradiction(
                f"{_party(query, party)} must hold at least {counted(fewest, 'seat')}, but {cause}."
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
        needed = room = 0
        for party, limits in enumerate(query.limits):
            allowed = limits.get(group, range(len(members) + 1))
            fewest = max(allowed.start, promises[party])
            most = allowed[-1] * (party in voted) if allowed else -1
            if fewest > most:
                raise contradiction(
                    f"The rules leave no number of the seats {names} that "
                    f"{_party(query, party, 'party')} may hold."
                )
            needed, room = needed + fewest, room + most
        if not needed <= len(members) <= room:
            words = f"may hold at most {room}" if room < len(members) else f"need {needed}"
            raise contradiction(
                f"Of the {counted(len(members), 'seat')} {names}, the parties {words} between them."
            )


def _party(query: Query, party: int, noun: str = "Party") -> str:
    name = query.election.parties[party]
    return f"{noun} {name}" if name.isdigit() else name


def _seat(query: Query, seat: int) -> str:
    name = query.election.seats[seat]
    return f"seat {name}" if name.isdigit() else name
