"""The mathematics: arrays and frozen dataclasses in and out, with no Django and no database."""
