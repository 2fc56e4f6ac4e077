"""What a check finds, and what its fix would do about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms

from calculations.health.survey import Row, Survey
from cmms.accounts.models import User
from cmms.text import Text
from directories.models import Equipment, Group


@dataclass(frozen=True, slots=True)
class Finding:
    key: str  # stays the same for as long as the flaw does
    subject: Equipment | Group
    cards: Sequence[Row]
    evidence: Any = None  # the check's own


@dataclass(frozen=True, slots=True)
class Edit:
    record: Row | Equipment | Group
    values: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Change:
    finding: Finding
    edits: Sequence[Edit] = ()
    absorbed: Sequence[Row] = ()  # merged into the card of the first edit
    refusal: Text = ""  # why nothing can be done


class Options(forms.Form):
    """What a fix asks for."""

    use_required_attribute = False  # the same form also marks findings as fine

    def __init__(self, *args: Any, user: User | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user


class Check:
    name: str
    title: Text
    harm: Text  # how it weakens the fits
    remedy: Text  # what the fix does
    reason: Text  # for the change history
    options: type[Options] = Options

    def find(self, survey: Survey) -> Iterable[Finding]:
        raise NotImplementedError

    def fix(self, finding: Finding, options: Mapping[str, Any], survey: Survey) -> Change:
        raise NotImplementedError

    def describe(self, finding: Finding) -> str:
        """What the cards alone do not show."""
        return ""

    def context(self, survey: Survey) -> dict[str, Any]:
        """More for its page."""
        return {}


def about_card(unit: Equipment, card: Row, evidence: Any = None) -> Finding:
    return Finding(str(card.id), unit, (card,), evidence)
