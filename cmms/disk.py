"""Files that appear whole or not at all, also after a power cut."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

DRAFT_SUFFIX = ".part"


@contextmanager
def whole_file(path: Path, *, overwrite: bool) -> Iterator[IO[bytes]]:
    """Only its owner can read it. Until the block ends it is a hidden draft in the same folder."""
    draft = ""
    try:
        handle, draft = tempfile.mkstemp(DRAFT_SUFFIX, f".{path.name}.", path.parent)
        with open(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        (os.replace if overwrite else _name_if_free)(draft, path)
        sync_folder(path.parent)
    except OSError as problem:
        if not draft or problem.filename in (None, draft):
            problem.filename = str(path)  # the name that the person knows
        raise
    finally:
        if draft:
            Path(draft).unlink(missing_ok=True)


def _name_if_free(draft: str, path: Path) -> None:
    try:
        os.link(draft, path)  # unlike renaming, it fails if the name has been taken
    except OSError:
        if os.path.lexists(path):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(path)) from None
        os.replace(draft, path)  # a file system without hard links, as on a memory stick


def sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network drives cannot
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def files_under(folder: Path) -> list[str]:
    """As paths from that folder. Others may be adding and deleting files meanwhile."""
    paths = (Path(parent, name) for parent, _folders, names in os.walk(folder) for name in names)
    return sorted(path.relative_to(folder).as_posix() for path in paths if path.is_file())


def size_under(folder: Path) -> int:
    size = 0
    for name in files_under(folder):
        with suppress(FileNotFoundError):
            size += (folder / name).stat().st_size
    return size
