"""Pickles of format 1 name this module."""

from wsam_opt.results import Verification

__all__ = ["Verification"]
