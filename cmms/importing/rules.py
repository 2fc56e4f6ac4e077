"""What an import must know about a type of record beyond its declaration."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from django.db import models

from cmms.records.types import RecordType
from cmms.subjects import declared

if TYPE_CHECKING:
    from cmms.importing.models import Import

# The record of a model that a key names, created if need be.
Find = Callable[[Any, str], Any]


class ImportRules:
    """Subclass it, and list the subclass in a subject's IMPORT_RULES. Most types need none.

    A RecordType may give its `identity` itself, as `import_identity`.
    Lists of words are separated by commas, likeliest first.
    """

    name = ""  # of the RecordType
    importable = True

    in_bulk = False  # validate each row, then insert many at once, without RecordType.save
    sequential = False  # in bulk, but checked against earlier rows by its own `bulk_cleaner`
    identity: tuple[str, ...] = ()  # the fields that name a record; by default those that are unique
    also: tuple[str, ...] = ()  # computed fields that a file may set on a new record
    lookalike: tuple[str, ...] = ()  # a new record that shares these with an old one earns a warning

    headings: Mapping[str, str] = {}  # field: what other systems call its column
    called = ""  # what they call a column that points to this type
    synonyms: Mapping[str, Mapping[str, str]] = {}  # field: {choice: words that always mean it}
    codes: Mapping[str, Mapping[str, str]] = {}  # the same for codes that vary by plant, so only proposed
    defaults: Mapping[str, Any] = {}  # where imported records differ from the model's defaults
    extras: Mapping[str, models.Field] = {}  # columns that are no field, for `adjust`

    creatable = False  # a key that names nothing may create one
    placed_by: Mapping[str, models.Field] = {}  # columns that other files may have, for `invent`

    def __init__(self, record_type: RecordType) -> None:
        self.record_type = record_type
        self.identity = getattr(record_type, "import_identity", self.identity)

    @property
    def stand_alone(self) -> bool:
        """In bulk, and no row has a bearing on another."""
        return self.in_bulk and not self.sequential

    def bulk_cleaner(self) -> Callable[[Any], bool]:
        """For one import: validates a new record, or answers False to send it through RecordType.save."""

        def clean(record: Any) -> bool:
            record.clean()
            return True

        return clean

    def adjust(self, values: dict[str, Any], extras: Mapping[str, Any]) -> None:
        """Work a row's extras into its values, or raise ValidationError."""

    def filled_by(self, extra: str) -> tuple[str, ...]:
        """The fields that `adjust` sets from this extra."""
        return ()

    def invent(self, key: str, owner: Any, extras: Mapping[str, Any], find: Find) -> dict[str, Any]:
        """The fields of a record that a file mentions and the plant lacks."""
        return {self.record_type.model.key_field: key}

    def proposed_constants(self, file_name: str) -> dict[str, str]:
        """What the wizard offers for required fields that have no column."""
        return {}

    def advice(self, done: "Import") -> list[str]:
        """What to say once the records are in."""
        return []

    def landing(self, done: "Import") -> str:
        """Where the wizard ends."""
        return self.record_type.url("list")


def rules_for(record_type: RecordType) -> ImportRules:
    own = (rules for rules in declared("IMPORT_RULES") if rules.name == record_type.name)
    return next(own, ImportRules)(record_type)


def words(listed: str) -> list[str]:
    return [word for part in listed.split(",") if (word := part.strip())]
