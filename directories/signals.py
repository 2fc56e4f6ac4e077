from django.dispatch import Signal

# Sent with `group_ids` inside the transaction of any write that bears on those groups' plans.
# Bulk writes send it themselves, with `whole_plant=True` when a full run should follow.
plan_input_changed = Signal()
