"""Field files and other programs' files, as tables in the layer format."""

from .detect import FORMATS, lone_table
from .gama.export import gama_xml
from .imported import Imported
from .job import Job, read_aliases
from .merging import import_file, import_files, merged
from .pnezd import pnezd
from .starnet.options import StarNetOptions
from .tables import holds_points, import_tables

__all__ = [
    "FORMATS",
    "Imported",
    "Job",
    "StarNetOptions",
    "gama_xml",
    "holds_points",
    "import_file",
    "import_files",
    "import_tables",
    "lone_table",
    "merged",
    "pnezd",
    "read_aliases",
]
