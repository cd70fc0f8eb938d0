"""An election as JSON or as tables that read back whole, and the templates.

Of ``formats``, it imports all but ``sources`` and ``inline``.
"""
