"""From bytes to a grid of cells: encodings, separators and workbooks.

Of ``formats``, it imports ``cells`` and the plain modules such as ``faults``.
"""
