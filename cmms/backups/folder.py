"""The backup folder, and notes on how backups went: files, because a restore rewinds the database."""

import datetime as dt
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from filelock import FileLock

from cmms.backups.archive import Manifest
from cmms.backups.making import write_backup
from cmms.disk import DRAFT_SUFFIX, whole_file


class Occasion(models.TextChoices):
    NIGHTLY = "nightly", _("Nightly")
    REQUESTED = "requested", _("On request")
    UPGRADE = "before-upgrade", _("Before an upgrade")
    RESTORE = "before-restore", _("Before a restore")


OTHERS_KEPT = 3
_NAME = re.compile(rf"cmms-(\d{{4}}-\d\d-\d\dT\d{{6}}Z)-({'|'.join(Occasion.values)})\.zip")


@dataclass(frozen=True)
class Kept:
    path: Path
    made_at: dt.datetime
    occasion: Occasion
    size: int


def kept_backups() -> list[Kept]:
    """Newest first. Files of any other name are somebody else's, and are never listed or deleted."""
    found = []
    with suppress(OSError):  # the folder's drive may be away; making a backup says so
        for path in settings.BACKUP_DIR.iterdir():
            if name := _NAME.fullmatch(path.name):
                with suppress(FileNotFoundError, ValueError):
                    made_at = dt.datetime.strptime(name[1], "%Y-%m-%dT%H%M%S%z")
                    found.append(Kept(path, made_at, Occasion(name[2]), path.stat().st_size))
    return sorted(found, key=lambda kept: kept.made_at, reverse=True)


def keep_backup(occasion: Occasion) -> Path:
    """Make one in the folder, and only then delete the oldest of that occasion."""
    with FileLock(settings.DATA_DIR / "backup-folder.lock"):
        settings.BACKUP_DIR.mkdir(mode=0o700, exist_ok=True)
        for draft in settings.BACKUP_DIR.glob(f".cmms-*{DRAFT_SUFFIX}"):
            if _NAME.match(draft.name[1:]):  # left by a process that was killed
                draft.unlink()
        moment = timezone.now()
        while (path := settings.BACKUP_DIR / f"cmms-{moment:%Y-%m-%dT%H%M%SZ}-{occasion}.zip").exists():
            moment += dt.timedelta(seconds=1)
        note_success(path, write_backup(path))
        # What a restore replaced may exist nowhere else.
        if occasion is not Occasion.RESTORE:
            most = settings.NIGHTLY_BACKUPS if occasion is Occasion.NIGHTLY else OTHERS_KEPT
            older = [kept for kept in kept_backups() if kept.occasion is occasion and kept.path != path]
            for kept in older[max(most - 1, 0) :]:
                kept.path.unlink(missing_ok=True)
    return path


@dataclass(frozen=True)
class Note:
    at: dt.datetime
    text: str
    lost_uploads: int = 0


def last_success() -> Note | None:
    """Its text is the path of the backup, which `cmms backup` may have put anywhere."""
    return _read_note("last-backup.json")


def last_failure() -> Note | None:
    """Why the worker's last backup failed, unless it has made one since."""
    return _read_note("backup-failure.json")


def note_success(path: Path, manifest: Manifest) -> None:
    _write_note("last-backup.json", Note(manifest.made_at, str(path.resolve()), len(manifest.lost_uploads)))


def note_failure(problem: Exception | None) -> None:
    if problem is None:
        (settings.DATA_DIR / "backup-failure.json").unlink(missing_ok=True)
    else:
        _write_note("backup-failure.json", Note(timezone.now(), cause_of(problem)))


def cause_of(problem: Exception) -> str:
    if isinstance(problem, ValidationError):
        return " ".join(problem.messages).removesuffix(".")
    if isinstance(problem, OSError) and problem.filename:
        return f"{problem.filename}: {problem.strerror}"
    return str(problem).strip()


def _write_note(name: str, note: Note) -> None:
    # A full data disk must not spoil a backup that went to another.
    with suppress(OSError), whole_file(settings.DATA_DIR / name, overwrite=True) as file:
        file.write(json.dumps(vars(note), default=str).encode())


def _read_note(name: str) -> Note | None:
    try:
        plain = json.loads((settings.DATA_DIR / name).read_text())
        return Note(**plain | {"at": dt.datetime.fromisoformat(plain["at"])})
    except (OSError, ValueError):
        return None
