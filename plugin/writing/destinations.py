"""Where an output really goes, and whether that is over an input or over another output."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from qgis.core import QgsDataSourceUri, QgsVectorFileWriter

from ... import core

DATABASES = (".gpkg", ".sqlite", ".db")
"""Files whose tables can be written one by one, without touching the others."""
_SETS = (
    (".shp", ".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx"),
    (".tab", ".dat", ".map", ".id", ".ind"),
    (".mif", ".mid"),
    (".gml", ".xsd", ".gfs"),
    (".csv", ".csvt"),
)
_JOURNALS = ("-wal", "-shm", "-journal")
_MAIN_FILES = {".shp": 0, ".dbf": 0, ".tab": 1, ".mif": 2, ".gml": 3, ".csv": 4}


@dataclass(frozen=True)
class Place:
    """A file, or one `table` in it."""

    path: str
    table: str = ""

    @classmethod
    def of_output(cls, text: str) -> Place | None:
        """As QGIS resolves a layer output; None for a memory layer or a database server."""
        provider = re.fullmatch(r"(\w{3,}):(?://)?(.*)", text, re.S)
        if provider and provider[1] != "ogr":
            return None
        uri = QgsDataSourceUri(provider[2] if provider else "")
        path, *options = (uri.database() or (provider[2] if provider else text)).split("|")
        tables = [option[len("layername=") :] for option in options if option.lower().startswith("layername=")]
        if len(tables) != len(options):
            raise core.NetworkError(f"The output {text} is not understood. Give a file, or file.gpkg|layername=table.")
        if not Path(path).suffix or not QgsVectorFileWriter.driverForExtension(Path(path).suffix):
            path += ".gpkg"
        return cls(path, uri.table() or "".join(tables[:1]))

    @property
    def suffix(self) -> str:
        return Path(self.path).suffix.lower()

    @property
    def real(self) -> Path:
        """Behind any links."""
        return Path(os.path.realpath(self.path))

    @property
    def uri(self) -> str:
        return f"{self.path}|layername={self.table}" if self.table else self.path

    def files(self) -> list[Path]:
        """The file, and all that may belong to it: a Shapefile's other parts in either case, or a journal."""
        suffixes = _SETS[_MAIN_FILES[self.suffix]] if self.suffix in _MAIN_FILES else ()
        spellings = [spelling for suffix in suffixes for spelling in (suffix, suffix.upper())]
        journals = _JOURNALS if self.suffix in DATABASES else ()
        found = []
        for path in dict.fromkeys((self.real, Path(os.path.abspath(self.path)))):
            found += [path, *map(path.with_suffix, spellings), *(Path(f"{path}{end}") for end in journals)]
        return list(dict.fromkeys(found))

    def overlaps(self, other: Place) -> bool:
        apart = self.table and other.table and self.table.casefold() != other.table.casefold()
        # GDAL rewrites a whole workbook to add one sheet, and its formulas and formats are then gone.
        if apart and self.suffix in DATABASES:
            return False
        return bool({_identity(file) for file in self.files()} & {_identity(file) for file in other.files()})


def _identity(path: Path) -> object:
    """The same for two names of one file, whether by a link or by letter case."""
    try:
        status = path.stat()
        if status.st_ino:
            return status.st_dev, status.st_ino
    except OSError:
        pass  # It does not exist yet, so only its name can tell.
    name = os.path.realpath(path)
    return name.casefold() if sys.platform in ("win32", "darwin") else name


def refuse_clashes(outputs: Mapping[str, Place], protected: Iterable[tuple[str, Place]]) -> None:
    """`protected` pairs each place that must stay as it is with the words for it."""
    for words, source in protected:
        for name, place in outputs.items():
            if place.overlaps(source):
                raise core.NetworkError(
                    f"{name} would overwrite {words}, {source.uri}. Choose another file, or a table of its own, such "
                    "as job.gpkg|layername=adjusted."
                )
    for (name, one), (other, two) in combinations(outputs.items(), 2):
        if one.overlaps(two):
            raise core.NetworkError(
                f"{name} and {other} would overwrite each other. Choose two files, or two tables of one GeoPackage."
            )
