"""Results as tables with geometry, in the user's units. They know nothing of styles or QGIS."""

from .job import job_observations, job_points
from .sheet import Cells, Sheet, plain_cells

__all__ = [
    "Cells",
    "Sheet",
    "job_observations",
    "job_points",
    "plain_cells",
]
