"""Exact steps, which also prove: branch and bound, exact cover and column generation.

Of the solver, it imports ``search``, ``totals`` and ``query``.
"""
