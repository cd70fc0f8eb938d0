"""The lines of an estate."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


class Heir(NamedTuple):
    """Someone with a share of what the creditors leave, and the gifts that they had earlier."""

    name: str
    share: Fraction
    gifts: Fraction = Fraction(0)


class Creditor(NamedTuple):
    """Someone with a claim, who takes assets in kind. Rank 1 comes first."""

    name: str
    claim: Fraction
    rank: int = 1


class Asset(NamedTuple):
    """Something that cannot be split, and the debt that goes with it."""

    name: str
    value: Fraction
    debt: Fraction = Fraction(0)

    @property
    def worth(self) -> Fraction:
        """The value less the debt. It is 0 for a keepsake."""
        return max(self.value - self.debt, Fraction(0))

    @property
    def shortfall(self) -> Fraction:
        """What the debt is above the value. The estate pays it."""
        return max(self.debt - self.value, Fraction(0))


class Amount(NamedTuple):
    """A line of cash, or a debt."""

    name: str
    value: Fraction
