"""Pre-analysis of a planned network."""

from .candidates import plan_in_range, sights_in_range, unobstructed
from .pairs import with_pairs
from .proposals import Design, design
from .simulation import simulate
from .variants import Variant, compare_variants

__all__ = [
    "Design",
    "Variant",
    "compare_variants",
    "design",
    "plan_in_range",
    "sights_in_range",
    "simulate",
    "unobstructed",
    "with_pairs",
]
