"""What the text of one cell may mean: a number, a list of names, or a header.

It imports nothing else of ``formats``.
"""
