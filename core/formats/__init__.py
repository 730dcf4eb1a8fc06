"""Other programs' files, as tables in the layer format."""

from .detect import FORMATS, import_file
from .gama.export import gama_xml
from .imported import Imported
from .starnet.options import StarNetOptions
from .tables import import_tables

__all__ = ["FORMATS", "Imported", "StarNetOptions", "gama_xml", "import_file", "import_tables"]
