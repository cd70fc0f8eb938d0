"""Showing results. Each is described once, as a `Page`, and every format renders that."""

from wsam_opt.report.saving import save

__all__ = ["save"]
