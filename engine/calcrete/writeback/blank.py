"""A new workbook, made from the models' declarations."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from calcrete.calc.columns import help_for, ordered_inputs, requirement
from calcrete.calc.model import Model
from calcrete.errors import CalcreteError
from calcrete.inputs.project import FIELDS
from calcrete.models import all_models, sargin

_ROWS = 2000  # that get prompts and lists
_NEEDED, _OPTIONAL = "F9C846", "E8EDF3"
_READINGS = {
    "id": "The specimen's id on the Polynomial sheet. Its first row is enough.",
    "load [kN]": "The load, or else the stress. With loads, give a and b, or d, on the Polynomial sheet.",
    "stress [MPa]": "The stress, or else the load.",
    "displacement [mm]": "With gauge_length on the Polynomial sheet. For several gauges, add columns: displacement 2 [mm].",
    "strain [‰]": "The strain, or else the displacement. For several gauges, add columns: strain 2 [‰].",
}
_STEPS = (
    "1.  Go to the sheet of your calculation, and fill in a row for each case. Select a cell to see its help.",
    "2.  Yellow columns are needed, often just one of two. Grey ones are optional.",
    "3.  Save and close the workbook, and run:  calcrete {name}   (in a checkout:  python run.py {name})",
    "4.  The results appear to the right of your rows, and the reports in the folder “reports”.",
)
_TIPS = {
    "Readings": "The readings of tested specimens, for the Polynomial sheet",
    "Project": "The reports' title block and language",
    "": "",
    "ok": "Computed.",
    "warning": "Computed, but read the message.",
    "fail": "Computed, and a check is not met.",
    "error": "Not computed. The message names the cell and the remedy.",
    " ": "",
    "Units": "Change the unit in a header, or type it in the cell: 36 GPa, 5 ms, 0.2 %.",
    "Your own work": "Add any columns and sheets, and delete those that you don't need.",
}


def create(path: Path, example: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise CalcreteError("A new workbook is an .xlsx file. End its name with that.")
    content = io.BytesIO()
    _workbook(path.name, example).save(content)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(content.getvalue())
    except FileExistsError as error:
        raise CalcreteError("It exists already, and is left as it is. Choose another name.") from error
    except OSError as error:
        raise CalcreteError(f"It can't be written ({error.strerror}). Choose another folder.") from error


def _workbook(name: str, example: bool) -> Any:
    book = Workbook()
    book.properties.creator = "Calcrete"
    book.calculation.fullCalcOnLoad = None
    _guide(book.active, f'"{name}"' if " " in name else name)
    for model in all_models().values():
        _model_sheet(book.create_sheet(model.sheet), model, example)
    readings = book.create_sheet("Readings")
    for number, (header, text) in enumerate(_READINGS.items(), 1):
        _column(readings, number, header, text, header in ("id", "stress [MPa]", "strain [‰]"))
    for row in _synthetic_readings() if example else ():
        readings.append(row)
    _project(book.create_sheet("Project"), example)
    return book


def _guide(sheet: Any, name: str) -> None:
    sheet.title, sheet.sheet_view.showGridLines = "Guide", False
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 22, 80
    sheet.append(["Calcrete"])
    sheet["A1"].font = Font(name="Calibri", size=18, bold=True, color="1F4E79")
    for step in ("", *_STEPS, ""):
        sheet.append([step.format(name=name) or None])
    for label, text in ({model.sheet: model.title.say() for model in all_models().values()} | _TIPS).items():
        sheet.append([label.strip() or None, text or None])
        sheet.cell(sheet.max_row, 1).font = Font(name="Calibri", size=11, bold=True)


def _model_sheet(sheet: Any, model: Model, example: bool) -> None:
    inputs = ordered_inputs(model)
    for number, item in enumerate(inputs, 1):
        needed = bool(requirement(model, item.key))
        _column(sheet, number, item.header, help_for(model, item), needed, item.choices or item.suggestions)
    for case in model.examples if example else ():
        sheet.append([case.get(item.key) for item in inputs])


def _column(
    sheet: Any, number: int, header: str, text: str, needed: bool, options: Sequence[str] = ()
) -> None:
    cell, letter = sheet.cell(1, number, header), get_column_letter(number)
    _label(cell, _NEEDED if needed else _OPTIONAL)
    cell.alignment = Alignment(horizontal="center", vertical="center")
    sheet.column_dimensions[letter].width = 22 if number == 1 else max(len(header) + 3, 10)
    sheet.row_dimensions[1].height, sheet.freeze_panes = 24, "B2"
    _prompt(sheet, f"{letter}1:{letter}1", header, text)
    _prompt(sheet, f"{letter}2:{letter}{_ROWS}", header, text, options)


def _label(cell: Any, fill: str) -> None:
    cell.font, cell.fill = Font(name="Calibri", size=11, bold=True), PatternFill("solid", fgColor=f"FF{fill}")
    cell.border = Border(*[Side("thin", "FFBFC7D1")] * 4)


def _prompt(sheet: Any, cells: str, title: str, text: str, options: Sequence[str] = ()) -> None:
    """A list only suggests: the cell may still name a specimen, or a class that the list lacks."""
    rule = DataValidation(
        sqref=cells, promptTitle=title[:32], prompt=text[:255], showInputMessage=True, allow_blank=True
    )
    if options:
        rule.type, rule.formula1 = "list", f'"{",".join(options)}"'
    sheet.add_data_validation(rule)


def _project(sheet: Any, example: bool) -> None:
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 16, 50
    values = {"project": "Example", "job_number": "0001", "title": "A first calculation", "revision": "A"}
    for row, field in enumerate(FIELDS, 1):
        _label(sheet.cell(row, 1, field.label.say()), _OPTIONAL)
        cell = sheet.cell(row, 2, values.get(field.key) if example else None)
        cell.border, cell.number_format = Border(*[Side("thin", "FFBFC7D1")] * 4), "@"
        if field.hint:
            options = ("en", "uk") if field.key == "language" else ()
            _prompt(sheet, cell.coordinate, field.label.say(), field.hint.say(), options)


def _synthetic_readings() -> list[list[object]]:
    """Points of Sargin's curve for f_c = 32 MPa, ε_c1 = 2 ‰ and k = 2.1."""
    return [
        [
            None if step else "Synthetic prism",
            None,
            round(32 * float(sargin.CURVE(eta, 2.1)), 2),
            None,
            round(2 * eta, 3),
        ]
        for step, eta in enumerate(np.linspace(0, 0.66, 12).tolist())
    ]
