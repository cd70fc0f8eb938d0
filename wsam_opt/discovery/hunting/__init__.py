"""Hunting for elections that no method serves, in a range that is too large to list.

Of ``discovery``, it imports ``existence``, the claims and the ranges.
"""
