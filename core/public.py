"""The public names of `netadjust.core`."""

from .deformation import (
    Deformation,
    Displacements,
    Strain,
    Strategy,
    Transformation,
    check_deformation,
    compare_coordinates,
    strain,
)
from .delivery import (
    Results,
    adjustment_results,
    comparison_results,
    deformation_results,
    densification_results,
    design_results,
    ellipse_results,
    import_results,
    monitoring_results,
    strain_results,
    variant_results,
)
from .densification import Densification, Method, OldControl, densify
from .errors import NetworkError
from .estimation.adjustment import Adjustment
from .formats import Imported, Job, StarNetOptions, gama_xml, import_file, import_files
from .geometry.ellipsoid import Ellipsoid
from .geometry.geoid import Geoid
from .geometry.local import Local
from .geometry.plane import Plane
from .geometry.projection import Projection
from .ids import join_ids, split_ids
from .monitoring import Monitoring, Trend, monitor
from .notices import Notice
from .pipeline import adjust
from .planning import (
    Design,
    Variant,
    compare_variants,
    design,
    plan_in_range,
    sights_in_range,
    simulate,
    unobstructed,
    with_pairs,
)
from .progress import Cancelled, Progress
from .quality.acceptance import ALTA_NSPS, Acceptance, Tolerance, assess
from .quality.misclosures import misclosures
from .quality.reductions import grid_reductions
from .quality.reliability import external_reliability
from .reading import (
    Conventions,
    DateOrder,
    Reading,
    Table,
    read_csv,
    read_network,
    read_points,
    read_series,
    read_with_control,
)
from .report import Run, Verdict
from .results import Sheet
from .survey.covariance import CovarianceTable
from .survey.ellipses import Ellipses, circle_radius_95, confidence_factor, standard_ellipses
from .survey.network import Network
from .survey.observations import Observations
from .survey.options import Datum, Instrument, Options, Outliers, OutlierTest, Scaling, Variance
from .survey.points import Points
from .survey.vocabulary import Kind, Role, Use
from .units import AngleUnit, LengthUnit, Units
from .version import version

__all__ = [
    "ALTA_NSPS",
    "Acceptance",
    "Adjustment",
    "AngleUnit",
    "Cancelled",
    "Conventions",
    "CovarianceTable",
    "DateOrder",
    "Datum",
    "Deformation",
    "Densification",
    "Design",
    "Displacements",
    "Ellipses",
    "Ellipsoid",
    "Geoid",
    "Imported",
    "Instrument",
    "Job",
    "Kind",
    "LengthUnit",
    "Local",
    "Method",
    "Monitoring",
    "Network",
    "NetworkError",
    "Notice",
    "Observations",
    "OldControl",
    "Options",
    "OutlierTest",
    "Outliers",
    "Plane",
    "Points",
    "Progress",
    "Projection",
    "Reading",
    "Results",
    "Role",
    "Run",
    "Scaling",
    "Sheet",
    "StarNetOptions",
    "Strain",
    "Strategy",
    "Table",
    "Tolerance",
    "Transformation",
    "Trend",
    "Units",
    "Use",
    "Variance",
    "Variant",
    "Verdict",
    "adjust",
    "adjustment_results",
    "assess",
    "check_deformation",
    "circle_radius_95",
    "compare_coordinates",
    "compare_variants",
    "comparison_results",
    "confidence_factor",
    "deformation_results",
    "densification_results",
    "densify",
    "design",
    "design_results",
    "ellipse_results",
    "external_reliability",
    "gama_xml",
    "grid_reductions",
    "import_file",
    "import_files",
    "import_results",
    "join_ids",
    "misclosures",
    "monitor",
    "monitoring_results",
    "plan_in_range",
    "read_csv",
    "read_network",
    "read_points",
    "read_series",
    "read_with_control",
    "sights_in_range",
    "simulate",
    "split_ids",
    "standard_ellipses",
    "strain",
    "strain_results",
    "unobstructed",
    "variant_results",
    "version",
    "with_pairs",
]
