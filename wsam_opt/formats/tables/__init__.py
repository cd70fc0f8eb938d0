"""From grids to listings: where the tables are, which is which, and what each column and row is.

Of ``formats``, it imports all but ``sources``, ``inline`` and ``writing``.
"""
