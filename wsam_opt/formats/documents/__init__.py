"""The JSON file format: its text, and the election in it.

Of ``formats``, it imports ``listings``, ``grids``, ``cells`` and the plain modules.
"""
