"""Reads a sheet's values with calamine, and finds the cells that calamine would misreport."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from python_calamine import CalamineWorkbook

from calcrete.xlsx.addresses import Area, column_number
from calcrete.xlsx.grid import Grid, Percentage, Unreadable, check_size

if TYPE_CHECKING:
    from calcrete.xlsx.sheet import Sheet

_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_FRAME = {
    "_rels/.rels": f'<Relationships><Relationship Id="b" Type="{_LINKS}/officeDocument" '
    'Target="xl/workbook.xml"/></Relationships>',
    "xl/workbook.xml": f'<workbook xmlns:r="{_LINKS}"><workbookPr date1904="{{}}"/>'
    '<sheets><sheet name="s" sheetId="1" r:id="s"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": f'<Relationships><Relationship Id="s" Type="{_LINKS}/worksheet" '
    'Target="worksheets/s.xml"/></Relationships>',
}
_FAR_CELL = re.compile(rb' r="([A-Z]{2,}|[A-Z](?=\d{7}))(\d+)"[^>]*(?<!/)>(?!</)')
_ERROR_TYPE = re.compile(rb"""t=["']e["']""")


def read_grid(sheet: "Sheet", last_row: int) -> Grid:
    """Calamine gets a package of its own: just these rows, and only bytes that passed our limits."""
    book, buffer = sheet.book, io.BytesIO()
    marks: list[tuple[Area, Unreadable | None]] = []
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, xml in _FRAME.items():
            archive.writestr(name, xml.format(int(book.counts_from_1904)))
        for kind, content in book.lookup_parts.items():
            archive.writestr(f"xl/{kind}.xml", content)
        with archive.open("xl/worksheets/s.xml", "w") as stream:
            stream.write(b"<worksheet><sheetData>")
            height, width = last_row, 1
            for chunk in sheet.rows.markup(last_row):
                far = _FAR_CELL.findall(chunk)
                height = max([height, *map(int, {digits for _letters, digits in far})])
                width = max([width, *(column_number(name.decode()) for name in {name for name, _ in far})])
                check_size(sheet.name, height, width)
                marks += _special_cells(sheet, chunk)
                # Calamine refuses the newer errors, such as #SPILL!
                stream.write(re.sub(rb'(<[^<>]* )t="e"', rb'\1t="str"', chunk) if b' t="e"' in chunk else chunk)
            stream.write(b"</sheetData></worksheet>")
    buffer.seek(0)
    with CalamineWorkbook.from_filelike(buffer) as reader:
        buffer.close()
        rows = reader.get_sheet_by_index(0).to_python(skip_empty_area=False)

    grid = Grid(sheet.name, cast(list[list[object]], rows), sheet.merged)
    grid.totals = {Area.parse(t.get("ref")).bottom for t in sheet.tables if t.is_on("totalsRowCount")}
    for cell, fault in marks:
        value = grid.cell(cell.top, cell.left)
        if fault or type(value) in (int, float):
            grid.put(cell.top, cell.left, fault or Percentage(cast(float, value)))
    return grid


def _special_cells(sheet: "Sheet", chunk: bytes) -> Iterator[tuple[Area, Unreadable | None]]:
    """Errors, formulas without a value, and (with None) percentages."""
    for hit in _ERROR_TYPE.finditer(chunk):
        if cell := _cell_around(chunk, hit.start()):
            yield cell, Unreadable.ERROR
    for formula in sheet.formulas(chunk):
        stored = formula.value
        # XlsxWriter stores 0 for every formula, and asks for a calculation on loading.
        if (stored is None) or (stored == b"0" and sheet.book.awaits_calculation):
            yield formula.cell, Unreadable.UNCALCULATED
    if styles := sheet.book.percentage_styles:
        for hit in re.finditer(rb"""s=["'](?:%b)["'](?![^>]*/>)""" % "|".join(map(str, styles)).encode(), chunk):
            if cell := _cell_around(chunk, hit.start()):
                yield cell, None


def _cell_around(chunk: bytes, position: int) -> Area | None:
    start = chunk.rfind(b"<", 0, position)
    tag = re.compile(rb'<[^>]*? r="([A-Z]+\d+)"[^>]*').match(chunk, start)
    return Area.parse(tag[1].decode()) if tag and tag.end() > position else None
