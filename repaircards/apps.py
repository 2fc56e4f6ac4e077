from cmms.subjects import SubjectApp


class RepairCardsApp(SubjectApp):
    default = True
    name = "repaircards"
