"""What the parties' totals alone show: their domains, and lower bounds from rounding the quotas.

Of the solver, it imports only ``query``.
"""
