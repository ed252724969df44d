"""A sheet's values, whatever file they come from."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from operator import itemgetter

from calcrete.errors import CalcreteError
from calcrete.xlsx.addresses import Area, address

MOST_CELLS = 50_000_000  # in the rectangle from A1 to the last value


class Unreadable(Enum):
    """A cell that readers would pass off as empty, or as zero."""

    ERROR = "#error"
    UNCALCULATED = "#uncalculated"

    def __str__(self) -> str:
        return self.value


class Percentage(float):
    """A ratio that its cell shows as a percentage."""


def check_size(sheet: str, height: int, width: int) -> None:
    if height * width > MOST_CELLS:
        raise CalcreteError(
            f"Sheet “{sheet}” reaches {address(height, width)}, beyond the limit of {MOST_CELLS:,} cells. "
            "Clear any stray value far from the table, or split the sheet."
        )


@dataclass
class Grid:
    name: str
    rows: list[list[object]]  # from A1, all of one length; an empty cell is ""
    merged: list[Area] = field(default_factory=list)
    totals: set[int] = field(default_factory=set)  # the rows that are a Table's totals
    fields: list[int] = field(default_factory=list)  # of each line, if the grid comes from a text file

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @property
    def used_width(self) -> int:
        """Without columns on the right that hold only empty texts."""
        return next((n for n in range(self.width, 0, -1) if any(row[n - 1] != "" for row in self.rows)), 0)

    @property
    def has_numbers(self) -> bool:
        return any(isinstance(cell, int | float) for row in self.rows for cell in row)

    def cell(self, row: int, column: int) -> object:
        return self.rows[row - 1][column - 1] if 0 < row <= len(self.rows) and 0 < column <= self.width else ""

    def column(self, column: int, below: int = 0) -> list[object]:
        rows = self.rows[below:]
        return list(map(itemgetter(column - 1), rows)) if column <= self.width else [""] * len(rows)

    @cached_property
    def _merges(self) -> dict[int, list[Area]]:
        by_row = defaultdict(list)
        for area in self.merged:
            for row in range(area.top, min(area.bottom, len(self.rows)) + 1):
                by_row[row].append(area)
        return by_row

    def _merge_at(self, row: int, column: int) -> Area | None:
        return next((area for area in self._merges.get(row, ()) if area.left <= column <= area.right), None)

    def shown(self, row: int, column: int) -> object:
        """What the eye takes for the cell's value: that of its merged range, if it lies in one."""
        area = self._merge_at(row, column)
        return self.cell(area.top, area.left) if area else self.cell(row, column)

    def is_covered(self, row: int, column: int) -> bool:
        """Whether a range that starts further left is merged over the cell."""
        area = self._merge_at(row, column)
        return bool(area and area.left < column)

    def filled_column(self, column: int, below: int) -> list[object]:
        """A column as `shown`."""
        cells = self.column(column, below)
        for area in self.merged:
            if area.left <= column <= area.right and area.top > below:
                for row in range(area.top, min(area.bottom, len(self.rows)) + 1):
                    cells[row - below - 1] = self.cell(area.top, area.left)
        return cells

    def put(self, row: int, column: int, value: object) -> None:
        if column > self.width or row > len(self.rows):
            width = max(column, self.width)
            check_size(self.name, max(row, len(self.rows)), width)
            if column > self.width:
                self.rows = [cells + [""] * (width - len(cells)) for cells in self.rows]
            self.rows += [[""] * width for _ in range(row - len(self.rows))]
        self.rows[row - 1][column - 1] = value
