"""One renderer for each format. None knows what a page is about.

Of ``report``, it imports ``page`` and ``plain``.
"""
