"""Cell addresses. Rows and columns count from 1, as on the sheet."""

import re
from functools import cache
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384


@cache
def column_letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        """From `B2`, `B2:D9`, `B:D` or `2:9`, with or without dollar signs."""
        ends = [re.fullmatch(r"\$?([A-Z]{0,3})\$?(\d*)", end) for end in text.upper().split(":")]
        first, last = ends[0], ends[-1]
        if not (first and last):
            raise ValueError(f"not a range: {text}")
        top, bottom = int(first[2] or 1), int(last[2] or LAST_ROW)
        return cls(top, column_number(first[1]) or 1, bottom, column_number(last[1]) or LAST_COLUMN)

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        first, last = address(self.top, self.left), address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    def absolute(self, sheet: str) -> str:
        quoted = sheet.replace("'", "''")
        return f"'{quoted}'!" + re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", str(self))
