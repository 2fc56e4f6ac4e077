"""`cmms import`, as a process, on another system's files."""

import pytest

from tests.shared import shared_file

pytestmark = pytest.mark.process
AZURE = [
    "equipment PdM_machines.csv --map serial=machineID --map group=model --set observed_from=2015-01-01",
    "cards PdM_maint.csv --map equipment=machineID --map element=comp --map started_at=datetime "
    "--set kind=repair",
    "cards PdM_failures.csv --map equipment=machineID --map element=failure --map started_at=datetime "
    "--set kind=failure",
]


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
