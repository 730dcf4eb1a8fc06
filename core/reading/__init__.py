"""From tables in the layer format to a Network."""

from .assemble import Conventions, Reading, read_network, read_points
from .table import Table
from .textfile import read_csv

__all__ = ["Conventions", "Reading", "Table", "read_csv", "read_network", "read_points"]
