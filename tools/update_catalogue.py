"""Adds the source's new messages to each catalogue, untranslated, and drops those that are gone."""

import io
from pathlib import Path

from babel.messages import extract, pofile
from babel.messages.catalog import Catalog

from calcrete.resources import PACKAGE, TEMPLATES


def messages() -> list[str]:
    sources = [(path, "python") for path in sorted(PACKAGE.rglob("*.py"))]
    sources += [(path, "jinja2") for path in sorted(TEMPLATES.glob("*.j2"))]
    found = (
        entry[1]
        for path, kind in sources
        for entry in extract.extract(kind, io.BytesIO(path.read_bytes()), {"_": None})
    )
    return list(dict.fromkeys(map(str, found)))


def update(path: Path) -> None:
    old = pofile.read_po(io.BytesIO(path.read_bytes()))
    new = Catalog(path.stem, header_comment="", project="Calcrete", fuzzy=False)
    for message in messages():
        added = new.add(message, entry.string if (entry := old.get(message)) else "")
        added.flags.discard("python-format")  # a percent sign is only that
    content = io.BytesIO()
    pofile.write_po(content, new, width=110, omit_header=True)
    header = (
        'msgid ""\nmsgstr ""\n"Project-Id-Version: Calcrete\\n"\n'
        f'"Language: {path.stem}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
        '"MIME-Version: 1.0\\n"\n"Content-Transfer-Encoding: 8bit\\n"\n\n'
    )
    path.write_bytes(header.encode() + content.getvalue())


if __name__ == "__main__":
    for catalogue in (PACKAGE / "locale").glob("*.po"):
        update(catalogue)
