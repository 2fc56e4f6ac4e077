from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.calculators.allowance import SECONDS_PER_REQUEST
from calculations.calculators.form import CalculatorForm
from calculations.calculators.registry import Calculator, catalogue
from calculations.calculators.results import shown
from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.api.views import ApiView
from cmms.web.layout import Link, Module

ANSWERS = {200: {"oneOf": [{"type": "object"}, {"type": "array", "items": {"type": "object"}}]}}


@needs(Ability.VIEW)
def index(request: SignedInRequest) -> HttpResponse:
    calculators = sorted(catalogue().values(), key=lambda calculator: str(calculator.title))
    return render(request, "calculations/calculators/index.html", {"calculators": calculators})


@needs(Ability.VIEW)
def page(request: SignedInRequest, calculator: Calculator) -> HttpResponse:
    form = CalculatorForm(calculator, request.POST or None)
    result = shown(calculator, form.result) if form.is_valid() else None
    context = {"title": calculator.title, "lead": calculator.summary, "form": form, "result": result}
    return render(request, "calculations/calculators/page.html", context)


def api_view(calculator: Calculator) -> Any:
    name = f"{calculator.inputs.__name__}OrList"
    one_or_many = PolymorphicProxySerializer(
        name, lambda: [calculator.inputs(), calculator.inputs(many=True)], None, many=False
    )

    class Calculate(ApiView):
        ability = Ability.VIEW

        @extend_schema(request=one_or_many, responses=ANSWERS, description=str(calculator.summary))
        def post(self, request: Request) -> Response:
            return Response(calculator.run(request.data, SECONDS_PER_REQUEST))

    return Calculate.as_view()


urlpatterns = [path("calculators/", index, name="calculators")]
for name, each in catalogue().items():
    urlpatterns += [
        path(f"calculators/{name}/", page, {"calculator": each}, name=f"calculator-{name}"),
        path(f"api/v1/calculators/{name}/", api_view(each), name=f"api-calculator-{name}"),
    ]
LINKS = [Link(Module.CALCULATIONS, 95, _("Calculators"), "calculators")]
