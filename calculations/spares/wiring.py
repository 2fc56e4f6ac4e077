from django.urls import path

from calculations.spares.report import SetMinimum, SparesForecast

EXPORTS = [SparesForecast()]
urlpatterns = [
    *SparesForecast().routes("annual-plan/spares/"),
    path("annual-plan/spares/<int:pk>/minimum/", SetMinimum.as_view(), name="spares-minimum"),
]
