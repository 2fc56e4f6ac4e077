"""How `cmms` finds what the apps offer without importing them.

Each sub-package of an app is a subject, and may hold `models.py`, `receivers.py` (signal receivers),
`demo.py` (its part of the demo plant) and `wiring.py`, whose lists put it in the product.
docs/architecture.md names those lists.
"""

from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from django.apps import AppConfig, apps


class SubjectApp(AppConfig):
    default = False

    def subject_modules(self, name: str) -> list[ModuleType]:
        files = sorted(Path(self.path).glob(f"*/{name}.py"))
        return [import_module(f"{self.name}.{file.parent.name}.{name}") for file in files]

    def import_models(self) -> None:
        super().import_models()
        self.subject_modules("models")

    def ready(self) -> None:
        self.subject_modules("receivers")


def modules_named(name: str) -> list[ModuleType]:
    """That module of every subject that has one, lower apps first."""
    products = [app for app in apps.get_app_configs() if isinstance(app, SubjectApp)]
    return [module for app in products for module in app.subject_modules(name)]


@cache
def declared(name: str) -> list[Any]:
    """The lists called `name` in every subject's wiring, joined."""
    return [item for module in modules_named("wiring") for item in getattr(module, name, ())]
