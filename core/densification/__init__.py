"""Joining a new survey to existing control, after testing that control."""

from .control import OldControl
from .methods import Method
from .scheme import Densification, densify

__all__ = ["Densification", "Method", "OldControl", "densify"]
