"""The blocks that several pages share. They import no page."""
