"""Exact apportionment with weighted seats.

The names listed here are the public API. Everything else in the package may change.
Each is imported on first use, which keeps ``import wsam_opt`` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "axioms": ["AXIOMS", "Verdict", "check", "implication_graph"],
    "election": ["Assignment", "Election"],
    "errors": ["InputError", "InternalError"],
    "methods": ["METHODS", "DivisorMethod", "all_outcomes", "assign", "two_party_assignment"],
    "quotas": ["obtainable_quotas"],
    "results": ["Comparison", "Frontier", "Interrupted", "Progress", "Result", "Status"],
    "rules": ["Apart", "Bar", "Fix", "MaxChanges", "MaxSeats", "MinSeats"],
    "solver": ["compare", "exists", "export_model", "frontier", "solve"],
    "formats": ["load"],
    "report": ["save"],
    "discovery": ["Range", "atlas", "refute", "verify"],
    "studies": ["draw_elections", "study"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)

if TYPE_CHECKING:
    from wsam_opt.axioms import AXIOMS as AXIOMS
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'wsam_opt' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f"wsam_opt.{_HOME_OF[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
