from django.urls import path

from calculations.simulations.models import DUTY
from calculations.simulations.pages import Control
from calculations.simulations.records import Simulations
from calculations.simulations.running import run_simulations
from cmms.background.duties import Duty

RECORDS = [Simulations]
DUTIES = [Duty(DUTY, run_simulations, every_seconds=15)]
urlpatterns = [
    path("simulations/<int:pk>/cancel/", Control.as_view(cancels=True), name="simulations-cancel"),
    path("simulations/<int:pk>/restart/", Control.as_view(), name="simulations-restart"),
]
