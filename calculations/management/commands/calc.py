import json
import sys
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from rest_framework.serializers import ValidationError

from calculations.calculators.form import flat_errors
from calculations.calculators.registry import catalogue
from cmms.management import base


class Command(base.Command):
    help = "Run a calculator: JSON in, JSON out. A list in gives a list out."
    uses_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        names = sorted(catalogue())
        parser.add_argument("name", choices=names, metavar="NAME", help=", ".join(names))
        parser.add_argument("file", nargs="?", default="-", metavar="FILE", help="standard input by default")
        parser.add_argument("--example", action="store_true", help="print an input to start from")

    def handle(self, *args: Any, name: str, file: str, example: bool, **options: Any) -> None:
        calculator = catalogue()[name]
        try:
            result = calculator.example if example else calculator.run(_read(file))
        except ValidationError as refusal:
            problems = (
                f"{path}: {message}" if path else message for path, message in flat_errors(refusal.detail)
            )
            raise CommandError("\n".join(problems)) from refusal
        self.stdout.write(json.dumps(result))


def _read(file: str) -> Any:
    try:
        return json.loads(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
    except (ValueError, RecursionError) as problem:
        raise CommandError(f"The input is not JSON: {problem}") from problem
