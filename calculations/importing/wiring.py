from cmms.importing.rules import ImportRules


class ApprovedPlans(ImportRules):
    name = "approved-plans"
    # A row would approve today's schedule under an old plan's number, and that could not be undone.
    importable = False


IMPORT_RULES = [ApprovedPlans]
