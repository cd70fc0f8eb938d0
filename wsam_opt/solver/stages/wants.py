"""What a caller asks for beside the status and an assignment."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Wants:
    all_optima: int | None = None
    prefer: str | None = None
    tolerance: Fraction = Fraction(0)
    seed: int | None = None
    explain: bool = True
    even: bool = False
    contested: bool = False
    certify: bool = False
    work: float = 0  # for each stage that chooses among the optima
    order: tuple[str, ...] = ("evenness", "fewest-changes", "wishes")
