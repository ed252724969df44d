"""Writing a file so that, whatever happens, it is either the old one or the whole new one."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A temporary file that takes the place of `path` if the block ends well."""
    path = path.resolve()  # a link stays a link
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".calcrete-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("x+b") as file:
            if path.exists():
                _copy_access(path, temporary)
            yield file
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink(missing_ok=True)


def _copy_access(old: Path, new: Path) -> None:
    with contextlib.suppress(OSError):  # a shared drive may have no permissions to set
        shutil.copymode(old, new)
    if chown := getattr(os, "chown", None):
        for owner in (-1, old.stat().st_uid):  # anyone may keep the group, but only an administrator the owner
            with contextlib.suppress(OSError):
                chown(new, owner, old.stat().st_gid)


def is_open_elsewhere(path: Path) -> bool:
    """Excel and LibreOffice keep a lock file beside an open workbook."""
    path = path.resolve()
    locks = (f"~${path.name}", f".~lock.{path.name}#")
    return any(os.path.lexists(path.with_name(lock)) for lock in locks)


def file_state(path: Path) -> object:
    """It changes when the file is saved, opened or closed."""
    try:
        status = path.stat()
    except OSError:  # Excel saves by renaming, so the file is gone for a moment
        return None
    return status.st_mtime_ns, status.st_size, is_open_elsewhere(path)


def is_results_copy(path: Path) -> bool:
    return path.name.lower().endswith((".results.xlsx", ".results.xlsm"))


def is_read_only(path: Path) -> bool:
    return path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)
