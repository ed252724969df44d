"""xls, xlsb and ods. Calamine reads their error cells as empty, so each is looked at a second way."""

import io
from typing import cast
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetTypeEnum

from calcrete.xlsx.addresses import Area
from calcrete.xlsx.grid import Grid, Percentage, Unreadable, check_size
from calcrete.xlsx.package import plain_xml
from calcrete.xlsx.styles import shows_percent


def read_xls(content: bytes) -> list[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    formats = (book.format_map.get(style.format_key) for style in book.xf_list)
    percent = [bool(code and shows_percent(code.format_str or "")) for code in formats]

    def value(cell: "xlrd.sheet.Cell") -> object:
        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                return Unreadable.ERROR
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(min(max(cell.value, 0), 2_900_000), book.datemode)
            case xlrd.XL_CELL_NUMBER if percent[cell.xf_index]:
                return Percentage(cell.value)
        return cell.value

    return [
        Grid(
            sheet.name,
            [[value(cell) for cell in row] for row in sheet.get_rows()],
            [Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells],
        )
        for sheet in book.sheets()
    ]


def _by_calamine(content: bytes) -> dict[str, Grid]:
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        rows = (book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names)
        return {name: Grid(name, cast(list[list[object]], cells)) for name, cells in zip(names, rows, strict=True)}


def read_xlsb(content: bytes) -> list[Grid]:
    from pyxlsb import biff12, open_workbook

    errors = []
    with open_workbook(io.BytesIO(content)) as book:
        for name in book.sheets:
            with book.get_sheet(name) as sheet:
                sheet._reader.seek(sheet._data_offset)  # its rows() trusts the declared size, and fills it
                row = width = 0
                for kind, record in sheet._reader:
                    if kind == biff12.ROW:
                        row = record.r + 1
                    elif biff12.BLANK < kind <= biff12.FORMULA_BOOLERR and record:
                        width = max(width, record.c + 1)
                        check_size(name, row, width)
                        if kind in (biff12.BOOLERR, biff12.FORMULA_BOOLERR):
                            errors.append((name, row, record.c + 1))
    grids = _by_calamine(content)
    for name, row, column in errors:
        grids[name].put(row, column, Unreadable.ERROR)
    return list(grids.values())


class _OdsCells:
    """Walks content.xml for what calamine leaves out: faults, percentages and merges."""

    def __init__(self) -> None:
        self.special: list[tuple[str, Area, Unreadable | None]] = []
        self.merged: list[tuple[str, Area]] = []
        self.sheet, self.row, self.height, self.column, self.width = "", 1, 0, 1, 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        plain = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        match tag.rpartition(":")[2]:
            case "table":
                self.sheet, self.row, self.height, self.width = plain.get("name", ""), 1, 0, 0
            case "table-row":
                self.row, self.height, self.column = (
                    self.row + self.height,
                    int(plain.get("number-rows-repeated", 1)),
                    1,
                )
            case "table-cell" | "covered-table-cell":
                self._cell(plain, {value for name, value in attributes.items() if name.endswith(":value-type")})

    def _cell(self, plain: dict[str, str], kinds: set[str]) -> None:
        top, left = self.row, self.column
        self.column += int(plain.get("number-columns-repeated", 1))
        area = Area(top, left, top + self.height - 1, self.column - 1)
        if kinds or "formula" in plain:
            self.width = max(self.width, area.right)
            check_size(self.sheet, area.bottom, self.width)
        if "error" in kinds:
            self.special.append((self.sheet, area, Unreadable.ERROR))
        elif "percentage" in kinds:
            self.special.append((self.sheet, area, None))
        high, wide = (int(plain.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if high * wide > 1:
            self.merged.append((self.sheet, Area(top, left, top + high - 1, left + wide - 1)))
        self.formula = (self.sheet, area) if "formula" in plain and not kinds else None

    formula: tuple[str, Area] | None = None

    def end(self, tag: str) -> None:
        """A formula whose result is empty text has no type either, but it has a paragraph."""
        if self.formula and tag.endswith("table-cell"):
            self.special.append((*self.formula, Unreadable.UNCALCULATED))
        self.formula = None


def read_ods(content: bytes, xml: bytes) -> list[Grid]:
    cells, parser = _OdsCells(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = cells.start, cells.end
    parser.Parse(plain_xml(xml), True)
    grids = _by_calamine(content)
    for name, area in cells.merged:
        grids[name].merged.append(area)
    for name, area, fault in cells.special:
        for row in range(area.top, area.bottom + 1):
            for column in range(area.left, area.right + 1):
                grids[name].put(row, column, fault or Percentage(cast(float, grids[name].cell(row, column))))
    return list(grids.values())
