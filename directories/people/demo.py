from cmms.accounts.models import Token, User
from cmms.accounts.roles import Role
from directories.people.models import Person

ORDER = 10


def populate() -> None:
    """Beside the six logins: people limited to their shops, and one who has left. None has a password."""
    for first_name, last_name, role, places, is_active in (
        ("Marta", "Silva", Role.TECHNICIAN, ["PULP"], True),
        ("Jonas", "Berg", Role.PLANNER, ["UTIL", "SUB"], True),
        ("Piotr", "Nowak", Role.TECHNICIAN, [], False),
    ):
        person = Person(username=first_name.lower(), first_name=first_name, last_name=last_name, role=role)
        person.email, person.is_active, person.limited_to = (
            f"{person.username}@example.com",
            is_active,
            places,
        )
        person.save()
    Token.issue(User.objects.get(username=Role.PLANNER), "Weekly report script")
