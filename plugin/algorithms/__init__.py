"""One module for each algorithm."""

from .adjust import Adjust
from .compare import Compare
from .comparecoordinates import CompareCoordinates
from .confidenceellipse import ConfidenceEllipse
from .deformationcheck import DeformationCheck
from .densify import Densify
from .design import Design
from .exportgama import ExportGama
from .importnetwork import ImportNetwork
from .newnetwork import NewNetwork

ALGORITHMS = (
    Adjust,
    ConfidenceEllipse,
    DeformationCheck,
    CompareCoordinates,
    Densify,
    Design,
    Compare,
    ImportNetwork,
    ExportGama,
    NewNetwork,
)
