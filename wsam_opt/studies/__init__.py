"""The methods, the present holders and the optimum over many elections."""

from wsam_opt.studies.families import FAMILIES, draw_elections

__all__ = ["FAMILIES", "draw_elections"]
