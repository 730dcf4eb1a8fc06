"""Joining a new survey to existing control, after testing that control."""

from .control import CovarianceTable, OldControl
from .methods import Method
from .scheme import Densification, densify

__all__ = ["CovarianceTable", "Densification", "Method", "OldControl", "densify"]
