from django.urls import path

from calculations.indicators.kpis import KpiApi, KpiExport

EXPORTS = [KpiExport()]
urlpatterns = [path("api/v1/kpis/", KpiApi.as_view(), name="api-kpis")]
