"""Estates and bankruptcies: assets that cannot be split, beside cash, debts and earlier gifts.

``reading`` makes an ``Estate``, ``accounts`` works out the dues, and ``division`` asks the solver.
It imports ``solver``, ``formats`` and the layers below them, and builds no pages.
"""

from wsam_opt.estates.division import Division, divide
from wsam_opt.estates.estate import Estate
from wsam_opt.estates.sources import load_estate

__all__ = ["Division", "Estate", "divide", "load_estate"]
