from cmms.background.duties import Duty
from repaircards.alerts.orders import announce_due_work

DUTIES = [Duty("announce-due-work", announce_due_work, every_seconds=15 * 60)]
