"""The `cmms` program for tests that sign in often. A real password takes half a second to check."""

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from cmms.cli import main

if __name__ == "__main__":
    PBKDF2PasswordHasher.iterations = 1
    main()
