"""All that one analysis delivers, in one bundle: its verdict, numbers, tables and report."""

from .adjustments import adjustment_results, densification_results, design_results, variant_results
from .bundle import Results
from .imports import import_results
from .monitoring import monitoring_results, strain_results
from .movements import comparison_results, deformation_results
from .tolerances import ellipse_results

__all__ = [
    "Results",
    "adjustment_results",
    "comparison_results",
    "deformation_results",
    "densification_results",
    "design_results",
    "ellipse_results",
    "import_results",
    "monitoring_results",
    "strain_results",
    "variant_results",
]
