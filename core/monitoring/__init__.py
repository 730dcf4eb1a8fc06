"""Many surveys of one network: one datum for them all, and each point's trend."""

from .result import Monitoring
from .series import monitor
from .trends import Trend

__all__ = ["Monitoring", "Trend", "monitor"]
