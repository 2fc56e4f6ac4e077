from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import path

from cmms.accounts.access import needs
from cmms.accounts.roles import Ability


@needs(Ability.SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "cmms/home.html")


@needs(Ability.PUBLIC)
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


urlpatterns = [path("", home, name="home"), path("healthz", health, name="health")]
