import pytest

from calculations.missions.models import System
from calculations.simulations import running
from calculations.simulations.models import MOST_WAITING, Run, Simulation
from tests import plant
from tests.fleets import chance, confine, pumps

pytestmark = pytest.mark.django_db
QUESTION = {"system": "Pumps", "days": 20, "missions": 1, "policy": "none", "runs": 4000}


@pytest.fixture
def planner(api):
    pumps(90, 70)
    System.objects.create(name="Pumps", units="P-1\nP-2", needed=1)
    return api("planner")


def start(client, **changes):
    response = client.post("/api/v1/simulations/", QUESTION | changes)
    assert response.status_code == 201, response.json()
    return f"/api/v1/simulations/{response.json()['id']}/"


def test_the_result_agrees_with_the_formula(planner, browse):
    url = start(planner)
    assert planner.get(url).json()["status"] == "waiting"
    running.run_simulations()
    lost = planner.get(url).json()["result"]["unavailability"]
    assert 0 < lost["error"] < 0.01
    assert lost["mean"] == pytest.approx(chance(90, 20) * chance(70, 20), abs=4 * lost["error"])
    assert "±" in browse("viewer").get(url.removeprefix("/api/v1")).text


def test_only_a_changed_question_runs_again(planner):
    url = start(planner)
    running.run_simulations()
    assert planner.patch(url, {"days": 20}).json()["status"] == "done"
    changed = planner.patch(url, {"policy": "risk", "risk": 0.01}).json()
    assert (changed["status"], changed["result"]) == ("waiting", None)
    running.run_simulations()
    assert planner.get(url).json()["result"]["replacements"]["mean"] >= 1


def test_a_killed_worker_is_followed_by_another_with_the_same_result(planner, monkeypatch):
    undisturbed = start(planner)
    running.run_simulations()
    url = start(planner)

    def killed(*arguments):
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(running, "simulate", killed)
        with pytest.raises(SystemExit):
            running.run_simulations()
    running.run_simulations()
    assert planner.get(url).json()["status"] == "running"
    Run.objects.update(heard_at=plant.days_ago(1))
    running.run_simulations()
    assert planner.get(url).json()["result"] == planner.get(undisturbed).json()["result"]

    Run.objects.update(status="running", attempts=running.MOST_ATTEMPTS, heard_at=plant.days_ago(1))
    running.run_simulations()
    assert planner.get(url).json()["status"] == "failed"


def test_it_reports_progress_and_stops_when_cancelled(planner, monkeypatch):
    url, simulate, shares = start(planner, missions=10, runs=10), running.simulate, []

    def watched(*arguments):
        def progress(share):
            arguments[-1](share)
            shares.append(share)
            if share >= 0.3:
                assert planner.post(f"{url}cancel/").json()["progress"] == share

        return simulate(*arguments[:-1], progress)

    monkeypatch.setattr(running, "REPORT_SECONDS", 0)
    monkeypatch.setattr(running, "simulate", watched)
    running.run_simulations()
    assert 0.3 <= max(shares) <= 0.4
    assert planner.get(url).json()["status"] == "cancelled"
    assert planner.post(f"{url}cancel/").status_code == 400
    assert planner.post(f"{url}restart/").json()["status"] == "waiting"


def test_it_is_bounded_in_size_time_and_number(planner, monkeypatch):
    plant.unit("P-3")
    System.objects.create(name="Three", units="P-1, P-2, P-3")
    large = {"system": "Three", "missions": 1000, "runs": 10_000}
    for field, changes in [
        *(("runs", large), ("runs", {"runs": 1}), ("risk", {"policy": "risk"})),
        *(("repair_days", {"repair_days": each}) for each in (-1, "nan")),
    ]:
        assert list(planner.post("/api/v1/simulations/", QUESTION | changes).json()) == [field]
    urls = [start(planner, runs=10) for _ in range(MOST_WAITING)]
    assert "waiting already" in planner.post("/api/v1/simulations/", QUESTION).text
    monkeypatch.setattr(running, "REPORT_SECONDS", 0)
    monkeypatch.setattr(running, "LONGEST_SECONDS", 0)
    running.run_simulations()
    assert "fewer runs" in planner.get(urls[0]).json()["problem"]


def test_it_is_scoped_like_its_system(planner, person):
    url = start(planner)
    confine(person("planner"), plant.unit("P-1"))
    assert planner.post(f"{url}cancel/").status_code == 404
    assert Simulation.objects.get().status == "waiting"
