"""What is asked on top of a search: conflicts, preferences, evenness, ties and the frontier.

Each stage runs searches through the ``scheduler``. It may import all of the solver but ``api``.
"""
