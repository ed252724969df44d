"""From a table's rows to typed cases, with a remark on every cell that can't be used."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from calcrete.calc.calculation import one_of
from calcrete.calc.cases import Cases, Remark, object_column
from calcrete.calc.expression import Array
from calcrete.calc.quantity import Input
from calcrete.calc.steps import Status
from calcrete.inputs.headers import read_header
from calcrete.inputs.numbers import FAULTS, implausible, marks_shown, parse_number, read_numbers, shorten
from calcrete.inputs.spelling import DASHES, parse_unit, squeeze
from calcrete.inputs.table import Table
from calcrete.language import Text, _
from calcrete.xlsx.addresses import column_letters
from calcrete.xlsx.grid import Unreadable

_NOTE = re.compile(r".{45,}|.*[:.]|\*.*|(notes?|total|примітк\w+|примечани\w+|разом|итого)\b.*", re.I | re.S)


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    return str(cell).strip()


def read_cases(table: Table, every_row: bool = False) -> Cases:
    grid, below = table.grid, table.band.bottom
    cells = {key: grid.filled_column(column.number, below) for key, column in table.columns.items()}
    headers = [] if every_row else _further_headers(table, cells)
    chosen = np.arange(len(grid.rows) - below) if every_row else _case_rows(table, cells, dict(headers).keys())
    if len(chosen) < len(grid.rows) - below:
        indices = chosen.tolist()
        cells = {key: [column[index] for index in indices] for key, column in cells.items()}
    letters = {key: column_letters(column.number) for key, column in table.columns.items()}
    units = {key: column.unit for key, column in table.columns.items()}
    cases = Cases(chosen + below + 1, {}, letters, dict(cells), units)

    def remark(status: Status, indices: Array, text: Text) -> None:
        cases.remarks.append(Remark(status, indices, text, located=True))

    everyone = np.arange(len(chosen))
    if table.problems:
        for text in (*table.problems, *table.doubts):
            remark(Status.ERROR, everyone[:1], text)
        if len(chosen):
            remark(Status.ERROR, everyone[1:], _("Not computed: see row {row}.", row=int(cases.rows[0])))
        cells = {key: column for key, column in cells.items() if key == "id"}
    for text in table.doubts:
        remark(Status.WARNING, everyone, text)
    for row in [row for row, same in headers if not same][:1]:
        text = _("Another table starts in row {row}. Move it to a sheet of its own.", row=row)
        remark(Status.ERROR, everyone[cases.rows > row], text)
    if grid.fields:
        longer = np.array(grid.fields)[cases.rows - 1] > max(grid.fields[table.band.top - 1 : below])
        text = _("The line has more fields than the header. Put quotes round any value that holds the separator.")
        cases.remarks.append(Remark(Status.ERROR, everyone[longer], text))

    inputs = table.model.inputs
    commas = uses_commas([column for key, column in cells.items() if inputs[key].numeric])
    for key, column in cells.items():
        if inputs[key].numeric:
            values, faults = read_numbers(column, units[key], commas)
            faults |= implausible(values, inputs[key], units[key])
        else:
            values, faults = _read_texts(column, inputs[key])
        cases.values[key] = values
        cases.remarks.append(Remark.each(Status.ERROR, faults, (key,)))
    return cases


def _distinct_texts(column: Sequence[object]) -> set[str]:
    return {cell for cell in column if type(cell) is str} if str in set(map(type, column)) else set()


def uses_commas(columns: Sequence[Sequence[object]]) -> bool:
    texts = (text for column in columns for text in _distinct_texts(column) if "," in text)
    return "," in marks_shown(map(parse_number, texts))


def _further_headers(table: Table, cells: Mapping[str, Sequence[object]]) -> list[tuple[int, bool]]:
    """Rows that are headers again, as in a sheet laid out for printing, and whether each is the same."""
    band, model = table.band, table.model
    hits: dict[int, list[bool]] = defaultdict(list)
    numeric = [key for key in cells if model.inputs[key].numeric]
    for key in numeric:
        own = band.texts(table.columns[key].number)
        texts = (text for text in _distinct_texts(cells[key]) if re.match(r"\s*([^\W\d]|[\[(%‰]|1/)", text))
        named = {text for text in texts if text in own or read_header(text, model) or parse_unit(text)}
        for index, cell in enumerate(cells[key] if named else ()):
            if cell in named:
                hits[index].append(cell in own)
    found = []
    for index, same in sorted(hits.items()):
        row = [column[index] for column in cells.values()]
        names = sum(isinstance(cell, str) and bool(read_header(cell, model)) for cell in row)
        if not any(type(cells[key][index]) in (int, float) for key in numeric) and (all(same) or names + len(same) > 2):
            found.append((index + band.bottom + 1, all(same)))
    return found


def _case_rows(table: Table, cells: Mapping[str, Sequence[object]], headers: Iterable[int]) -> Array:
    """Rows with an input, counted from below the header. A name alone is a case, unless it reads as a note."""
    grid, first = table.grid, table.band.bottom + 1
    chosen = np.zeros(max(len(grid.rows) - first + 1, 0), bool)
    for key, column in cells.items():
        if key not in ("id", "report") and not chosen.all():
            blanks = [text for text in _distinct_texts(column) if not text.strip() or text.strip() in DASHES]
            chosen |= np.fromiter((cell not in blanks for cell in column), bool, len(column)) if blanks else True
    if "id" in cells:
        for index in np.flatnonzero(~chosen).tolist():
            name = as_text(cells["id"][index])
            chosen[index] = bool(name) and name not in DASHES and not _NOTE.fullmatch(name)
    skipped = {*headers, *grid.totals}
    numbers = {column.number for column in table.columns.values()}
    for area in grid.merged:
        covered = numbers.intersection(range(area.left, area.right + 1))
        text = grid.cell(area.top, area.left)
        others = (grid.cell(area.top, column) for column in numbers - covered)
        if len(covered) > 1 and isinstance(text, str) and all(cell == "" for cell in others):
            skipped.update(range(area.top, min(area.bottom, len(grid.rows)) + 1))  # a heading
    chosen[[row - first for row in skipped if first <= row <= len(grid.rows)]] = False
    return np.flatnonzero(chosen)


def _read_texts(cells: Sequence[object], wanted: Input) -> tuple[Array, dict[int, Text]]:
    texts: list[str | None] = [cell.strip() if type(cell) is str else as_text(cell) for cell in cells]
    faults = {}
    if Unreadable in set(map(type, cells)):
        faults = {index: FAULTS[cell] for index, cell in enumerate(cells) if isinstance(cell, Unreadable)}
    texts = [text if text and text not in DASHES else None for text in texts]
    if wanted.choices:
        choices = {squeeze(choice): choice for choice in wanted.choices}
        meant = {text: choices.get(squeeze(text)) for text in set(texts) if text}
        for index, text in enumerate(texts):
            if text and not meant[text] and index not in faults:
                options = one_of(wanted.choices)
                faults[index] = _("“{text}” is not an option. Type {options}.", text=shorten(text), options=options)
        texts = [meant[text] if text else None for text in texts]
    return object_column(texts), faults
