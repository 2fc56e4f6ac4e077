"""`cmms import`, on another system's files."""

import json
import sqlite3
from contextlib import closing

import pytest
from django.core.management import CommandError, call_command

from cmms.importing.models import Import
from cmms.records.exports import ExportRequest, export
from cmms.records.types import record_types
from repaircards.models import Card
from tests import plant
from tests.shared import shared_file

AZURE = [
    "equipment PdM_machines.csv --map serial=machineID --map group=model --set observed_from=2015-01-01",
    "cards PdM_maint.csv --map equipment=machineID --map element=comp --map started_at=datetime "
    "--set kind=repair",
    "cards PdM_failures.csv --map equipment=machineID --map element=failure --map started_at=datetime "
    "--set kind=failure",
]
RUN_THE_DUTY = "from cmms.importing.worker import run_waiting_imports; run_waiting_imports()"
QUEUE_A_LOG_AND_STALL_HALFWAY = r"""
import time
from django.apps import apps
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.management import call_command
from cmms.importing.actions import Instructions, User, receive
from cmms.importing.pipeline import bulk

def insert_and_stall(*arguments, insert=bulk.insert):
    insert(*arguments)
    print("stalled", flush=True)
    time.sleep(60)

settings.MIGRATION_MODULES = dict.fromkeys(apps.app_configs)  # the same tables, far sooner
call_command("migrate", run_syncdb=True, verbosity=0)
planner = User.objects.create(username="planner", role="planner")
log = ContentFile(b"equipment,kind,started_at" + b"\nA,failure,2021-01-01" * 600, "log.csv")
receive(planner, log, Instructions("cards", create_missing=True), check_only=False)
bulk.BATCH, bulk.insert = 300, insert_and_stall
"""


@pytest.fixture
def run(db, capsys):
    """The standard output of a command, which runs in this process."""

    def output_of(*arguments):
        call_command(*map(str, arguments))
        return capsys.readouterr().out

    return output_of


@pytest.fixture
def log(tmp_path):
    (path := tmp_path / "log.csv").write_text(
        "equipment,kind,started_at,cost,reference\nP-1,failure,2021-01-01,5,A\n"
    )
    return path


def test_the_azure_files_give_the_known_fit_a_schedule_and_a_plan(run):
    def load(command):
        what, name, *options = command.split()
        return run("import", what, shared_file(f"data/azure-pdm/{name}"), *options, "--create-missing")

    def exported(name, file_format="json"):
        return export(record_types()[name], ExportRequest(file_format))

    said = [load(command).splitlines()[0] for command in AZURE]
    assert said == ["equipment: 100 added.", "cards: 3,286 added.", "cards: 761 added."]
    run("recalculate", "--as-of", "2016-01-02")

    fits = json.loads(exported("fits"))
    assert sum(fit["failures"] > 0 for fit in fits) == 14
    fit = next(fit for fit in fits if (fit["group"], fit["element"]) == ("model3", "comp2"))
    assert (fit["failures"], fit["censored"]) == (89, 244)
    assert fit["weibull"]["shape"] == pytest.approx(1.56367, rel=1e-5)
    assert fit["weibull"]["scale"] == pytest.approx(117.709, rel=1e-5)
    assert len(json.loads(exported("schedule"))) > 100
    assert exported("schedule", "pdf").startswith(b"%PDF-")

    assert load(AZURE[0]) == "equipment: 0 added, 100 already there.\n"
    assert load(AZURE[1]) == "cards: 0 added, 3,286 already there.\n"


def test_a_refusal_names_the_flag_and_the_rejected_rows_come_back(run, log, capsys):
    log.write_text("Asset,Type,Day,Hour\nA,PM01,01/02/2021,8:00\nA,PM09,03/02/2021,9:00\n")
    command = ["import", "cards", log, "--map", "started_at=Day+Hour", "--value", "kind:PM01=failure"]
    with pytest.raises(CommandError, match="Add --day-first or --month-first"):
        run(*command)
    said = capsys.readouterr()
    assert not said.out
    assert "line 3, column “Type”" in said.err

    rest = log.with_name("rest.csv")
    options = ["--month-first", "--create-missing", "--skip-bad-rows", "--rejected", rest]
    assert run(*command, *options).startswith("cards: 1 added, 1 rejected.")
    assert "A,PM09,03/02/2021" in rest.read_text(encoding="utf-8")
    assert "is undone" in run("import", "undo", Import.objects.get().pk)


def test_an_option_that_would_fail_after_the_import_is_refused_before_it(run, log):
    plant.unit()
    for option, value in (
        ("--rejected", log),
        ("--rejected", log.parent),
        ("--rejected", log.parent / "missing" / "rest.csv"),
        ("--save-mapping", "x" * 101),
        ("--save-mapping", " "),
    ):
        with pytest.raises(CommandError, match=option):
            run("import", "cards", log, option, value)
    assert not Card.objects.exists()


def test_keep_wins_over_a_saved_mapping_that_updates(run, log):
    plant.unit()
    run("import", "cards", log, "--if-different", "update", "--save-mapping", "Monthly")
    log.write_text(log.read_text().replace(",5,", ",6,"))
    assert "1 different" in run("import", "cards", log, "--mapping", "Monthly", "--if-different", "keep")
    assert "1 updated" in run("import", "cards", log, "--mapping", "Monthly")


@pytest.mark.process
def test_progress_shows_during_the_transaction_and_a_killed_worker_leaves_nothing(program):
    def counts():
        with closing(sqlite3.connect(program.folder / "cmms.sqlite3")) as database:
            tables = ("repaircards_card", "directories_equipment")
            return [database.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables]

    with program.started("shell", "-c", QUEUE_A_LOG_AND_STALL_HALFWAY + RUN_THE_DUTY) as worker:
        assert "stalled\n" in worker.stdout
        assert [file.read_text() for file in program.folder.glob("**/progress")] == ["50"]
        worker.kill()
    assert counts() == [0, 0]
    program("shell", "-c", RUN_THE_DUTY)
    assert counts() == [600, 1]


def test_a_dry_run_says_what_would_happen_and_each_note_once(db, log, capsys):
    plant.unit()
    rows = (f"P-1,failure,2021-01-{day:02},10.555\n" for day in range(1, 14))
    log.write_text("equipment,kind,started_at,cost\n" + "".join(rows))
    call_command("import", "cards", str(log), "--dry-run")
    said = capsys.readouterr()
    assert said.out.startswith("cards: the result would be 13 added.")
    assert said.err.splitlines() == [
        "line 2, column “cost”: “10.555” is rounded to 10.56. "
        "The same on 12 more lines (3, 4, 5, 6, 7, 8, 9, 10, 11, 12, …)."
    ]
    assert not Card.objects.exists()
