from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from cmms.accounts.access import needs
from cmms.accounts.roles import Ability


@needs(Ability.SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "cmms/home.html")


urlpatterns = [path("", home, name="home")]
