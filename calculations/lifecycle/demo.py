from calculations.lifecycle.models import ReplacementPrice
from directories.models import Group

# Group, price, running cost a year, its growth in percent, and the acceptable chance in percent.
TERMS = (("PUMP", 19_000, 9000, 3, 25), ("MOTOR", 28_000, 14_000, 0.5, 10), ("COMP", 64_000, 30_000, 1.5, 10))


def after_plan() -> None:
    for code, price, running, growth, chance in TERMS:
        ReplacementPrice.objects.create(
            group=Group.objects.get(code=code),
            price=price,
            resale_value=price // 20,
            running_cost=running,
            running_growth=growth,
            acceptable_chance=chance,
        )
