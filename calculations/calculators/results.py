"""A calculator's result as labelled figures and tables."""

from dataclasses import dataclass, field
from typing import Any

from calculations.calculators.registry import Calculator, Data
from cmms.text import Text
from cmms.web.display import NO_DATA, as_text, number


@dataclass
class Shown:
    facts: list[tuple[str, str]] = field(default_factory=list)
    tables: list[tuple[str, list[Text], list[list[str]]]] = field(default_factory=list)


def shown(calculator: Calculator, result: Data) -> Shown:
    parts = Shown()

    def label(key: str) -> Text:
        return calculator.outputs.get(key, key)

    def text(value: Any) -> str:
        if isinstance(value, dict):
            return "; ".join(f"{label(key)}: {text(inner)}" for key, inner in value.items())
        if isinstance(value, list):
            return "; ".join(map(text, value)) or NO_DATA
        if isinstance(value, str):
            return value.replace("_", " ")
        return number(value, 5) if isinstance(value, float) else as_text(value) or NO_DATA

    def add(values: Data, prefix: str) -> None:
        for key, value in values.items():
            title = f"{prefix}{label(key)}"
            if isinstance(value, dict):
                add(value, f"{title}: ")
            elif isinstance(value, list) and value and isinstance(value[0], dict):
                keys = list(dict.fromkeys(name for row in value for name in row))
                rows = [[text(row.get(name)) for name in keys] for row in value]
                parts.tables.append((title, list(map(label, keys)), rows))
            else:
                parts.facts.append((title, text(value)))

    add(result, "")
    return parts
