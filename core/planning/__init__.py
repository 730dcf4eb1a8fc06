"""Pre-analysis of a planned network."""

from .candidates import sights_in_range, unobstructed
from .proposals import Design, design
from .simulation import simulate
from .variants import Variant, compare_variants

__all__ = ["Variant", "compare_variants", "Design", "design", "sights_in_range", "simulate", "unobstructed"]
