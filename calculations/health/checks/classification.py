"""Cards that do not say what failed, or how."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calculations.health.findings import Change, Check, Edit, Finding, Options, about_card
from calculations.health.keywords import Matcher
from calculations.health.models import KeywordRule
from calculations.health.survey import Row, Survey
from calculations.refit.log import DEPTHS
from cmms.records.pickers import KeyField
from cmms.tables import fold
from directories.models import Element, Equipment, FailureType
from repaircards.models import Kind

WORDS_SUGGESTED = 30


def _element_for(finding: Finding, name: str, may_create: bool, survey: Survey) -> Element | None:
    group = survey.units[finding.cards[0].equipment_id].group
    return survey.planned_element(group, name) if may_create else survey.element_named(group, name)


def _no_such_element(name: str) -> str:
    return _("Its group has no element “%(name)s”. Tick the box to create it.") % {"name": name}


class CreatingOptions(Options):
    create_elements = forms.BooleanField(label=_("Create elements that a group lacks"), required=False)


class Keywords(Check):
    name = "keywords"
    title = _("Cards that your keyword rules can classify")
    harm = _("The fits do not read descriptions, so what these cards say is not used yet.")
    remedy = _("Fills in the element and the failure type where they are empty. Nothing is overwritten.")
    reason = _("Classified by keyword rules.")
    options = CreatingOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        if not (rules := list(KeywordRule.objects.select_related("failure_type"))):
            return
        matcher = Matcher(rules)
        for unit, card in self._unclassified(survey):
            own = [
                rule for rule in matcher.rules_for(card.description) if rule.group_id in (None, unit.group_id)
            ]
            for_element = next((rule for rule in own if rule.element and not card.element_id), None)
            lacks_type = card.is_failure and not card.failure_type_id
            for_type = next((rule for rule in own if rule.failure_type_id and lacks_type), None)
            if for_element or for_type:
                yield about_card(unit, card, (for_element, for_type))

    @staticmethod
    def _unclassified(survey: Survey) -> Iterator[tuple[Equipment, Row]]:
        for unit, card in survey.settled_cards():
            lacks_type = card.is_failure and not card.failure_type_id
            lacks_element = (card.is_failure or card.kind in DEPTHS) and not card.element_id
            if card.description and (lacks_type or lacks_element):
                yield unit, card

    def describe(self, finding: Finding) -> str:
        names = dict.fromkeys(rule.name for rule in finding.evidence if rule)
        return _("Matches: %(rules)s.") % {"rules": ", ".join(names)}

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        (for_element, for_type), values = finding.evidence, {}
        if for_element and (
            element := _element_for(finding, for_element.element, options["create_elements"], survey)
        ):
            values["element"] = element
        if for_type:
            values["failure_type"] = for_type.failure_type
        if not values:
            return Change(finding, refusal=_no_such_element(for_element.element))
        return Change(finding, [Edit(finding.cards[0], values)])

    def context(self, survey: Survey) -> dict[str, Any]:
        """The commonest words on the cards that no rule matches, from which to write the next rule."""
        matcher = Matcher(list(KeywordRule.objects.all()))
        texts = Counter(card.description for _unit, card in self._unclassified(survey))
        words: Counter[str] = Counter()
        for text, count in texts.items():
            if not matcher.rules_for(text):
                for word in dict.fromkeys(fold(text).split()):
                    words[word] += count
        common = [(word, count) for word, count in words.most_common() if len(word) > 2 and word.isalpha()]
        return {"common_words": common[:WORDS_SUGGESTED]}


class ElementOptions(CreatingOptions):
    element = forms.CharField(label=_("Element"), max_length=100, help_text=_("Its code or name."))
    field_order = ["element"]


class NoElement(Check):
    name = "no-element"
    title = _("Failures with no element")
    harm = _(
        "They count against the whole unit. The element that failed seems to have lived on, so its "
        "interval comes out too long."
    )
    remedy = _("Narrow the list by words, then give these cards one element. Keyword rules do many at once.")
    reason = _("Given an element in bulk.")
    options: type[Options] = ElementOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        for unit, card in survey.settled_cards():
            if card.is_failure and not card.element_id and survey.work_of(card) in DEPTHS:
                # With a type and a cost row for the whole unit, that is where the planner wants it.
                is_meant = card.failure_type_id and survey.cost_row_of(unit, card)
                if not is_meant:
                    yield about_card(unit, card)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        if element := _element_for(finding, options["element"], options["create_elements"], survey):
            return Change(finding, [Edit(finding.cards[0], {"element": element})])
        return Change(finding, refusal=_no_such_element(options["element"]))


class RepairOptions(ElementOptions):
    renewed_nothing = forms.BooleanField(
        label=_("They renewed nothing: make them other work"), required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["element"].required = False

    def clean(self) -> dict[str, Any]:
        if bool(self.cleaned_data.get("element")) == self.cleaned_data["renewed_nothing"]:
            raise ValidationError(_("Either name an element, or say that they renewed nothing."))
        return self.cleaned_data


class WholeUnitRepairs(NoElement):
    name = "whole-unit-repairs"
    title = _("Repairs with no element")
    harm = _(
        "A repair of the whole unit renews every element. A small job booked so cuts all their lives short."
    )
    remedy = _(
        "Give these cards the element that was renewed, or make them other work, which renews nothing."
    )
    reason = _("No longer a repair of the whole unit.")
    options = RepairOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        with_elements = {element.group_id for element in survey.elements.values()}
        for unit, card in survey.settled_cards():
            renews_all = card.kind == Kind.REPAIR and card.completed and not card.element_id
            if renews_all and unit.group_id in with_elements and not survey.cost_row_of(unit, card):
                yield about_card(unit, card)

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        if options["renewed_nothing"]:
            return Change(finding, [Edit(finding.cards[0], {"kind": Kind.OTHER.value})])
        return super().fix(finding, options, survey)


class TypeOptions(Options):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["failure_type"] = KeyField(FailureType, self.user, label=_("Failure type"))


class NoType(Check):
    name = "no-type"
    title = _("Failures with no type")
    harm = _(
        "They all count as wear that a current repair prevents, accidents included, and none counts "
        "towards maintenance or overhaul."
    )
    remedy = _("Narrow the list by words, then give these cards one type. Keyword rules do many at once.")
    reason = _("Given a failure type in bulk.")
    options = TypeOptions

    def find(self, survey: Survey) -> Iterator[Finding]:
        cards = survey.settled_cards()
        return (
            about_card(unit, card) for unit, card in cards if card.is_failure and not card.failure_type_id
        )

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        return Change(finding, [Edit(finding.cards[0], {"failure_type": options["failure_type"]})])
