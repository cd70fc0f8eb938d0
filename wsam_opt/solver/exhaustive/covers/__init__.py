"""The exact cover of the seats by listed bundles, which two steps share."""
