"""The commands on one election. Each imports the library only once it runs, to start quickly."""
