import gc

from cmms.subjects import SubjectApp

# At Python's default of 700, looking for cycles takes a tenth of a start or a large refit, and finds few.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000


class CmmsApp(SubjectApp):
    default = True
    name = "cmms"

    def import_models(self) -> None:
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        super().import_models()
