"""The sizes beyond which NetAdjust refuses at once, rather than exhaust the machine."""

from __future__ import annotations

from .errors import NetworkError

FILE_BYTES = 1_000_000_000
XML_DEPTH = 20
INCLUDED_FILES = 200
POINTS = 2_000_000
OBSERVATIONS = 20_000_000
CLUSTER_MEMBERS = 3_000
FRONT_UNKNOWNS = 25_000
FREE_PARTS = 50
# The rest bound the analyses that need a dense matrix.
COMPARED_COORDINATES = 12_000
SERIES_COVARIANCES = 200_000_000
COVARIANCE_POINTS = 1_000
DESIGN_UNKNOWNS = 4_000
DESIGN_CANDIDATES = 50_000
VARIANTS = 500
PAIRS = 200_000


def refuse_above(limit: int, count: int, what: str, advice: str) -> None:
    if count > limit:
        raise NetworkError(f"There are {count:,} {what}; the limit is {limit:,}. {advice}")
