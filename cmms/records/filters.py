"""The filters of a list, shared by the page, the export and the API."""

import datetime as dt
from functools import cache
from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.days import start_of
from cmms.records.keys import no_such
from cmms.records.pickers import Picker
from cmms.records.search import Words, same_text
from cmms.records.types import RecordType
from cmms.web.forms import DayInput, FromToForm

_SANE_DAYS = [MinValueValidator(dt.date(1800, 1, 1)), MaxValueValidator(dt.date(2999, 1, 1))]


class SearchFilter(django_filters.CharFilter):
    def __init__(self, fields: tuple[str, ...]) -> None:
        super().__init__(label=_("Search"), widget=forms.SearchInput)
        self.searched = fields

    def filter(self, qs: models.QuerySet, value: str) -> models.QuerySet:
        return qs.filter(Words(value).found_in(qs.model, self.searched)) if value else qs


class KeyFilter(django_filters.CharFilter):
    def __init__(self, field_name: str, related: Any, **options: Any) -> None:
        super().__init__(field_name, **options)
        self.related = related

    def filter(self, qs: models.QuerySet, value: str) -> models.QuerySet:
        if not value:
            return qs
        # With ids, and not a subquery, the database knows how many rows to expect.
        ids = list(self.related.filtered_by(value).order_by().values_list("pk", flat=True))
        return qs.filter(**{f"{self.field_name}__in": ids})


class ExactFilter(django_filters.CharFilter):
    def filter(self, qs: models.QuerySet, value: str) -> models.QuerySet:
        return qs.filter(same_text(self.field_name, value)) if value else qs


class DayFilter(django_filters.DateFilter):
    """An inclusive bound, in the plant's zone, on a date or a date and time."""

    def __init__(self, field_name: str, *, is_last: bool, has_time: bool) -> None:
        label = _("To") if is_last else _("From")
        super().__init__(field_name, label=label, widget=DayInput, validators=_SANE_DAYS)
        self.is_last, self.has_time = is_last, has_time

    def filter(self, qs: models.QuerySet, value: dt.date | None) -> models.QuerySet:
        if not value:
            return qs
        edge, lookup = (value + dt.timedelta(days=1), "lt") if self.is_last else (value, "gte")
        return qs.filter(**{f"{self.field_name}__{lookup}": start_of(edge) if self.has_time else edge})


class RecordFilters(django_filters.FilterSet):
    class Meta:
        form = FromToForm

    def refuse_unknown_keys(self) -> None:
        """On a page a misspelt code shows at once; in a file it would pass for "nothing to do"."""
        for name, declared in self.filters.items():
            key = self.form.cleaned_data[name]
            if key and isinstance(declared, KeyFilter) and not declared.related.filtered_by(key).exists():
                raise no_such(declared.related, key)

    def form_with_pickers(self, user: Any) -> forms.Form:
        for name, declared in self.filters.items():
            if isinstance(declared, KeyFilter):
                self.form.fields[name].widget = Picker(declared.related.choices_for(user), blank=_("All"))
        self.form.order_fields(["q"])
        return self.form


def _filter_on(record_type: RecordType, path: str) -> django_filters.Filter:
    field, label = record_type.model_field(path), record_type.label(path)
    if field.is_relation:
        return KeyFilter(path, field.related_model, label=label)
    if field.choices:
        return django_filters.ChoiceFilter(path, label=label, choices=field.choices, empty_label=_("All"))
    if isinstance(field, models.BooleanField):
        choices = [("", _("All")), ("true", _("Yes")), ("false", _("No"))]
        widget = django_filters.widgets.BooleanWidget()
        widget.choices = choices
        return django_filters.BooleanFilter(path, label=label, widget=widget)
    # Links and scripts use most of these; on the page, the search box does their work.
    return ExactFilter(
        path, label=label, widget=None if path in record_type.typed_filters else forms.HiddenInput
    )


@cache
def filterset_for(record_type: RecordType) -> type[RecordFilters]:
    filters: dict[str, Any] = {"q": SearchFilter(record_type.search)} if record_type.search else {}
    filters |= {name: _filter_on(record_type, path) for name, path in record_type.filters.items()}
    if path := record_type.date_field:
        has_time = isinstance(record_type.model_field(path), models.DateTimeField)
        filters["from"] = DayFilter(path, is_last=False, has_time=has_time)
        filters["to"] = DayFilter(path, is_last=True, has_time=has_time)
    base = record_type.filterset or RecordFilters
    return record_type.subclass(base, filters | base.declared_filters, fields=[])
