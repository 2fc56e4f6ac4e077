"""Telling people what concerns them: in the app, by e-mail and in their calendar."""
