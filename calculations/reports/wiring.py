from calculations.reports.history import UnitHistory
from calculations.reports.reliability import Reliability

EXPORTS = [Reliability(), UnitHistory()]
urlpatterns = [*Reliability().routes("indicators/report/"), *UnitHistory().routes("indicators/history/")]
