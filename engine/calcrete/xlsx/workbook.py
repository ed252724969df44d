"""The workbook part: sheets, defined names, and the parts that sheets share."""

import html
import posixpath
import re
import zipfile
from collections.abc import Mapping
from functools import cached_property
from typing import BinaryIO
from xml.parsers import expat

from calcrete.errors import CalcreteError
from calcrete.xlsx.markup import Element
from calcrete.xlsx.package import DECLARATION, Package, Relationship
from calcrete.xlsx.sheet import Sheet
from calcrete.xlsx.styles import Styles

_AFTER_CALCULATION = (
    *("oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing"),
    *("fileRecoveryPr", "webPublishObjects", "extLst"),
)
_OUR_RECALCULATION = "calcrete_asked_recalculation"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = next(iter(package.related("", "officeDocument")), "")
        if not self.part.endswith(".xml") or package.tree(self.part).name != "workbook":
            raise CalcreteError("It is not the workbook that its name says. Save it from Excel as .xlsx.")
        self.root = package.tree(self.part)
        self.strict = b"//purl.oclc.org/ooxml/spreadsheetml/main" in self.root.start
        links = {link.id: link for link in package.relationships(self.part)}
        self.sheets = [
            Sheet(self, entry.get("name"), link.part, position)
            for position, entry in enumerate(self.root.all("sheets/sheet"))
            if (link := links.get(entry.relationship)) and link.kind == "worksheet"
        ]
        self.counts_from_1904 = any(entry.is_on("date1904") for entry in self.root.all("workbookPr"))
        asked = any(entry.is_on("fullCalcOnLoad") for entry in self.root.all("calcPr"))
        self.awaits_calculation = asked and _OUR_RECALCULATION not in self.names()

    @property
    def sheet_names(self) -> list[str]:
        return [entry.get("name") for entry in self.root.all("sheets/sheet")]

    @property
    def protected(self) -> bool:
        """Whether its structure is locked, or a signature would be broken by any change."""
        locked = any(entry.is_on("lockStructure") for entry in self.root.all("workbookProtection"))
        return locked or bool(self.package.related("", "origin"))

    def namespace(self, path: str) -> str:
        """Such as `spreadsheetml/main`, in the file's own flavour."""
        family, name = path.split("/")
        if self.strict:
            return f"http://purl.oclc.org/ooxml/{family}/{name}"
        return f"http://schemas.openxmlformats.org/{family}/2006/{name}"

    def add_part(self, owner: str, pattern: str, content_type: str, kind: str, xml: str) -> Relationship:
        link_type = f"{self.namespace('officeDocument/relationships')}/{kind}"
        pattern = posixpath.join(posixpath.dirname(self.part), pattern)
        return self.package.add(owner, pattern, content_type, link_type, xml)

    @cached_property
    def lookup_parts(self) -> dict[str, bytes]:
        """What a reader needs beside a sheet. It would reserve memory for whatever count they claim."""
        return {
            kind: re.sub(rb"""uniqueCount=["']\d+["']""", b"", self.package.xml(part), count=1)
            for kind in ("sharedStrings", "styles")
            for part in self.package.related(self.part, kind)
        }

    @cached_property
    def styles(self) -> Styles:
        if not self.package.related(self.part, "styles"):
            normal = '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
            xml = f'<styleSheet xmlns="{self.namespace("spreadsheetml/main")}">{normal}</styleSheet>'
            # Some readers know the part only by its usual name.
            taken = posixpath.join(posixpath.dirname(self.part), "styles.xml") in self.package
            self.add_part(
                self.part, "styles{}.xml" if taken else "styles.xml", _SHEET_TYPE.format("styles"), "styles", xml
            )
        return Styles(self.package.tree(self.package.related(self.part, "styles")[0]))

    @cached_property
    def percentage_styles(self) -> list[int]:
        return self.styles.percentages() if "styles" in self.lookup_parts else []

    def _definitions(self, sheet: Sheet | None) -> dict[str, Element]:
        scope = str(sheet.position) if sheet else ""
        entries = self.root.all("definedNames/definedName")
        return {entry.get("name"): entry for entry in entries if entry.get("localSheetId") == scope}

    def names(self, sheet: Sheet | None = None) -> dict[str, str]:
        """The defined names of the workbook, or those of one sheet."""
        return {name: entry.text for name, entry in self._definitions(sheet).items()}

    def define(self, names: Mapping[str, str], sheet: Sheet | None = None) -> None:
        entries = self.root.ensure("definedNames", before=("calcPr", *_AFTER_CALCULATION))
        existing = self._definitions(sheet)
        scope = f' localSheetId="{sheet.position}"' if sheet else ""
        for name, formula in names.items():
            entry = existing.get(name) or entries.add(f'<definedName name="{name}"{scope} hidden="1"/>')
            entry.items = [html.escape(formula, quote=False).encode()]

    def add_sheet(self, name: str) -> Sheet:
        """Appended, since defined names and the active tab refer to positions."""
        link = self.add_part(self.part, "worksheets/sheet{}.xml", _SHEET_TYPE.format("worksheet"), "worksheet", "")
        entries = self.root.ensure("sheets")
        number = max((int(entry.get("sheetId")) for entry in entries.children), default=0) + 1
        links = self.namespace("officeDocument/relationships")
        entries.add(f'<sheet xmlns:r="{links}" name="{html.escape(name)}" sheetId="{number}" r:id="{link.id}"/>')
        self.sheets.append(Sheet(self, name, link.part, len(entries.children) - 1))
        return self.empty(self.sheets[-1])

    def empty(self, sheet: Sheet, frozen_rows: int = 0) -> Sheet:
        """The sheet with nothing on it, in its old place."""
        self.package.unlink(sheet.part)
        pane = f'<pane ySplit="{frozen_rows}" topLeftCell="A{frozen_rows + 1}" activePane="bottomLeft" state="frozen"/>'
        view = f'<sheetViews><sheetView workbookViewId="0">{pane}</sheetView></sheetViews>'
        has_view = frozen_rows and self.root.find("bookViews")
        xml = (
            f'{DECLARATION}<worksheet xmlns="{self.namespace("spreadsheetml/main")}" '
            f'xmlns:r="{self.namespace("officeDocument/relationships")}">'
            f'<dimension ref="A1"/>{view if has_view else ""}<sheetData/></worksheet>'
        )
        self.package.replace(sheet.part, xml.encode())
        fresh = Sheet(self, sheet.name, sheet.part, sheet.position)
        fresh.changed = True
        self.sheets[self.sheets.index(sheet)] = fresh
        return fresh

    @property
    def changed(self) -> bool:
        return any(sheet.changed for sheet in self.sheets)

    def ask_recalculation(self) -> None:
        """The user's formulas may read cells that changed. A name tells our request from a generator's."""
        if not self.awaits_calculation:
            self.define({_OUR_RECALCULATION: "1"})
        self.root.ensure("calcPr", before=_AFTER_CALCULATION).set(fullCalcOnLoad=1)

    def save(self, file: BinaryIO) -> None:
        for sheet in self.sheets:
            if sheet.changed:
                self.package.write(sheet.part, sheet.written())
        try:
            self.package.save(file)
        except (expat.ExpatError, LookupError, ValueError, zipfile.BadZipFile) as error:
            raise CalcreteError(
                "The new file failed its check, so the workbook is as it was. Save it from Excel, and run again."
            ) from error


def blank_workbook() -> Workbook:
    types = "http://schemas.openxmlformats.org/package/2006/content-types"
    package = Package({"[Content_Types].xml": f'{DECLARATION}<Types xmlns="{types}"/>'.encode()})
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    link = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"
    xml = f'<workbook xmlns="{main}"><bookViews><workbookView/></bookViews><sheets/></workbook>'
    package.add("", "xl/workbook.xml", _SHEET_TYPE.format("sheet.main"), link, xml)
    return Workbook(package)
