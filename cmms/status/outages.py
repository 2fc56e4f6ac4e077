"""Telling a fault of the machine, which passes, from an error in the program."""

import errno
import shutil
import sqlite3
from enum import StrEnum, auto

from django.conf import settings
from django.db import InterfaceError, OperationalError

# With less than this free, SQLite's "I/O error" is taken for a full disk.
NO_ROOM = 2**20


class Outage(StrEnum):
    DISK_FULL = auto()
    DATABASE_AWAY = auto()
    DATABASE_BUSY = auto()


_SQLITE_CODES = {
    sqlite3.SQLITE_FULL: Outage.DISK_FULL,
    sqlite3.SQLITE_BUSY: Outage.DATABASE_BUSY,
    sqlite3.SQLITE_LOCKED: Outage.DATABASE_BUSY,
    sqlite3.SQLITE_IOERR: Outage.DATABASE_AWAY,
    sqlite3.SQLITE_CANTOPEN: Outage.DATABASE_AWAY,
    sqlite3.SQLITE_READONLY: Outage.DATABASE_AWAY,
}
# By the start of the SQLSTATE; the first that fits counts.
_POSTGRESQL_CODES = {
    "53100": Outage.DISK_FULL,
    "53": Outage.DATABASE_BUSY,  # out of memory or connections
    "40": Outage.DATABASE_BUSY,  # deadlock
    "55P03": Outage.DATABASE_BUSY,  # waited too long for a lock
    "57014": Outage.DATABASE_BUSY,  # statement timeout
    "08": Outage.DATABASE_AWAY,
    "57": Outage.DATABASE_AWAY,  # shutting down or starting
    "58": Outage.DATABASE_AWAY,  # I/O error
}


def outage_of(problem: BaseException | None) -> Outage | None:
    """Looks at earlier exceptions too, as cleaning up after an outage often fails in its turn."""
    if problem is None:
        return None
    return outage_of(problem.__context__) or _own_outage(problem)


def _own_outage(problem: BaseException) -> Outage | None:
    if isinstance(problem, OSError):
        return Outage.DISK_FULL if problem.errno in (errno.ENOSPC, errno.EDQUOT) else None
    if not isinstance(problem, OperationalError | InterfaceError):
        return None
    cause = problem.__cause__
    if isinstance(cause, sqlite3.Error):
        outage = _SQLITE_CODES.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF)
        return Outage.DISK_FULL if outage is Outage.DATABASE_AWAY and _has_no_room() else outage
    if (state := getattr(cause, "sqlstate", None)) is None:  # no answer came from the server
        return Outage.DATABASE_AWAY
    return next((outage for start, outage in _POSTGRESQL_CODES.items() if state.startswith(start)), None)


def _has_no_room() -> bool:
    try:
        return shutil.disk_usage(settings.DATA_DIR).free < NO_ROOM
    except OSError:
        return False
