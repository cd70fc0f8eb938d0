"""One renderer for each format. None knows what a page is about."""
