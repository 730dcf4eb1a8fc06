"""One module for each algorithm."""

from .adjust import Adjust
from .compare import Compare
from .comparecoordinates import CompareCoordinates
from .confidenceellipse import ConfidenceEllipse
from .deformationcheck import DeformationCheck
from .densify import Densify
from .design import Design
from .exportgama import ExportGama
from .exportpoints import ExportPoints
from .importnetwork import ImportNetwork
from .monitor import Monitor
from .newjob import NewJob
from .newnetwork import NewNetwork
from .plansheet import PlanSheet
from .strain import Strain

ALGORITHMS = (
    Adjust,
    ConfidenceEllipse,
    DeformationCheck,
    CompareCoordinates,
    Monitor,
    Strain,
    Densify,
    Design,
    Compare,
    ImportNetwork,
    ExportGama,
    NewNetwork,
    NewJob,
    ExportPoints,
    PlanSheet,
)
