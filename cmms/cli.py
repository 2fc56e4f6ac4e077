"""The `cmms` program, which is also `manage.py`."""

import gc
import os
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from cmms import environment

USAGE = """Usage: cmms COMMAND [OPTIONS]

  serve        run the web server and, without Redis, the worker
  demo         the same on a synthetic plant, in its own folder
  adduser      add a person with a role
  token        print a new API token for a person
  unlock       let people sign in again after too many wrong tries
  setpassword  give a person a new password
  import       load records from a spreadsheet
  recalculate  refit every stream and rewrite the schedule
  level        bundle and level the annual plan without a worker
  export       write records, fits or the repair plan
  calc         run a calculator: JSON in, JSON out
  backup       write the database and its uploads to one file
  restore      load a backup, into SQLite or PostgreSQL

`cmms COMMAND --help` explains one. `cmms help` adds Django's own commands."""


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE)
        return
    if arguments[0] == "demo":
        environment.switch_to_demo()
    os.environ["DJANGO_SETTINGS_MODULE"] = "cmms.settings"
    try:
        # Django would put a bad setting off until its first use, and then print a traceback.
        settings = import_module("cmms.settings")
        if arguments[0] not in ("calc", "help"):
            environment.create_data_dir(settings.DATA_DIR)
        execute_from_command_line(["cmms", *arguments])
    except ImproperlyConfigured as problem:
        sys.exit(f"cmms: {problem}")
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # a last collection would take a fifth of a short command
