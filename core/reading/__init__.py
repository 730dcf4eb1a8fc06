"""From tables in the layer format to a Network."""

from ..errors import numerical_failure_refused
from ..notices import explained_by
from ..survey.validation import refuse_oversize
from .assemble import Reading, read_network, read_points
from .changes import KEPT_FIELDS, ORIGINAL
from .control import control_conventions, conventions_for, read_with_control
from .conventions import Conventions
from .conversion import unit_fields
from .covariances import read_covariance_table
from .dates import DateOrder
from .grids import table_from_grid
from .instruments import read_instruments
from .notation import NotationError, is_number, parse_angle, parse_number
from .partial import named_rows, read_any_points, with_default_kind
from .series import read_series
from .spellings import heading_count
from .table import Table, guard_formula, is_empty
from .textfile import read_csv, refuse_large_file
from .workbooks import read_workbook

__all__ = [
    "KEPT_FIELDS",
    "ORIGINAL",
    "Conventions",
    "DateOrder",
    "NotationError",
    "Reading",
    "Table",
    "control_conventions",
    "conventions_for",
    "explained_by",
    "guard_formula",
    "heading_count",
    "is_empty",
    "is_number",
    "named_rows",
    "numerical_failure_refused",
    "parse_angle",
    "parse_number",
    "read_any_points",
    "read_covariance_table",
    "read_csv",
    "read_instruments",
    "read_network",
    "read_points",
    "read_series",
    "read_with_control",
    "read_workbook",
    "refuse_large_file",
    "refuse_oversize",
    "table_from_grid",
    "unit_fields",
    "with_default_kind",
]
