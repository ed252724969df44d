"""Whole columns of values as cell XML."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import orjson
from numpy.typing import NDArray

from calcrete.xlsx.addresses import column_letters
from calcrete.xlsx.markup import escape

Values = NDArray[np.float64] | Sequence[object]


@dataclass(frozen=True)
class Live:
    """A formula. It has no stored value, so whatever a spreadsheet shows, it computed itself."""

    formula: str


@dataclass(frozen=True)
class Cells:
    """Values for one column: numbers as an array with NaN for none, or a list with None for none."""

    column: int
    values: Values
    style: int | Sequence[int]

    def markup(self, rows: Sequence[bytes], part: slice, prefix: str) -> list[bytes]:
        start = f'<{prefix}c r="{column_letters(self.column)}'.encode()
        values = self.values[part]
        if isinstance(values, np.ndarray):
            # orjson prints the shortest exact digits ten times faster than repr, and NaN as null.
            numbers = orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY)
            cell = start + f'%b" s="{self.style}"><{prefix}v>%b</{prefix}v></{prefix}c>'.encode()
            blank = start + f'%b" s="{self.style}"/>'.encode()
            pairs = zip(rows, numbers[1:-1].split(b","), strict=True)
            return [blank % pair[0] if pair[1] == b"null" else cell % pair for pair in pairs]
        styles = [self.style] * len(rows) if isinstance(self.style, int) else self.style[part]
        contents = {value: _content(value, prefix) for value in set(values)}
        cell = start + b'%b" s="%d"%b'
        return [cell % item for item in zip(rows, styles, map(contents.__getitem__, values), strict=True)]


def _content(value: object, p: str) -> bytes:
    """What follows a cell's address and style. Text is inline, so it can never be taken for a formula."""
    if isinstance(value, int | float) and np.isfinite(value):
        return f"><{p}v>{float(value)!r}</{p}v></{p}c>".encode()
    if isinstance(value, Live):
        return f"><{p}f>{escape(value.formula)}</{p}f></{p}c>".encode()
    if isinstance(value, str) and value:
        space = ' xml:space="preserve"' if value != value.strip() or "\n" in value else ""
        return f' t="inlineStr"><{p}is><{p}t{space}>{escape(value)}</{p}t></{p}is></{p}c>'.encode()
    return b"/>"
