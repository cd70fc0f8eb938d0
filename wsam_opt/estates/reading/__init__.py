"""From ``files`` to ``tables`` or JSON ``documents``, to ``lines``, to the fields of an estate.

Cells, numbers, names and rules are read by ``formats``, as they are for an election.
"""
