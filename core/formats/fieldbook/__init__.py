"""The one field book that every instrument's reader fills, and its reduction to observations."""

from .book import FieldBook, Notation
from .entries import Level, Sight

__all__ = ["FieldBook", "Level", "Notation", "Sight"]
