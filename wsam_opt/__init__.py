"""Exact apportionment with weighted seats.

The names listed here are the public API. Everything else in the package may change.
Each is imported on first use, which keeps ``import wsam_opt`` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "audit": ["verify"],
    "axioms": ["AXIOMS", "Verdict", "axiom", "check", "implication_graph"],
    "discovery": ["Atlas", "Finding", "Range", "atlas", "refute"],
    "election": ["Assignment", "Election"],
    "errors": ["InputError", "InternalError"],
    "estates": ["Division", "Estate", "divide", "load_estate"],
    "formats": ["InputNotice", "load"],
    "methods": [
        "METHODS",
        "DivisorMethod",
        "all_outcomes",
        "assign",
        "method",
        "two_party_assignment",
    ],
    "objectives": ["OBJECTIVES"],
    "quotas": ["obtainable_quotas"],
    "report": ["save"],
    "results": [
        "Comparison",
        "Frontier",
        "Interrupted",
        "Progress",
        "Result",
        "Status",
        "TradeOff",
        "Verification",
    ],
    "rules": ["Apart", "Bar", "Fix", "MaxChanges", "MaxSeats", "MinSeats", "Together"],
    "solver": [
        "Model",
        "assignments",
        "compare",
        "exists",
        "export_model",
        "frontier",
        "solve",
        "trade_off",
    ],
    "studies": ["Study", "draw_elections", "study"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)

if TYPE_CHECKING:
    from wsam_opt.audit import verify as verify
    from wsam_opt.axioms import (
        AXIOMS as AXIOMS,
        Verdict as Verdict,
        axiom as axiom,
        check as check,
        implication_graph as implication_graph,
    )
    from wsam_opt.discovery import (
        Atlas as Atlas,
        Finding as Finding,
        Range as Range,
        atlas as atlas,
        refute as refute,
    )
    from wsam_opt.election import Assignment as Assignment, Election as Election
    from wsam_opt.errors import InputError as InputError, InternalError as InternalError
    from wsam_opt.estates import (
        Division as Division,
        Estate as Estate,
        divide as divide,
        load_estate as load_estate,
    )
    from wsam_opt.formats import InputNotice as InputNotice, load as load
    from wsam_opt.methods import (
        METHODS as METHODS,
        DivisorMethod as DivisorMethod,
        all_outcomes as all_outcomes,
        assign as assign,
        method as method,
        two_party_assignment as two_party_assignment,
    )
    from wsam_opt.objectives import OBJECTIVES as OBJECTIVES
    from wsam_opt.quotas import obtainable_quotas as obtainable_quotas
    from wsam_opt.report import save as save
    from wsam_opt.results import (
        Comparison as Comparison,
        Frontier as Frontier,
        Interrupted as Interrupted,
        Progress as Progress,
        Result as Result,
        Status as Status,
        TradeOff as TradeOff,
        Verification as Verification,
    )
    from wsam_opt.rules import (
        Apart as Apart,
        Bar as Bar,
        Fix as Fix,
        MaxChanges as MaxChanges,
        MaxSeats as MaxSeats,
        MinSeats as MinSeats,
        Together as Together,
    )
    from wsam_opt.solver import (
        Model as Model,
        assignments as assignments,
        compare as compare,
        exists as exists,
        export_model as export_model,
        frontier as frontier,
        solve as solve,
        trade_off as trade_off,
    )
    from wsam_opt.studies import Study as Study, draw_elections as draw_elections, study as study
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'wsam_opt' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f"wsam_opt.{_HOME_OF[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
