"""The CP-SAT model of a query, and the one guarded place that runs CP-SAT.

Of the solver, it imports ``search``, ``totals`` and ``query``. Its modules load OR-Tools, so
others import them on first use.
"""
