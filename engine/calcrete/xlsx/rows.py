"""A sheet's rows as bytes. Splicing them is five times faster than a tree, in a tenth of the memory."""

import html
import re
from collections.abc import Iterator, Sequence

from calcrete.xlsx.addresses import column_letters, column_number
from calcrete.xlsx.cells import Cells

_BATCH = 10_000
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_SPANS = re.compile(rb"""\sspans=["'][^"']*["']""")


class Rows:
    """Each row is held without its leading `<row`."""

    def __init__(self, data: bytes, prefix: str) -> None:
        self.prefix = prefix
        p = prefix.encode()
        self._row, self._row_end, self._cell = b"<%brow" % p, b"</%brow>" % p, b"<%bc" % p
        self._cells = re.compile(rb'<%bc(?:\s[^>]*?)?? r="([A-Z]+)\d+"(?:[^>]*?/>|.*?</%bc\s*>)' % (p, p), re.S)
        self._content = re.compile(rb"<%b(?:v|is|f)[\s>/]" % p)
        if re.search(rb"<!|</%brow\s" % p, data):
            data = _without_comments(data)
        self.lead, *pieces = data.split(self._row)
        if re.search(rb'<%b(?:c|row)(?! r="[A-Z]*\d+")[\s/>]' % p, data):
            pieces = list(self._addressed(pieces))
        numbers = (piece[4 : piece.index(b'"', 4)] if piece[:4] == b' r="' else _address(piece)[1] for piece in pieces)
        self.pieces = dict(zip(map(int, numbers), pieces, strict=True))
        if len(self.pieces) < len(pieces):
            raise ValueError("a row occurs twice")

    def _addressed(self, pieces: list[bytes]) -> Iterator[bytes]:
        """A row or cell without an address follows the one before it. Give it one, so that it stays put."""
        row = column = 0

        def with_address(tag: re.Match[bytes]) -> bytes:
            nonlocal column
            letters, _digits = _address(tag[2])
            column = column_number(letters.decode().upper()) or column + 1
            return tag[1] + _set_address(tag[2], f"{column_letters(column)}{row}")

        for piece in pieces:
            row, column = int(_address(piece)[1] or row + 1), 0
            head, rest = piece.split(b">", 1)
            cells = re.sub(rb"(%b)((?:\s[^>]*)?/?>)" % self._cell, with_address, rest)
            yield _set_address(head, str(row)) + b">" + cells

    def filled(self, reverse: bool = False) -> Iterator[int]:
        """The rows that hold a value or a formula."""
        numbers = sorted(self.pieces, reverse=reverse)
        return (number for number in numbers if self._content.search(self.pieces[number]))

    def markup(self, last: int | None = None) -> Iterator[bytes]:
        """The rows up to `last`, in large chunks."""
        numbers = sorted(self.pieces if last is None else (number for number in self.pieces if number <= last))
        for start in range(0, len(numbers), _BATCH):
            yield self._row.join([b"", *map(self.pieces.__getitem__, numbers[start : start + _BATCH])])

    def write(self, rows: Sequence[int], columns: Sequence[Cells]) -> None:
        """Replace these columns' cells in these rows."""
        columns = sorted(columns, key=lambda cells: cells.column)
        numbers = [cells.column for cells in columns]
        first = column_letters(numbers[0]).encode()
        for start in range(0, len(rows), _BATCH):
            part = slice(start, start + _BATCH)
            labels = [b"%d" % row for row in rows[part]]
            markup = [cells.markup(labels, part, self.prefix) for cells in columns]
            for row, cells in zip(rows[part], zip(*markup, strict=True), strict=True):
                self.pieces[row] = self._spliced(row, first, numbers, cells)

    def clear(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        first = column_letters(min(columns)).encode()
        for row in rows:
            self.pieces[row] = self._spliced(row, first, columns, [b""] * len(columns))

    def _spliced(self, row: int, first: bytes, columns: Sequence[int], cells: Sequence[bytes]) -> bytes:
        piece = self.pieces.get(row) or b' r="%d"/>' % row
        head, _, body = piece.partition(b">")
        if b"spans=" in head:
            head = _SPANS.sub(b"", head)
        if head.endswith(b"/"):
            return b"".join((head[:-1], b">", *cells, self._row_end, body))
        body, _, tail = body.rpartition(self._row_end)
        last = self._cells.match(body, max(body.rfind(self._cell + b" "), 0))
        if last and last.end() == len(body) and (len(last[1]), last[1]) < (len(first), first):
            return b"".join((head, b">", body, *cells, self._row_end, tail))  # the usual case: ours come last
        found = list(self._cells.finditer(body))
        merged = {column_number(cell[1].decode()): cell[0] for cell in found}
        merged.update(zip(columns, cells, strict=True))
        rest = body[found[-1].end() :] if found else body
        return b"".join((head, b">", *(merged[column] for column in sorted(merged)), rest, self._row_end, tail))


def _address(tag: bytes) -> tuple[bytes, bytes]:
    match = _ADDRESS.search(tag, 0, tag.find(b">"))
    return (match[1], match[2]) if match else (b"", b"")


def _set_address(attributes: bytes, address: str) -> bytes:
    wanted = f' r="{address}"'.encode()
    changed, found = _ADDRESS.subn(wanted, attributes, 1)
    return changed if found else wanted + attributes


def _without_comments(data: bytes) -> bytes:
    """Comments and CDATA could hide what looks like a tag."""

    def plain(match: re.Match[bytes]) -> bytes:
        return html.escape((match[1] or b"").decode()).encode()

    return re.sub(rb"(</[\w.:-]+)\s+>", rb"\1>", re.sub(rb"<!--.*?-->|<!\[CDATA\[(.*?)]]>", plain, data, flags=re.S))
