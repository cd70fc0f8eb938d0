"""The options that choose among equally good assignments."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal

import typer

from wsam_opt.cli.options import Even, Objective, Seed, option
from wsam_opt.errors import InputError


@dataclass(frozen=True)
class Choice:
    """How to choose among equally good assignments. The fields are named as ``solve`` has them."""

    all_optima: Annotated[
        int | None, option("--all", "N", "List up to N equally good assignments.", min=1)
    ] = None
    prefer: Annotated[
        Literal["fewest-changes", "wishes"] | None,
        option(
            "--prefer",
            "fewest-changes|wishes",
            "Pick the best by this measure, among those within the tolerance of the best score.",
            case_sensitive=False,
        ),
    ] = None
    tolerance: Annotated[
        str, option("--tolerance", "D", "How much δ, or other score, the preference may cost.")
    ] = "0"
    seed: Seed = None
    objective: Objective = "delta"
    even: Even = True
    certify: Annotated[
        bool, typer.Option("--certify", help="Add a proof of the status that others can check.")
    ] = False

    def as_options(self) -> dict[str, Any]:
        from wsam_opt.core.exact import to_fraction

        tolerance = to_fraction(self.tolerance, "--tolerance")
        if self.tolerance.strip().endswith("%") or tolerance < 0:
            raise InputError(
                f"--tolerance is {self.tolerance}. Give an amount of δ, 0 or more, in the unit "
                "of the weights, such as 0.5. Under another objective, give it in that one's unit."
            )
        if tolerance and self.prefer is None:
            raise InputError(
                "--tolerance says how much δ a preference may cost, but there is none. "
                "Add --prefer fewest-changes or --prefer wishes."
            )
        return asdict(self) | {"tolerance": tolerance, "contested": self.even}
