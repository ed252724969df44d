"""The Project sheet: label and value pairs for the title block."""

from calcrete.calc.quantity import Input
from calcrete.inputs.cases import as_text
from calcrete.inputs.spelling import DASHES, squeeze
from calcrete.language import Text, _
from calcrete.xlsx.grid import Grid


def _field(key: str, label: Text, aliases: str, hint: Text | None = None) -> Input:
    return Input(key, label, kind="text", aliases=tuple(aliases.split(", ")), hint=hint)


FIELDS = (
    _field("project", _("Project"), "project name, проєкт, проект, об'єкт, объект"),
    _field(
        "job_number", _("Job number"), "job, job no, project number, project no, шифр, номер замовлення, номер заказа"
    ),
    _field("title", _("Title"), "subject, назва, название"),
    _field("revision", _("Revision"), "rev, редакція, редакция, ревізія, ревизия"),
    _field("date", _("Date"), "дата", _("The day of the run, if left empty.")),
    _field("author", _("Author"), "prepared by, calculated by, by, автор, виконав, розробив, выполнил, разработал"),
    _field("checker", _("Checker"), "checked by, checked, перевірив, проверил"),
    _field("approver", _("Approver"), "approved by, approved, затвердив, утвердил"),
    _field("company", _("Company"), "organisation, organization, компанія, організація, компания, организация"),
    _field(
        "logo_file",
        _("Logo file"),
        "logo, логотип, файл логотипа",
        _("A PNG, JPEG or SVG file, from the workbook's folder."),
    ),
    _field("language", _("Language"), "lang, мова, язык", _("en or uk, for the reports and the messages.")),
)
_KEYS = {squeeze(name): field.key for field in FIELDS for name in (field.key, *field.aliases)}
_LANGUAGES = {"en": "en eng english англійська английский", "uk": "uk ua ukr ukrainian укр українська украинский"}


def read_project(grid: Grid) -> dict[str, str]:
    """A value stands in the cell after its label, or after the label's merged range."""
    found: dict[str, str] = {}
    for row in range(1, min(len(grid.rows), 200) + 1):
        columns = [column for column in range(1, min(grid.width, 50) + 2) if not grid.is_covered(row, column)]
        texts = [as_text(grid.cell(row, column)) for column in columns]
        while len(texts) > 1:
            key = _KEYS.get(squeeze(texts.pop(0)))
            if key and (value := texts.pop(0)) and value not in DASHES:
                found.setdefault(key, value)
    return found


def language_named(name: str) -> str | None:
    return next((code for code, names in _LANGUAGES.items() if squeeze(name) in map(squeeze, names.split())), None)
