"""Primal heuristics: steps that find assignments. A miss proves nothing.

Of the solver, it imports ``search``, ``totals`` and ``query``.
"""
