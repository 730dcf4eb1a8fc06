from .adjustment import Adjustment
from .errors import NetworkError
from .network import *
from .options import *
from .pipeline import adjust
from .reading import *
from .units import *
