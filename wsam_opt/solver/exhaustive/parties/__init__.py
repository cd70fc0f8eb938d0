"""Branch and bound party by party: with any rules in Python, and without rules in Numba."""
