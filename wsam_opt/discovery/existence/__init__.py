"""Whether any method at all has some properties, as a constraint problem over many elections.

Of ``discovery``, it imports ``engines``, the claims and the ranges.
"""
