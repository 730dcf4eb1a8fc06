"""The geodesy of NetAdjust, usable without QGIS. Lengths are metres and angles radians."""

from .acceptance import ALTA_NSPS, Acceptance, Tolerance, assess
from .adjustment import Adjustment
from .deformation import Deformation, Displacements, Strategy, Transformation, check_deformation, compare_coordinates
from .densification import CovarianceTable, Densification, Method, OldControl, densify
from .ellipses import Ellipses, circle_radius_95, confidence_factor, standard_ellipses
from .ellipsoid import Ellipsoid
from .errors import NetworkError
from .formats import Imported, StarNetOptions, gama_xml, import_file
from .misclosures import misclosures
from .network import Kind, Network, Observations, Points, Role, Use
from .options import Datum, Instrument, Options, Outliers, OutlierTest, Scaling, Variance
from .pipeline import adjust
from .plane import Plane
from .planning import Design, design, sights_in_range, simulate, unobstructed
from .progress import Cancelled, Progress
from .projection import Projection
from .reading import Conventions, Table, read_csv, read_network, read_points
from .reductions import grid_reductions
from .reliability import external_reliability
from .units import AngleUnit, LengthUnit, Units
from .variants import Variant, compare_variants

__all__ = [
    "ALTA_NSPS",
    "Acceptance",
    "Adjustment",
    "AngleUnit",
    "Cancelled",
    "Conventions",
    "CovarianceTable",
    "Datum",
    "Deformation",
    "Densification",
    "Design",
    "Displacements",
    "Ellipses",
    "Ellipsoid",
    "Imported",
    "Instrument",
    "Kind",
    "LengthUnit",
    "Method",
    "Network",
    "NetworkError",
    "Observations",
    "OldControl",
    "Options",
    "OutlierTest",
    "Outliers",
    "Plane",
    "Points",
    "Progress",
    "Projection",
    "Role",
    "Scaling",
    "StarNetOptions",
    "Strategy",
    "Table",
    "Tolerance",
    "Transformation",
    "Units",
    "Use",
    "Variance",
    "Variant",
    "adjust",
    "assess",
    "check_deformation",
    "circle_radius_95",
    "compare_coordinates",
    "compare_variants",
    "confidence_factor",
    "densify",
    "design",
    "external_reliability",
    "gama_xml",
    "grid_reductions",
    "import_file",
    "misclosures",
    "read_csv",
    "read_network",
    "read_points",
    "sights_in_range",
    "simulate",
    "standard_ellipses",
    "unobstructed",
]
