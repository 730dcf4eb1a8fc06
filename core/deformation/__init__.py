"""Which points moved: between two surveys, or between two lists of coordinates."""

from .displacements import Displacements, Step
from .epochs import Deformation, check_deformation
from .lists import Transformation, compare_coordinates
from .localisation import Strategy
from .strain import Strain, strain

__all__ = [
    "Deformation",
    "Displacements",
    "Step",
    "Strain",
    "Strategy",
    "Transformation",
    "check_deformation",
    "compare_coordinates",
    "strain",
]
