"""From Typst source to PDF/A-3b."""

import datetime
import itertools
import re
import tempfile
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

import typst

from calcrete.errors import CalcreteError
from calcrete.report.markup import literal
from calcrete.resources import FONTS


@cache
def _fonts(of_system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=of_system, include_embedded_fonts=of_system, font_paths=[FONTS])


def _compile(source: str, files: Mapping[str, bytes], day: datetime.date, system_fonts: bool = False) -> bytes:
    # A folder of its own, so that the document can read no other file.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name, content in {**files, "report.typ": source.encode()}.items():
            Path(folder, name).write_bytes(content)
        return typst.compile(
            Path(folder, "report.typ"),
            root=Path(folder),
            font_paths=_fonts(system_fonts),
            pdf_standards=["a-3b"],
            pdf_tags=False,
            timestamp=datetime.datetime.combine(day, datetime.time(), datetime.UTC),
        )


def can_show(source: str, files: Mapping[str, bytes], system_fonts: bool = False) -> bool:
    try:
        _compile(source, files, datetime.date(2000, 1, 1), system_fonts)
    except typst.TypstError:
        return False
    return True


def _without_glyph(characters: set[str], system_fonts: bool) -> Iterator[str]:
    def shows(text: str) -> bool:
        return can_show(f'#text(font: "Calcrete Sans", {literal(" ".join(text))})', {}, system_fonts)

    for _block, group in itertools.groupby(sorted(characters), lambda character: ord(character) // 128):
        if not shows(block := "".join(group)):
            yield from itertools.filterfalse(shows, block)


def make_pdf(source: str, files: Mapping[str, bytes], date: str) -> bytes:
    """PDF/A allows no missing glyph. Beyond our fonts the computer's are tried, and then the character's code."""
    day, cause = _day(date), ""
    for system_fonts, spell_out in ((False, False), (True, True), (False, True)):
        missing = _without_glyph(set(re.sub(r"[\x00-\x7f]", "", source)), system_fonts) if spell_out else ()
        codes = {ord(character): f"[U+{ord(character):04X}]\u200b" for character in missing}
        try:
            return _compile(source.translate(codes) if codes else source, files, day, system_fonts)
        except typst.TypstError as error:
            cause = error.message
    raise CalcreteError(f"The PDF could not be made: {cause}. If you use --templates, check report.typ.j2.")


def _day(date: str) -> datetime.date:
    """The file's own date is the title block's, so that the same inputs give the same bytes."""
    for form in ("%Y-%m-%d", "%d.%m.%Y"):
        try:
            return max(datetime.datetime.strptime(date[:10], form).date(), datetime.date(1970, 1, 1))
        except ValueError:
            continue
    return datetime.date(1970, 1, 1)
