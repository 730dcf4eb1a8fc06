"""A filtered table of a job's rows, whose first column has a tick."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from ..job_file import Row
from .session import Change

Role, Flag = Qt.ItemDataRole, Qt.ItemFlag


class Rows(QAbstractTableModel):
    """A subclass names its `fields` and says what a tick and a typed text change. It raises ValueError to refuse."""

    fields: tuple[str, ...]
    editable: tuple[str, ...]
    numeric: tuple[str, ...]
    changed, refused = pyqtSignal(object), pyqtSignal(str)

    def __init__(self, headings: Sequence[str]) -> None:
        super().__init__()
        self.headings, self.words = headings, list[str]()
        self.every: list[Row] = []
        self.rows: list[Row] = []

    def is_ticked(self, row: Row) -> bool:
        raise NotImplementedError

    def tick(self, row: Row, ticked: bool) -> Change:
        raise NotImplementedError

    def type(self, row: Row, field: str, text: str) -> Change:
        raise NotImplementedError

    def text(self, row: Row, field: str) -> str:
        return "" if row[field] is None else str(row[field])

    def searched(self, row: Row) -> list[str]:
        raise NotImplementedError

    def look(self, row: Row, field: str, role: int) -> Any:
        return None

    def show(self, rows: list[Row]) -> None:
        """The same rows in the same order keep the view's place and selection."""
        self.every = rows
        shown = (
            [row for row in rows if set(self.words) <= {w.casefold() for w in self.searched(row) if w}]
            if self.words
            else rows
        )
        if shown and [row["key"] for row in shown] == [row["key"] for row in self.rows]:
            self.rows = shown
            self.dataChanged.emit(self.index(0, 0), self.index(len(shown) - 1, len(self.fields) - 1))
            return
        self.beginResetModel()
        self.rows = shown
        self.endResetModel()

    def search(self, text: str) -> None:
        self.words = text.casefold().split()
        self.show(self.every)

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return len(self.fields)

    def headerData(self, section: int, orientation: Any, role: int = Role.DisplayRole) -> Any:
        return self.headings[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def flags(self, index: QModelIndex) -> Any:
        flags = Flag.ItemIsEnabled | Flag.ItemIsSelectable
        if index.column() == 0:
            return flags | Flag.ItemIsUserCheckable
        return flags | Flag.ItemIsEditable if self.fields[index.column()] in self.editable else flags

    def data(self, index: QModelIndex, role: int = Role.DisplayRole) -> Any:
        row, field = self.rows[index.row()], self.fields[index.column()]
        if role == Role.DisplayRole:
            return self.text(row, field)
        if role == Role.EditRole:
            return Rows.text(self, row, field)
        if role == Role.CheckStateRole and index.column() == 0:
            return Qt.CheckState.Checked if self.is_ticked(row) else Qt.CheckState.Unchecked
        if role == Role.TextAlignmentRole and field in self.numeric:
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return self.look(row, field, role)

    def setData(self, index: QModelIndex, value: Any, role: int = Role.EditRole) -> bool:
        row, field = self.rows[index.row()], self.fields[index.column()]
        try:
            if role == Role.CheckStateRole:
                self.changed.emit(self.tick(row, not self.is_ticked(row)))
            elif value != Rows.text(self, row, field):
                self.changed.emit(self.type(row, field, value.strip()))
        except ValueError as error:
            self.refused.emit(str(error))
            return False
        return True


def view_of(model: Rows) -> QTableView:
    view = QTableView()
    view.setModel(model)
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)
    header = view.horizontalHeader()
    header.setMinimumSectionSize(20)
    header.setResizeContentsPrecision(60)
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    return view
