"""Text files: their encoding, and CSV's separators."""

import codecs
import csv
import io
import re
from collections import Counter

from calcrete.errors import CalcreteError
from calcrete.xlsx.grid import Grid, check_size

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> str:
    """Raises UnicodeError for what is no text."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:4000]
    if not encoding and start.count(0) > len(start) / 8:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding:
            raise
        text = content.decode(_code_page(content), "replace")
    text = text.rstrip("\0\x1a")
    if re.search("[\x00-\x08]", text[:4000]):
        raise UnicodeError("not text")
    return text


def _code_page(content: bytes) -> str:
    """Cyrillic fills whole words with high bytes. A Western word has a few among plain letters."""
    unusual = re.findall(r"[^\x00-\x7f]", content[:1_000_000].decode(errors="replace"))
    if unusual.count("\ufffd") < len(unusual) / 4:
        return "utf-8"  # with a stray byte
    cyrillic = western = 0
    for word in set(re.findall(rb"[A-Za-z\xc0-\xff]+[0-9]?", content[:1_000_000])):
        high = sum(byte >= 0xC0 for byte in word)
        if high and re.fullmatch(rb"[\xd1\xc2][0-9]|f\xf1\w?|\xc5[c\xf1]0?|E\xf10?", word):
            cyrillic += 1  # a class or a symbol typed with look-alikes
        elif high > 1 and high >= len(word) - 1:
            cyrillic += 1
        elif high:
            western += 1
    return "cp1251" if cyrillic > western else "cp1252"


def read_delimited(name: str, content: bytes) -> Grid:
    try:
        text = decode(content)
    except UnicodeError as error:
        raise CalcreteError("It is not the text file that its name says. Save it as CSV UTF-8.") from error
    declared = re.match(r'"?sep=(.)"?[^\S\r\n]*(\r\n|\r|\n)', text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else max("\t;|,", key=lambda sign: _regularity(text[:100_000], sign))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True, skipinitialspace=True)
    rows: list[list[object]] = []
    width = 0
    try:
        for fields in reader:
            rows.append(list(fields))
            width = max(width, len(fields))
            check_size(name, len(rows), max(width, 1))
    except csv.Error as error:
        raise CalcreteError(f"Line {len(rows) + 1} has an unclosed or stray quote. Mend that line.") from error
    counts = [next((n for n in range(len(row), 0, -1) if str(row[n - 1]).strip()), 0) for row in rows]
    return Grid(name, [row + [""] * (width - len(row)) for row in rows], fields=counts)


def _regularity(text: str, separator: str) -> tuple[int, int]:
    """How many lines this separator cuts into the same number of fields. Decimal commas cut irregularly."""
    try:
        lines = [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) if len(row) > 1]
    except csv.Error:
        return 0, 0
    stronger = "\t;|" if separator == "," else ""
    clean = [row for row in lines if not any(sign in "".join(row) for sign in stronger)]
    return len(lines) if separator != "," else max(Counter(map(len, lines)).values(), default=0), len(clean)
