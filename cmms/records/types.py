"""The declaration of a type of record."""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst

from cmms.accounts.models import User
from cmms.accounts.roles import Ability
from cmms.subjects import declared
from cmms.text import Text

if TYPE_CHECKING:
    from cmms.records.exports import ExportRequest


class RecordType:
    """Subclass it, and list the subclass in a subject's RECORDS."""

    name: str  # in routes, the API, import and export
    model: Any
    title: Text = ""  # of the list; the model's plural name by default
    add_title: Text = ""  # of the form, where "Add ..." does not do
    empty: Text = ""  # what to do next when the list is empty

    fields: tuple[str, ...] = ()  # written by form, API and import
    sections: Mapping[Text, tuple[str, ...]] = {}  # the same fields under headings, for a long form
    computed: tuple[str, ...] = ()  # only read: fields, or annotated properties of the model
    labels: Mapping[str, Text] = {}  # for what is no field of the model
    columns: tuple[str, ...] = ()  # of the list; the first links to the record
    search: tuple[str, ...] = ()
    filters: Mapping[str, str] = {}  # query parameter: path to a relation, choice or boolean
    typed_filters: tuple[str, ...] = ()  # those on plain text that the page offers too
    date_field = ""  # gives the `from` and `to` filters
    related: tuple[str, ...] = ()  # joined besides the record's own relations

    read = Ability.VIEW
    write: Ability | None = Ability.PLAN  # None for computed records
    remove: Ability | None = Ability.PLAN
    formats: tuple[str, ...] = ("xlsx", "csv", "json")

    # Where the generic one does not do.
    form: Any = None
    table: Any = None
    filterset: Any = None
    serializer: Any = None
    api_actions: type | None = None  # a mixin of extra DRF actions
    list_template = "cmms/records/list.html"
    detail_template = "cmms/records/detail.html"

    def __init__(self) -> None:
        self.title = self.title or capfirst(self.model._meta.verbose_name_plural)

    # All instances of one declaration are alike, so what is built from one serves the others.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def visible_to(self, user: User | None) -> models.QuerySet:
        records = self.model.visible_to(user)
        joined = [*self.relations, *self.related]
        return records.select_related(*joined) if joined else records

    def save(self, record: Any, user: User | None) -> None:
        """The business action behind form and API; the record is already validated."""
        record.save()

    def delete(self, record: Any, user: User | None) -> None:
        record.delete()

    def list_context(self, request: Any, records: models.QuerySet) -> dict[str, Any]:
        """If it has a `count`, the records are not counted again."""
        return {}

    def detail_context(self, request: Any, record: Any) -> dict[str, Any]:
        return {}

    def export(self, records: models.QuerySet, request: "ExportRequest") -> bytes | None:
        """The file, where it is more than a table of the fields."""
        return None

    @property
    def singular(self) -> Text:
        return self.model._meta.verbose_name

    @cached_property
    def relations(self) -> list[str]:
        names = (*self.fields, *self.computed, *self.columns)
        return [field.name for field in self.model._meta.fields if field.is_relation and field.name in names]

    def model_field(self, path: str) -> Any:
        """The field at the end of a path such as `equipment__group`, or None."""
        field, model = None, self.model
        for step in path.split("__"):
            try:
                field = model._meta.get_field(step)
            except FieldDoesNotExist:
                return None
            model = field.related_model
        return field

    def label(self, name: str) -> Text:
        field = self.model_field(name)
        return self.labels.get(name) or capfirst(field.verbose_name if field else name.replace("_", " "))

    def url(self, page: str, *args: Any) -> str:
        return reverse(f"{self.name}-{page}", args=args)

    def subclass(self, base: type, attributes: dict[str, Any], **meta: Any) -> Any:
        """A form, table, filter set or serializer for this model."""
        options = type("Meta", (getattr(base, "Meta", object),), {"model": self.model, **meta})
        name = self.model.__name__ + base.__name__.removeprefix("Record")
        return type(name, (base,), {**attributes, "Meta": options})


@cache
def record_types() -> dict[str, RecordType]:
    return {declaration.name: declaration() for declaration in declared("RECORDS")}


def record_type_of(model: type[models.Model]) -> RecordType:
    for record_type in record_types().values():
        if record_type.model is model:
            return record_type
    raise LookupError(f"{model.__name__} is in no subject's RECORDS")


@cache
def list_url(model: type[models.Model]) -> str:
    """Kept, because a page links to hundreds of records and `reverse` is slow."""
    return record_type_of(model).url("list")
