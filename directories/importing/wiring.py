from directories.importing import rules
from directories.models.locations import locations_open_to

IMPORT_RULES = [
    *(rules.Groups, rules.Units, rules.Elements, rules.Locations),
    *(rules.FailureTypes, rules.FailureGroups, rules.Costs),
]
SCOPE_LIMITS = [lambda user: locations_open_to(user) is not None]
