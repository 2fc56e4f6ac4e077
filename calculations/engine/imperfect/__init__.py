"""Repairs that leave an item between as good as new and as bad as old: Kijima's virtual age."""
