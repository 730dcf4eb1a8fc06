"""Pre-analysis of a planned network."""

from .candidates import sights_in_range, unobstructed
from .proposals import Design, design
from .simulation import simulate

__all__ = ["Design", "design", "sights_in_range", "simulate", "unobstructed"]
