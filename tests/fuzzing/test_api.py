"""No request to the API ends in a server error, or in an answer that the schema does not describe."""

import logging
import os
import socket
import time

import pytest
from rest_framework.test import APIClient

from cmms.accounts.models import Token
from tests.fuzzing.sandbox import sandbox

ROUNDS = int(os.environ.get("CMMS_TEST_FUZZ_ROUNDS", 0))
SEED = int(os.environ.get("CMMS_TEST_FUZZ_SEED", 0))


@pytest.fixture
def fuzzer(demo_plant, person, caplog):
    from tests.fuzzing.fuzzer import Fuzzer  # Schemathesis is slow to import

    for noisy in ("django.request", "cmms.security"):
        caplog.set_level(logging.CRITICAL, noisy)
    token = Token.issue(person("admin"))
    with sandbox() as network:
        yield Fuzzer(APIClient(headers={"Authorization": f"Token {token}"}), token)
    network.assert_not_called()


def test_the_sandbox_shuts_the_network(db):
    with sandbox(), socket.socket() as line:
        with pytest.raises(AssertionError):
            socket.getaddrinfo("localhost", 80)
        assert line.connect is socket.getaddrinfo


@pytest.mark.any_database
def test_every_operation(fuzzer):
    began = time.process_time()
    if ROUNDS:
        for seed in range(SEED, SEED + ROUNDS):
            fuzzer.run(seed, parts=2, generating=1)
            print(f"Round with seed {seed} is done.", flush=True)
    else:
        fuzzer.run(SEED, parts=80, generating=0.05)
    never = sorted({each.label for each in fuzzer.operations} - fuzzer.accepted)
    print(f"\n{len(fuzzer.operations)} operations, {fuzzer.statuses.total()} requests: {fuzzer.statuses}")
    print(f"{time.process_time() - began:.0f} s. Never accepted: {never}")
    assert not fuzzer.failures, "\n\n".join(fuzzer.failures.values())
    assert len(never) < 0.07 * len(fuzzer.operations), "The samples no longer get past validation."
