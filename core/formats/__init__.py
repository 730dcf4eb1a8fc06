"""Field files and other programs' files, as tables in the layer format."""

from .detect import FORMATS
from .gama.export import gama_xml
from .imported import Imported
from .job import Job, read_aliases
from .merging import import_file, import_files, merged
from .starnet.options import StarNetOptions
from .tables import import_tables

__all__ = [
    "FORMATS",
    "Imported",
    "Job",
    "StarNetOptions",
    "gama_xml",
    "import_file",
    "import_files",
    "import_tables",
    "merged",
    "read_aliases",
]
