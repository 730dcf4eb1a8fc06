"""The HTML reports: the verdict first, then the evidence, then what it takes to repeat the run."""

from ..errors import counted, listing, named
from . import palette
from .adjustment import Findings, adjustment_report
from .densification import densification_report
from .document import Document, Run, Verdict, listing_all
from .fieldbook import import_report, suggested_sds
from .monitoring import monitoring_report, monitoring_verdict
from .movement import comparison_report, deformation_report
from .planning import design_report, variants_report
from .reading import add_changes, add_readings, source_files
from .strain import strain_report, strain_verdict
from .verdicts import (
    acceptance_verdict,
    adjustment_verdict,
    densification_verdict,
    design_verdict,
    movement_verdict,
    variants_verdict,
)

__all__ = [
    "Document",
    "Findings",
    "Run",
    "Verdict",
    "acceptance_verdict",
    "add_changes",
    "add_readings",
    "adjustment_report",
    "adjustment_verdict",
    "comparison_report",
    "counted",
    "deformation_report",
    "densification_report",
    "densification_verdict",
    "design_report",
    "design_verdict",
    "import_report",
    "listing",
    "listing_all",
    "monitoring_report",
    "monitoring_verdict",
    "movement_verdict",
    "named",
    "palette",
    "source_files",
    "strain_report",
    "strain_verdict",
    "suggested_sds",
    "variants_report",
    "variants_verdict",
]
