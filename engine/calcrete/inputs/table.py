"""Finds the table on a sheet: its header rows, and the column of each input."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from calcrete.calc.calculation import one_of
from calcrete.calc.model import Model
from calcrete.calc.steps import Status
from calcrete.calc.units import DIMENSION
from calcrete.inputs.headers import read_header, resembled, unit_in
from calcrete.inputs.numbers import base_unit, shorten, units_like
from calcrete.inputs.spelling import DASHES, parse_unit, tidy
from calcrete.language import Text, _
from calcrete.xlsx.addresses import address
from calcrete.xlsx.grid import Grid

HEADER_WITHIN = 60  # rows that hold anything
STATUSES = [str(status) for status in Status]


@dataclass(frozen=True)
class Band:
    """The rows of a header. `row` holds the names; groups may stand above it and units below."""

    grid: Grid
    top: int
    row: int
    bottom: int

    def texts(self, column: int) -> list[str]:
        """From `row` down, and then those above it."""
        rows = (*range(self.row, self.bottom + 1), *range(self.top, self.row))
        cells = (self.grid.shown(row, column) for row in rows)
        return list(dict.fromkeys(c for c in cells if isinstance(c, str) and c.strip() and not c.isdigit()))


def find_band(grid: Grid, meaning: Callable[[str], object]) -> Band | None:
    """The first row that names the most. `meaning` gives what a text names, or None."""

    def named(row: int) -> dict[int, object]:
        cells = ((column, grid.shown(row, column)) for column in range(1, grid.width + 1))
        return {column: found for column, cell in cells if cell and isinstance(cell, str) and (found := meaning(cell))}

    filled = (number for number, cells in enumerate(grid.rows, 1) if cells.count("") < len(cells))
    rows = {row: named(row) for row in islice(filled, HEADER_WITHIN)}
    row = max(rows, key=lambda row: len(set(rows[row].values())), default=0)
    if not rows.get(row):
        return None
    bottom = row
    while bottom < row + 3 and _continues_header(grid, bottom + 1, rows[row], named(bottom + 1)):
        bottom += 1
    return Band(grid, max(row - 1, 1), row, bottom)


def _continues_header(grid: Grid, row: int, above: Mapping[int, object], named: Mapping[int, object]) -> bool:
    if any(area.top < row <= area.bottom and area.left in above and area.left in named for area in grid.merged):
        return True
    cells = {column: cell for column in range(1, grid.width + 1) if (cell := grid.cell(row, column)) != ""}
    numbering = [f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in cells.values()]
    if len(above) > 2 and above.keys() <= cells.keys() and numbering == [str(n + 1) for n in range(len(cells))]:
        return True
    under = [cell for column, cell in cells.items() if column in above and column not in named]
    texts = [cell for cell in under if isinstance(cell, str) and not re.fullmatch(r"[\d\s.,]+", cell)]
    units = [text for text in texts if parse_unit(text) or re.fullmatch(r"\s*[\[(].*[\])]\s*", text)]
    # A label such as “unit” may stand under a column of text.
    others = [text for text in texts if text not in units and parse_unit(text) is None]
    return len(texts) == len(under) and len(others) <= 1 and bool(units or (named and not others and len(cells) > 1))


@dataclass(frozen=True)
class Column:
    number: int
    unit: str


@dataclass
class Table:
    model: Model
    band: Band
    own: dict[str, int]  # the columns that hold our results
    columns: dict[str, Column] = field(default_factory=dict)
    problems: list[Text] = field(default_factory=list)  # no row can be computed
    doubts: list[Text] = field(default_factory=list)

    @property
    def grid(self) -> Grid:
        return self.band.grid

    @property
    def lacking(self) -> list[tuple[str, ...]]:
        """The required inputs without a column. Readings come from elsewhere."""
        present = {*self.columns, *(["readings"] if "id" in self.columns else [])}
        return [keys for keys in self.model.needs if not present.intersection(keys)]


def result_headers(model: Model) -> dict[str, str]:
    return {"status": "status", "message": "message"} | {result.key: result.header for result in model.results}


def find_table(grid: Grid, model: Model, marks: Mapping[str, tuple[int, int] | None]) -> Table | None:
    band = find_band(grid, lambda text: (read_header(text, model) or [None])[0])
    return read_table(band, model, _own_columns(band, model, marks)) if band else None


def read_table(band: Band, model: Model, own: dict[str, int]) -> Table:
    grid, table = band.grid, Table(model, band, own)
    found, unknown = defaultdict(list), {}
    for column in sorted(set(range(1, grid.width + 1)) - set(table.own.values())):
        if grid.is_covered(band.row, column):
            continue
        texts = band.texts(column)
        if reading := _read_column(band, column, model):
            found[reading[0]].append((column, reading[1]))
        elif texts and grid.shown(band.row, column) != "":
            unknown[column] = texts[0]
    for key, candidates in found.items():
        _choose(table, key, candidates)

    absent = [key for key in model.inputs if key not in (*table.columns, "id")]
    for column, header in unknown.items():
        if meant := resembled(header, model, absent):
            text = _(
                "{cell}: The column “{header}” is not used. If it is {key}, rename it to that; "
                "if not, give it a less similar name.",
                cell=address(band.row, column),
                header=shorten(header),
                key=meant,
            )
            table.doubts.append(text)
    for keys in table.lacking:
        names = one_of(tuple(key for key in keys if key in model.inputs))
        table.problems.append(_("Row {row} has no column for {names}. Add one.", row=band.row, names=names))
    return table


def _read_column(band: Band, column: int, model: Model) -> tuple[str, list[str]] | None:
    """The input's key, and every unit that the header's rows give it."""
    grid, texts = band.grid, band.texts(column)
    over = grid.shown(band.top, column) if band.top < band.row else ""
    own = [text for text in texts if text != over or text == grid.shown(band.row, column)]
    # A title above the header names nothing; a name above an empty cell or a unit does.
    names = own if any(parse_unit(text) is None for text in own) else texts[::-1]
    lower = [text for text in own[1:] if parse_unit(text) is None and read_header(text, model)]
    name = next((text for text in (*lower, *names) if read_header(text, model)), None)
    if not (reading := name and read_header(name, model)):
        return None
    key, wanted = reading[0], model.inputs[reading[0]]
    if not wanted.numeric:
        return key, []

    def fits(unit: str) -> bool:
        return DIMENSION.get(parse_unit(unit) or "?") == DIMENSION[wanted.unit]

    units = [reading[1]]
    for text in own:
        if text != name and text.strip("[]() ") not in DASHES:
            is_below = own.index(text) > 0 and not read_header(text, model)
            units.append(unit_in(text) or (text if is_below else ""))
    if not any(units) and isinstance(over, str) and fits(unit_in(over)):
        units.append(unit_in(over))
    return key, [unit for unit in units if unit]


def _choose(table: Table, key: str, candidates: list[tuple[int, list[str]]]) -> None:
    wanted, row = table.model.inputs[key], table.band.row

    def fits(units: list[str]) -> bool:
        parsed = set(map(parse_unit, units))
        return len(parsed) < 2 and all(u is not None and DIMENSION[u] == DIMENSION[wanted.unit] for u in parsed)

    # Beside `a [mm]`, an `A [mm²]` is the user's own column. Beside `id`, so is a `name`.
    fitting = [candidate for candidate in candidates if fits(candidate[1])]
    if key == "id":
        fitting = [c for c in fitting if tidy(table.band.texts(c[0])[0]).lower() == "id"][:1] or fitting[:1]
    column, units = (fitting or candidates)[0]
    table.columns[key] = Column(column, parse_unit(units[0]) or "" if units and fitting else base_unit(wanted.unit))
    if len(fitting) > 1:
        cells = ", ".join(address(row, column) for column, _units in fitting)
        table.problems.append(
            _("{cells}: These columns all give {key}. Keep one, and rename the rest.", cells=cells, key=key)
        )
    elif not fitting:
        text = _(
            "{cell}: “{unit}” is not a unit of {key}. Use one of {units}, or rename the column.",
            cell=address(row, column),
            unit=shorten(", ".join(units)),
            key=key,
            units=units_like(wanted.unit),
        )
        table.problems.append(text)


def _own_columns(band: Band, model: Model, marks: Mapping[str, tuple[int, int] | None]) -> dict[str, int]:
    """A column is ours if a defined name marks it and its header is unchanged. A mark of None was deleted."""
    grid, headers = band.grid, result_headers(model)

    def heads(key: str, row: int, column: int) -> bool:
        return bool(re.fullmatch(rf"{re.escape(headers[key])}( \(Calcrete( \d+)?\))?", str(grid.cell(row, column))))

    own = {key: cell[1] for key, cell in marks.items() if cell and key in headers and heads(key, *cell)}

    def signatures() -> Iterator[tuple[int, int]]:
        # Copying the cells, or saving as CSV, leaves the marks behind.
        for row in range(band.top, band.bottom + 1):
            for column in range(1, grid.width + 1):
                headed = all(heads(key, row, column + offset) for offset, key in enumerate(list(headers)[:3]))
                if headed and {*grid.column(column, band.bottom)} <= {"", *STATUSES}:
                    yield row, column

    if len(own) < len(headers):
        for row, first in islice(signatures(), 1):
            for offset, key in enumerate(headers):
                places = range(first, grid.width + 1) if marks.get(key) else [first + offset]
                if key not in own and (column := next((c for c in places if heads(key, row, c)), None)):
                    own[key] = column
    return own
