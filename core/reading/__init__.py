"""From tables in the layer format to a Network."""

from ..survey.validation import refuse_oversize
from .assemble import Conventions, Reading, read_network, read_points
from .covariances import read_covariance_table
from .notation import NotationError, parse_number
from .partial import named_rows, read_any_points, with_default_kind
from .spellings import COVARIANCE_FIELDS, POINT_FIELDS, VECTOR_FIELDS, heading_count, matching_fields
from .table import Table, guard_formula, is_empty
from .textfile import read_csv, refuse_large_file, table_from_grid

__all__ = [
    "COVARIANCE_FIELDS",
    "POINT_FIELDS",
    "VECTOR_FIELDS",
    "Conventions",
    "NotationError",
    "Reading",
    "Table",
    "guard_formula",
    "heading_count",
    "is_empty",
    "matching_fields",
    "named_rows",
    "parse_number",
    "read_any_points",
    "read_covariance_table",
    "read_csv",
    "read_network",
    "read_points",
    "refuse_large_file",
    "refuse_oversize",
    "table_from_grid",
    "with_default_kind",
]
