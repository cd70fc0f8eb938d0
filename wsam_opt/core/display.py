"""The notebook methods of elections and results."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def shown(subject: object, how: str) -> Any:
    """The one call upward: a notebook asks the object itself, which knows nothing of drawing."""
    return getattr(import_module("wsam_opt.report.notebook"), how)(subject)


class Displayable:
    """Shows as a table in a notebook, and converts to a chart or a data frame."""

    def plot(self) -> Figure:
        """A matplotlib figure of this object."""
        figure: Figure = shown(self, "plot")
        return figure

    def to_frame(self) -> DataFrame:
        """This object's main table as a pandas DataFrame."""
        return shown(self, "to_frame")

    def _repr_html_(self) -> str:
        return str(shown(self, "to_html"))
