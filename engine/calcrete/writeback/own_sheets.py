"""The sheets that Calcrete adds to a workbook: Series and Curves."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from calcrete.calc.figures import Line
from calcrete.calc.quantity import Quantity
from calcrete.calc.steps import Status
from calcrete.calc.units import SIZE
from calcrete.inputs.files import grid_of
from calcrete.language import LANGUAGES, say
from calcrete.models.series import PROPERTIES, STATISTICS
from calcrete.study import Study
from calcrete.writeback import look
from calcrete.writeback.results import describe
from calcrete.xlsx import marks
from calcrete.xlsx.addresses import Area, address
from calcrete.xlsx.charts import Chart, Curve, add_charts
from calcrete.xlsx.markup import storable
from calcrete.xlsx.sheet import Sheet
from calcrete.xlsx.styles import Style
from calcrete.xlsx.workbook import Workbook

_CASES_A_CHART = 8  # one for each colour
_CHART_COLUMNS, _CHART_ROWS = (8, 19), 22


@dataclass
class Content:
    name: str
    columns: dict[str, Style]
    rows: list[list[object]] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)


def series_content(study: Study, lang: str) -> Content:
    columns = {"series": look.TEXT, "status": look.TEXT, "message": look.MESSAGE, "n": Style("0")}
    units = {}
    for quantity, statistic in itertools.product(PROPERTIES, STATISTICS):
        column = Quantity(f"{quantity.key}_{statistic}", quantity.label, "%" if statistic == "cov" else quantity.unit)
        columns[column.header] = look.style_of(column, 0 if column.key[0] == "E" and statistic != "cov" else None)
        units[quantity.key, statistic] = column.unit
    columns |= {name: Style("0.00000") for name in ("a1", "a2", "a3", "a4", "a5", "eta_u")}
    content = Content("Series", columns)
    for series in study.series:
        numbers = [series.statistics[key][statistic] / SIZE[unit] for (key, statistic), unit in units.items()]
        coefficients, end = series.mean_curve
        message = series.message.say(lang) if series.message else ""
        content.rows.append([series.name, str(series.status), message, len(series.used), *numbers, *coefficients, end])
    return content


def curves_content(study: Study) -> Content:
    columns = dict.fromkeys(("sheet", "id", "curve"), look.TEXT)
    columns |= {"strain": Style("0.0000000"), "stress [MPa]": Style("0.000"), "strain [‰]": Style("0.0000")}
    content = Content("Curves", columns)
    for sheet in study.sheets:
        computed = (case for case in sheet.reported if case.status < Status.ERROR)
        _add_curves(content, sheet.name, [(case.name, sheet.table.model.diagrams(case)) for case in computed])
    _add_curves(content, "Series", [(series.name, series.figure.lines[-1:]) for series in study.series if series.used])
    return content


def _add_curves(content: Content, sheet: str, cases: Sequence[tuple[str, Sequence[Line]]]) -> None:
    cases = [(name, lines) for name, lines in cases if lines]
    for start in range(0, len(cases), _CASES_A_CHART):
        curves = []
        for colour, (name, lines) in enumerate(cases[start : start + _CASES_A_CHART]):
            for line in lines:
                x, y, label = (np.asarray(line.x).tolist(), np.asarray(line.y).tolist(), say(line.label, "en").lower())
                top, bottom = len(content.rows) + 2, len(content.rows) + 1 + len(x)
                content.rows += [[sheet, name, label, e / 1000, stress, e] for e, stress in zip(x, y, strict=True)]
                cells = (Area(top, column, bottom, column) for column in (6, 5))
                title = f"{name}, {label}" if lines[1:] else name
                curves.append(Curve(title, next(cells), next(cells), x, y, colour, line.style != "main"))
        top = 2 + len(content.charts) * (_CHART_ROWS + 1)
        place = Area(top, _CHART_COLUMNS[0], top + _CHART_ROWS - 1, _CHART_COLUMNS[1])
        part = f" ({start // _CASES_A_CHART + 1})" if len(cases) > _CASES_A_CHART else ""
        content.charts.append(
            Chart(f"{sheet}: stress-strain diagrams{part}", "Strain, ‰", "Stress, MPa", curves, place)
        )


def _differences(sheet: Sheet, content: Content) -> Iterator[tuple[str, str]]:
    wanted: list[Sequence[object]] = [list(content.columns), *content.rows]
    rows = itertools.zip_longest(grid_of(sheet).rows, wanted, fillvalue=())
    for row, (stored, computed) in enumerate(rows, 1):
        for column, (old, new) in enumerate(itertools.zip_longest(stored, computed, fillvalue=""), 1):
            if not isinstance(new, int | float) or new != new:
                same = old == (storable(new) if isinstance(new, str) else "")
            else:
                same = isinstance(old, int | float) and math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-11)
            if not same:
                yield address(row, column), describe(old, new)


def stale_cells(study: Study, book: Workbook) -> Iterator[str]:
    own = marks.own_sheets(book)
    for versions in ([series_content(study, lang) for lang in LANGUAGES], [curves_content(study)]):
        if sheet := own.get(versions[0].name):
            found = [dict(_differences(sheet, content)) for content in versions]
            stale = (cell for cell in found[0] if all(cell in other for other in found))
            yield from (f"{sheet.name}!{cell}: {found[0][cell]}" for cell in stale)


def _charts_on(sheet: Sheet) -> int:
    package = sheet.book.package
    return sum(len(package.tree(part).children) for part in package.related(sheet.part, "drawing"))


def _holds_users_work(sheet: Sheet, content: Content) -> bool:
    grid, links = grid_of(sheet), sheet.book.package.relationships(sheet.part)
    headers = [grid.cell(1, column) for column in range(1, grid.used_width + 1)]
    return bool(
        sheet.occupied
        or (headers and headers != list(content.columns))
        or any(row[1] == "" and row.count("") < len(row) for row in grid.rows)
        or _charts_on(sheet) > marks.own_charts(sheet.book, content.name)
        or any(link.kind not in ("drawing", "printerSettings") for link in links)
    )


def write_sheet(book: Workbook, content: Content) -> list[str]:
    """Returns notices."""
    sheet, notices = marks.own_sheets(book).get(content.name), []
    if sheet:
        width = len(content.columns)
        if not any(Area.parse(cell).left <= width for cell, _change in _differences(sheet, content)):
            return []
        if _holds_users_work(sheet, content):
            notices = [f"Sheet “{sheet.name}” holds work of yours, so it is kept and no longer updated."]
            sheet = None
    elif not content.rows:
        return []
    if not sheet:
        sheet = book.add_sheet(look.free_name(content.name, {name.casefold() for name in book.sheet_names}))
    sheet = book.empty(sheet, frozen_rows=1)
    styles = list(content.columns.values())
    rows = [list(zip(row, styles, strict=True)) for row in content.rows]
    for row in rows if "status" in content.columns else ():
        row[1] = row[1][0], look.STATUS[str(row[1][0])]
    sheet.fill([[(header, look.HEADER) for header in content.columns], *rows])
    if "message" in content.columns:
        look.make_room(sheet, range(2, len(rows) + 2), (row[2] for row in content.rows))
    widths = {number: look.width_of(header) for number, header in enumerate(content.columns, 1)}
    for number in (number for number, style in enumerate(styles, 1) if style is look.TEXT):
        widths[number] = min(max([9, *(len(str(row[number - 1])) for row in content.rows)]) + 2, 40)
    sheet.set_widths(widths)
    if content.charts:
        add_charts(sheet, content.charts)
    marks.mark_sheet(sheet, content.name, len(content.charts))
    return notices
