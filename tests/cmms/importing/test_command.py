"""`cmms import`, as a process, on another system's files."""

import sqlite3

import pytest

from tests.processes import wait_until
from tests.shared import shared_file

pytestmark = pytest.mark.process
AZURE = [
    "equipment PdM_machines.csv --map serial=machineID --map group=model --set observed_from=2015-01-01",
    "cards PdM_maint.csv --map equipment=machineID --map element=comp --map started_at=datetime "
    "--set kind=repair",
    "cards PdM_failures.csv --map equipment=machineID --map element=failure --map started_at=datetime "
    "--set kind=failure",
]
RUN_THE_DUTY = "from cmms.importing.worker import run_waiting_imports; run_waiting_imports()"
QUEUE_A_LONG_LOG = r"""
from django.core.files.base import ContentFile
from cmms.importing.actions import Instructions, User, receive
log = ContentFile(b"equipment,kind,started_at" + b"\nA,failure,2021-01-01" * 12_000, "log.csv")
receive(User.objects.get(), log, Instructions("cards", create_missing=True), check_only=False)
"""


def load(program, command):
    what, name, *options = command.split()
    return program("import", what, shared_file(f"data/azure-pdm/{name}"), *options, "--create-missing")


def test_the_azure_files_give_the_known_fit_a_schedule_and_a_plan(program, tmp_path):
    said = [load(program, command).splitlines()[0] for command in AZURE]
    assert said == ["equipment: 100 added.", "cards: 3,286 added.", "cards: 761 added."]
    program("recalculate", "--as-of", "2016-01-02")

    fits = program.json("export", "fits", "--format", "json")
    assert sum(fit["failures"] > 0 for fit in fits) == 14
    fit = next(fit for fit in fits if (fit["group"], fit["element"]) == ("model3", "comp2"))
    assert (fit["failures"], fit["censored"]) == (89, 244)
    assert fit["weibull"]["shape"] == pytest.approx(1.56367, rel=1e-5)
    assert fit["weibull"]["scale"] == pytest.approx(117.709, rel=1e-5)
    assert len(program.json("export", "schedule", "--format", "json")) > 100
    program("export", "schedule", "-o", tmp_path / "plan.pdf")
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF-")

    assert load(program, AZURE[0]) == "equipment: 0 added, 100 already there.\n"
    assert load(program, AZURE[1]) == "cards: 0 added, 3,286 already there.\n"


def test_a_refusal_names_the_flag_and_the_rejected_rows_come_back(program, tmp_path):
    (log := tmp_path / "log.csv").write_text(
        "Asset,Type,Day,Hour\nA,PM01,01/02/2021,8:00\nA,PM09,03/02/2021,9:00\n"
    )
    command = ["import", "cards", log, "--map", "started_at=Day+Hour", "--value", "kind:PM01=failure"]
    refused = program.run(*command)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "Add --day-first or --month-first" in refused.stderr
    assert "line 3, column “Type”" in refused.stderr

    rest = ["--month-first", "--create-missing", "--skip-bad-rows", "--rejected", tmp_path / "rest.csv"]
    assert program(*command, *rest).startswith("cards: 1 added, 1 rejected.")
    assert "A,PM09,03/02/2021" in (tmp_path / "rest.csv").read_text(encoding="utf-8")
    assert "is undone" in program("import", "undo", 1)


def test_progress_shows_during_the_transaction_and_a_killed_worker_leaves_nothing(program):
    program("adduser", "planner", "--role", "planner")
    program("shell", "-c", QUEUE_A_LONG_LOG)
    database = sqlite3.connect(program.folder / "cmms.sqlite3")

    def count(table):
        return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]

    def percent_done():
        return max((int(file.read_text() or 0) for file in program.folder.glob("**/progress")), default=0)

    with program.started("shell", "-c", RUN_THE_DUTY) as worker:
        wait_until(lambda: percent_done() > 45)
        worker.kill()
    assert (count("repaircards_card"), count("directories_equipment")) == (0, 0)
    program("shell", "-c", RUN_THE_DUTY)
    assert (count("repaircards_card"), count("directories_equipment")) == (12_000, 1)
    database.close()
