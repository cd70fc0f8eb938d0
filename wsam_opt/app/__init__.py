"""The page in the browser: a server on loopback, and the plain files in ``static``.

The page holds the work, and sends its whole question with each request. This package turns that
into the public calls, and their answers into text. It may import everything but ``cli``.
"""
