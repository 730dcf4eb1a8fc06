"""Results as tables with geometry, in the user's units. They know nothing of styles or QGIS."""

from .sheet import Cells, Sheet, plain_cells

__all__ = ["Cells", "Sheet", "plain_cells"]
