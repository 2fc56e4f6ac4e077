from cmms.subjects import SubjectApp


class DirectoriesApp(SubjectApp):
    default = True
    name = "directories"
