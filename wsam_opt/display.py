"""The notebook methods of elections and results.

This is the one place where the model names ``report``, and only once a method is called.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Displayable:
    """Shows as a table in a notebook, and converts to a chart or a data frame."""

    def plot(self) -> Figure:
        """A matplotlib figure of this object."""
        from wsam_opt.report import notebook

        return notebook.plot(self)

    def to_frame(self) -> DataFrame:
        """This object's main table as a pandas DataFrame."""
        from wsam_opt.report import notebook

        return notebook.to_frame(self)

    def _repr_html_(self) -> str:
        from wsam_opt.report import notebook

        return notebook.to_html(self)
