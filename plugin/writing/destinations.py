"""Where outputs go: never over an input or over each other."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from qgis.core import QgsProviderConnectionException, QgsProviderRegistry, QgsVectorFileWriter

from ...core import NetworkError
from ..inputs import Inputs


@dataclass(frozen=True)
class Destination:
    """A file, or one `table` in it. The path is empty for memory layers and databases."""

    path: str = ""
    table: str = ""

    @classmethod
    def of(cls, text: str) -> Destination:
        if found := re.match(r"""ogr:dbname='(.*)' table="(.*?)" """, text + " "):
            return cls(found[1].replace("\\'", "'").replace("\\\\", "\\"), found[2])
        path, _, table = text.partition("|layername=")
        is_file = bool(Path(path).suffix) and not re.match(r"\w{2,}:", path)
        return cls(path, table) if is_file else cls()

    def overlaps(self, other: Destination) -> bool:
        if (
            not self.path
            or not other.path
            or os.path.normcase(os.path.realpath(self.path)) != os.path.normcase(os.path.realpath(other.path))
        ):
            return False
        return not self.table or not other.table or self.table.casefold() == other.table.casefold()

    def remove(self) -> None:
        if self.table:
            with suppress(QgsProviderConnectionException):
                QgsProviderRegistry.instance().providerMetadata("ogr").createConnection(self.path, {}).dropVectorTable(
                    "", self.table
                )
        elif self.path.lower().endswith(".shp"):
            QgsVectorFileWriter.deleteShapeFile(self.path)
        elif self.path and Path(self.path).is_file():
            with suppress(OSError):
                Path(self.path).unlink()


def refuse_clashes(destinations: dict[str, Destination], inputs: Inputs) -> None:
    sources = {name: Destination(origin.path, origin.layer_name) for name, origin in inputs.origins.items()}
    sources["INPUT"] = Destination(inputs.text("INPUT"))
    for name, destination in destinations.items():
        for other, source in sources.items():
            if destination.overlaps(source):
                raise NetworkError(f"{name} would overwrite the input {other}. Choose another file or table.")
    for (name, one), (other, two) in combinations(destinations.items(), 2):
        if one.overlaps(two):
            raise NetworkError(
                f"{name} and {other} would overwrite each other. Choose two files, or two tables of one GeoPackage."
            )
