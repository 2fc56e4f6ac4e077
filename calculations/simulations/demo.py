from calculations.missions.models import System
from calculations.simulations.models import Simulation
from calculations.simulations.running import run_simulations


def after_plan() -> None:
    fleet = System.objects.get(name="Forklift fleet")
    for policy, risk in (("none", None), ("risk", 0.1)):
        Simulation.objects.create(system=fleet, days=45, missions=8, policy=policy, risk=risk, runs=100)
    run_simulations()
