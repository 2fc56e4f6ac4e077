from cmms.background.duties import Duty
from cmms.records.once import forget_old_submissions

DUTIES = [Duty("forget-submissions", forget_old_submissions, every_seconds=24 * 3600)]
