"""General tools that know nothing of elections: exact numbers, names, subset sums, the deadline,
limits, and running tasks in parallel.

It imports only ``errors``.
"""
