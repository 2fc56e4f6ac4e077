from django.urls import path

from calculations.backtest import pages
from calculations.backtest.api import BacktestApi

urlpatterns = [
    path("fits/backtest/", pages.of_plant, name="backtest"),
    path("fits/<int:pk>/backtest/", pages.of_stream, name="fits-backtest"),
    path("api/v1/backtest/", BacktestApi.as_view(), name="api-backtest"),
]
