"""The rules as linear inequalities over the open seats that each class of parties takes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wsam_opt.core.halves import Integers
from wsam_opt.solver.query import Query


class Row(NamedTuple):
    """The charges of all seats taken add up to ``most`` or less."""

    charges: dict[int, Integers]  # for some classes of ``query.twins``, one for each open kind
    most: int
    step: int = 1  # and fall short of it by a multiple of this, which no price can say


def allowance_rows(query: Query) -> Iterator[Row]:
    for index, spare in enumerate(query.spare):
        charges = {
            group: np.array([kind.charge(index, twins[0]) for kind in query.open_kinds], np.int64)
            for group, twins in enumerate(query.twins)
        }
        yield Row(charges, spare)


def party_rows(query: Query, group: int) -> Iterator[Row]:
    """What holds for each party of the class by itself."""
    party, kinds = query.twins[group][0], query.open_kinds
    promised = query.promised[party]
    if query.min_seats[party] > len(promised):
        yield Row({group: np.full(len(kinds), -1)}, len(promised) - query.min_seats[party])
    if query.max_seats[party] < len(query.scaled.weights):
        yield Row({group: np.full(len(kinds), 1)}, query.max_seats[party] - len(promised))
    for limited, allowed in query.limits[party].items():
        held = sum(limited in query.kind_of[seat].groups for seat in promised)
        members = np.array([limited in kind.groups for kind in kinds], np.int64)
        if allowed.step > 1 or allowed.stop <= len(query.groups[limited]):
            yield Row({group: members}, max(allowed, default=-1) - held, allowed.step)
        if allowed.start > held:
            yield Row({group: -members}, held - allowed.start)
    if party in query.barred_parties:
        yield Row({group: np.array([not kind.allows(party) for kind in kinds], np.int64)}, 0)
