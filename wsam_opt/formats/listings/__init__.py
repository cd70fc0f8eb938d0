"""From the typed parties and seats to an election: amounts, totals, names and rules.

Of ``formats``, it imports ``cells`` and the plain modules such as ``faults``.
"""
