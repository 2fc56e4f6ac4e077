from django.db import transaction

from directories.models import Group
from tests import plant


def test_rows_left_unread_do_not_break_a_later_transaction(db):
    plant.group("A"), plant.group("B")
    with transaction.atomic():
        rows = Group.objects.iterator(1)
        next(rows)
        transaction.set_rollback(True)
    rows.close()  # as the garbage collector does, whenever it comes by
    assert Group.objects.count() == 2
