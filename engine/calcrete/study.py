"""A file's sheets, read and computed: what the write-back and the reports start from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from calcrete.calc.calculation import Calculation, Case
from calcrete.calc.expression import Array
from calcrete.calc.model import Model
from calcrete.calc.steps import Status
from calcrete.errors import CalcreteError
from calcrete.inputs import routing
from calcrete.inputs.cases import read_cases
from calcrete.inputs.files import Source, grid_of
from calcrete.inputs.project import language_named, read_project
from calcrete.inputs.readings import Laboratory
from calcrete.inputs.spelling import squeeze
from calcrete.inputs.table import HEADER_WITHIN, STATUSES, Table, find_table
from calcrete.models import all_models
from calcrete.models.series import Series, series_of, specimens_of, supply_tested
from calcrete.xlsx import marks
from calcrete.xlsx.grid import Grid
from calcrete.xlsx.sheet import Sheet

IN_FULL, MOST_MARKED, _ERRORS_IN_FULL = 50, 500, 10
_NO = {squeeze(word) for word in ("no", "n", "false", "0", "ні", "нет", "хибність", "ложь")}


@dataclass
class CaseSheet:
    table: Table
    calculation: Calculation
    sheet: Sheet | None  # None in a format that is only read

    @property
    def name(self) -> str:
        return self.table.grid.name

    @property
    def counts(self) -> dict[str, int]:
        return dict(zip(STATUSES, np.bincount(self.calculation.status, minlength=4).tolist(), strict=True))

    @cached_property
    def gravest_first(self) -> Array:
        return np.argsort(np.array([3, 2, 0, 1])[self.calculation.status], kind="stable")

    @cached_property
    def reported(self) -> list[Case]:
        """The cases that get a full calculation: those marked, or else a few, failures first."""
        calculation, order = self.calculation, self.gravest_first
        errors = calculation.status[order] == Status.ERROR
        order = order[np.argsort(errors & (np.cumsum(errors) > _ERRORS_IN_FULL), kind="stable")]
        limit = IN_FULL
        if "report" in calculation.cases.values:
            cells = calculation.cases.values["report"]
            meaning = {cell: 0 if cell is None else -1 if squeeze(cell) in _NO else 1 for cell in set(cells)}
            wish = np.array([meaning[cell] for cell in cells], int)[order]
            order, limit = (order[wish > 0], MOST_MARKED) if (wish > 0).any() else (order[wish == 0], IN_FULL)
        return [Case(calculation, index) for index in sorted(order[:limit].tolist())]


@dataclass
class Study:
    source: Source
    sheets: list[CaseSheet] = field(default_factory=list)
    series: list[Series] = field(default_factory=list)
    project: dict[str, str] = field(default_factory=dict)
    left_alone: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    incomplete: bool = False  # a sheet that is meant for us could not be computed
    exports: set[Path] = field(default_factory=set)

    @property
    def language(self) -> str:
        return language_named(self.project.get("language", "")) or "en"


def calculate(source: Source) -> Study:
    study = Study(source)
    own = marks.own_sheets(source.book).values() if source.book else ()
    tables, readings = [], []
    for sheet in source.sheets:
        if any(sheet is ours for ours in own):
            continue
        if source.book and routing.is_named(sheet.name, routing.READINGS):
            readings.append(grid_of(sheet))
        elif table := _find_cases(sheet, study):
            tables.append((table, sheet if isinstance(sheet, Sheet) else None))
        elif routing.is_named(sheet.name, routing.READINGS) and len(source.sheets) > 1:
            readings.append(grid_of(sheet))
        elif routing.is_named(sheet.name, routing.PROJECT):
            study.project = read_project(grid_of(sheet, 200)) | study.project
        else:
            study.left_alone.append(sheet.name)
    if "language" in study.project and not language_named(study.project["language"]):
        study.notices.append("The Project sheet's language is neither en nor uk, so English is used.")

    laboratory = Laboratory(source.path.parent, readings)
    calculations = _calculate([table for table, _sheet in tables], laboratory, study)
    study.sheets = [CaseSheet(table, done, sheet) for (table, sheet), done in zip(tables, calculations, strict=True)]
    for cases in study.sheets:
        if cases.table.problems and not cases.calculation.size and cases.table.grid.has_numbers:
            study.incomplete = True
            study.notices.append(f"Sheet “{cases.name}” needs one row of headers, and a row for each case.")
    study.exports = laboratory.named_files
    study.notices += [problem.say() for problem in laboratory.problems]
    if laboratory.unclaimed:
        names = ", ".join(f"“{name}”" for name in sorted(laboratory.unclaimed)[:5])
        study.notices.append(f"The readings of {names} belong to no row of a Polynomial sheet. Check the ids.")
    return study


def _calculate(tables: Sequence[Table], laboratory: Laboratory, study: Study) -> list[Calculation]:
    """Tests come first, since design cases may name them."""
    done = {}
    for position, table in enumerate(tables):
        if "readings" in table.model.quantities:
            cases = read_cases(table)
            if not table.problems:
                laboratory.supply(cases)
            done[position] = Calculation(table.model, cases)
    specimens = specimens_of(list(done.values()))
    study.series = series_of(specimens)
    for position, table in enumerate(tables):
        if position not in done:
            cases = read_cases(table)
            if "tested" in table.model.quantities:
                supply_tested(cases, specimens, study.series)
            done[position] = Calculation(table.model, cases)
    return [done[position] for position in range(len(tables))]


def _find_cases(sheet: Sheet | Grid, study: Study) -> Table | None:
    models = all_models().values()
    marked = marks.result_cells(sheet) if isinstance(sheet, Sheet) else {}
    named = routing.models_named(sheet.name, models)
    known = named if len(named) == 1 else routing.models_marked(marked, models)
    if len(known) == 1 and (table := _table_of(known[0], sheet, marked, study)):
        return table
    try:
        fitting = routing.models_fitting(grid_of(sheet, HEADER_WITHIN), named if named[1:] else models)
    except CalcreteError as error:  # a sheet that isn't ours must not stop the others
        study.notices.append(f"Sheet “{sheet.name}” was not read. {error}")
        return None
    if len(fitting) > 1:
        study.incomplete = True
        study.notices.append(f"“{sheet.name}” fits several models. Put {routing.sheet_names(fitting)} in its name.")
    return find_table(grid_of(sheet), fitting[0], marked) if len(fitting) == 1 else None


def _table_of(model: Model, sheet: Sheet | Grid, marked: marks.Cells, study: Study) -> Table | None:
    """A sheet such as “Tension bars” bears a model's name by chance, so it must also look like one."""
    grid = grid_of(sheet)
    table = find_table(grid, model, marked)
    exact = squeeze(sheet.name) in map(squeeze, (model.sheet, *model.aliases))
    if table and (exact or table.own or not table.lacking or (routing.inputs_of(table) and len(table.columns) > 1)):
        return table
    if any(cell != "" for row in grid.rows for cell in row):
        study.incomplete |= exact
        hint = f"`calcrete models {model.name}` lists them."
        study.notices.append(f"Sheet “{sheet.name}” has no row of headers that the model knows. {hint}")
    return None
