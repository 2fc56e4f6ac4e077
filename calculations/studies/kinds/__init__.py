"""The four kinds of study."""

from calculations.studies.kind import Kind
from calculations.studies.kinds import capacitor_bank, life_test, load_sharing, stoppage
from calculations.studies.models import Study

KINDS: dict[str, Kind] = {
    Study.Kind.STOPPAGE: stoppage.KIND,
    Study.Kind.LOAD_SHARING: load_sharing.KIND,
    Study.Kind.LIFE_TEST: life_test.KIND,
    Study.Kind.CAPACITOR_BANK: capacitor_bank.KIND,
}
