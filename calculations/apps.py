from cmms.subjects import SubjectApp


class CalculationsApp(SubjectApp):
    default = True
    name = "calculations"
