from cmms.subjects import SubjectApp


class CmmsApp(SubjectApp):
    default = True
    name = "cmms"
