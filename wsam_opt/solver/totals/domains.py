"""The totals that each party may have, and the plain reasons why there may be none.

Every cut here drops only totals that no valid assignment gives the party.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice

from wsam_opt.core.deadline import Deadline
from wsam_opt.core.exact import show, show_apart
from wsam_opt.core.names import join_names
from wsam_opt.solver.kinds import Kind
from wsam_opt.solver.query import Query
from wsam_opt.solver.totals.counting import Impossible, check_rules, party_words, seat_words
from wsam_opt.solver.totals.windows import Windows

_TABLE_WORK = 8_000_000  # seats times totals, for the table of subset sums
_MOST_HOLES = 1 << 19  # each look at a domain reads them all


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


Domains = Mapping[int, Domain]


def party_domains(query: Query, windows: Windows, deadline: Deadline) -> dict[int, Domain]:
    if query.is_ruled:
        check_rules(query)
    unfixed = query.scaled.omega - sum(query.bases)
    domains = {party: _interval(query, windows, party, unfixed) for party in query.parties}
    _check_totals(query, domains)
    _cut_by_axioms(query, domains)
    _cut_to_subset_sums(query, windows, domains, deadline)
    _check_totals(query, domains)
    for party, (low, high) in _left_by_the_others(domains, query.scaled.omega).items():
        domains[party].low, domains[party].high = low, high
        _trim_ends(query, party, domains[party])
    return domains


def _left_by_the_others(domains: Domains, weight: int) -> dict[int, tuple[int, int]]:
    spare = sum(domain.high for domain in domains.values()) - weight
    missing = weight - sum(domain.low for domain in domains.values())
    return {
        p: (max(d.low, d.high - spare), min(d.high, d.low + missing)) for p, d in domains.items()
    }


def cut_to(
    domains: Domains, windows: Mapping[int, tuple[int, int]], weight: int
) -> dict[int, Domain] | None:
    """The domains within these windows, or None if they then cannot add up to the weight."""
    cut = dict(domains)
    for _ in range(2):
        for party, (low, high) in windows.items():
            domain = cut[party]
            if low > domain.low or high < domain.high:
                least, most = domain.at_least(low), domain.at_most(high)
                if least is None or most is None or least > most:
                    return None
                cut[party] = Domain(least, most, domain.holes, domain.gap)
        windows = _left_by_the_others(cut, weight)
    return cut if all(low <= high for low, high in windows.values()) else None


def most_excess(query: Query, domains: Domains) -> int:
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


def _interval(query: Query, windows: Windows, party: int, unfixed: int) -> Domain:
    """From the party's window, its fixed seats, and the lightest and heaviest that it may add."""
    base, held, weights = query.bases[party], len(query.promised[party]), query.scaled.weights
    least, most = base, base + unfixed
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
    top = min(top, _MOST_HOLES)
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
            f"{party_words(query, party)} must hold from {least} to {most}, "
            "but no seats that it may have add up to that."
        )


def _check_totals(query: Query, domains: dict[int, Domain]) -> None:
    scaled, unit = query.scaled, query.scaled.unit
    for party, domain in domains.items():
        if domain.low > domain.high:
            least, most = show_apart(domain.low * unit, domain.high * unit)
            raise Impossible(
                f"{party_words(query, party)} must hold at least {least}, "
                f"but can hold at most {most}."
            )
    room = max(domain.high for domain in domains.values())
    if scaled.weights[seat := scaled.heaviest_first[0]] > room:
        most, weight = show_apart(room * unit, scaled.weights[seat] * unit)
        name = seat_words(query, seat)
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
