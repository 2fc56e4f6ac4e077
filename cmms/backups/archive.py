"""The backup file: a ZIP of `manifest.json`, `tables/NAME.jsonl` with a row on each line, and `uploads/`."""

import datetime as dt
import hashlib
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import partial
from io import BufferedReader
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cmms.backups.schema import Migrations, unknown_migration
from cmms.backups.tables import Row

FORMAT = "adaptive-cmms-backup"
FORMAT_VERSION = 1
MANIFEST = "manifest.json"
UPLOADS = "uploads/"
_CHUNK_BYTES = 2**20
_LARGEST_MANIFEST = 2**29
# What zipfile and json raise on bytes that are not what they should be.
_UNREADABLE = (BadZipFile, EOFError, KeyError, RuntimeError, TypeError, ValueError, zlib.error)


@dataclass(frozen=True)
class StoredTable:
    columns: list[str]
    rows: int
    last_id: int


@dataclass(frozen=True)
class Manifest:
    made_at: dt.datetime
    release: str
    database: str
    time_zone: str
    migrations: Migrations
    tables: dict[str, StoredTable]
    sha256: dict[str, str]  # of every other member
    lost_uploads: list[str]  # named by a row, but already gone from the server

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())

    @property
    def uploads(self) -> list[str]:
        return [name.removeprefix(UPLOADS) for name in self.sha256 if name.startswith(UPLOADS)]

    def as_json(self) -> str:
        plain = asdict(self) | {"made_at": self.made_at.isoformat(), "migrations": sorted(self.migrations)}
        return json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION} | plain, indent=1)

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> "Manifest":
        return cls(
            dt.datetime.fromisoformat(plain["made_at"]).astimezone(dt.UTC),
            plain["release"],
            plain["database"],
            plain["time_zone"],
            frozenset((str(app), str(name)) for app, name in plain["migrations"]),
            {name: StoredTable(**table) for name, table in dict(plain["tables"]).items()},
            dict(plain["sha256"]),
            list(plain["lost_uploads"]),
        )


def is_plain_path(name: str) -> bool:
    """Whether it stays inside the folder that it is joined to, on any system."""
    return not re.search(r"[\\:\0]", name) and all(part.strip(". ") for part in name.split("/"))


def _table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, _CHUNK_BYTES), b"")


class Writer(ZipFile):
    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file, "w", ZIP_DEFLATED, compresslevel=1)
        self.sha256: dict[str, str] = {}

    def add_table(self, name: str, batches: Iterable[list[Row]]) -> int:
        """Returns the number of rows."""
        encode, rows = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode, 0

        def lines() -> Iterator[bytes]:
            nonlocal rows
            for batch in batches:
                rows += len(batch)
                yield ("\n".join(map(encode, batch)) + "\n").encode()

        self._add(_table_member(name), lines())
        return rows

    def add_upload(self, folder: Path, name: str) -> bool:
        """False if there is no such file. One that was added before is not added again."""
        if UPLOADS + name in self.sha256:
            return True
        if not is_plain_path(name):
            return False
        try:
            file = (folder / name).open("rb")
        except FileNotFoundError:
            return False
        with file:
            self._add(ZipInfo(UPLOADS + name), _chunks(file))  # not compressed: most are photographs
        return True

    def _add(self, member: str | ZipInfo, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self.open(member, "w", force_zip64=True) as stored:
            for chunk in chunks:
                digest.update(chunk)
                stored.write(chunk)
        self.sha256[member if isinstance(member, str) else member.filename] = digest.hexdigest()


@dataclass(frozen=True)
class Backup:
    zip_file: ZipFile
    manifest: Manifest

    def rows(self, table: str) -> Iterator[Row]:
        decode, width = json.JSONDecoder().raw_decode, len(self.manifest.tables[table].columns)
        with self.zip_file.open(_table_member(table)) as member:
            for line in BufferedReader(member, _CHUNK_BYTES):  # type: ignore[type-var]
                try:
                    row = decode(line.decode())[0]
                except ValueError:
                    row = None
                if not isinstance(row, list) or len(row) != width:
                    raise _damaged(_("%(table)s has a line that is no row of it") % {"table": table})
                yield row

    def upload(self, name: str) -> IO[bytes]:
        return self.zip_file.open(UPLOADS + name)

    def matches(self, upload: str, path: Path) -> bool:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == self.manifest.sha256[UPLOADS + upload]


@contextmanager
def verified(path: Path) -> Iterator[Backup]:
    """The backup, once every byte of it has been checked."""
    with path.open("rb") as file:
        begins_as_backup = re.match(rb"PK\x03\x04.{26}(tables|uploads)/", file.read(40), re.DOTALL)
        try:
            zip_file = ZipFile(file)
        except (*_UNREADABLE, OSError) as problem:
            cut_short = _damaged(_("its end is missing, as when a copy is interrupted"))
            raise (cut_short if begins_as_backup else _foreign(path)) from problem
        manifest = _manifest_of(zip_file, path)
        _check_members(zip_file, manifest)
        yield Backup(zip_file, manifest)


def _manifest_of(zip_file: ZipFile, path: Path) -> Manifest:
    if MANIFEST not in zip_file.namelist() or zip_file.getinfo(MANIFEST).file_size > _LARGEST_MANIFEST:
        raise _foreign(path)
    try:
        plain = json.loads(zip_file.read(MANIFEST))
        if not isinstance(plain, dict) or plain.get("format") != FORMAT:
            raise _foreign(path)
        manifest = Manifest.from_plain(plain) if plain["format_version"] <= FORMAT_VERSION else None
    except (*_UNREADABLE, OSError) as problem:
        raise _damaged(_("its manifest cannot be read")) from problem
    if manifest is None or unknown_migration(manifest.migrations):
        message = _("This backup was made by a newer release (%(release)s). Install that one or a later one.")
        raise ValidationError(message % {"release": plain.get("release")})
    return manifest


def _check_members(zip_file: ZipFile, manifest: Manifest) -> None:
    lines_due = {_table_member(name): table.rows for name, table in manifest.tables.items()}
    present, listed = set(zip_file.namelist()) - {MANIFEST}, {*manifest.sha256, *lines_due}
    for name in sorted(present | listed):
        if not is_plain_path(name) or name not in listed:
            raise _damaged(_("%(name)r is no path that belongs in it") % {"name": name})
        if name not in present:
            raise _damaged(_("%(name)s is missing") % {"name": name})
        digest, lines = hashlib.sha256(), 0
        try:
            with zip_file.open(name) as member:
                for chunk in _chunks(member):
                    digest.update(chunk)
                    lines += chunk.count(b"\n")
        except (*_UNREADABLE, OSError) as problem:
            raise _damaged(_("%(name)s cannot be read") % {"name": name}) from problem
        if digest.hexdigest() != manifest.sha256.get(name) or lines != lines_due.get(name, lines):
            raise _damaged(_("%(name)s does not match its checksum or row count") % {"name": name})


def _foreign(path: Path) -> ValidationError:
    return ValidationError(_("%(path)s is not a backup made by `cmms backup`.") % {"path": path})


def _damaged(cause: str) -> ValidationError:
    return ValidationError(_("The backup is damaged: %(cause)s. Use another copy.") % {"cause": cause})
