import pytest


class Studies:
    """The API, as one person."""

    def __init__(self, client):
        self.client = client

    def send(self, kind, table=(), **inputs):
        return self.client.post(
            "/api/v1/studies/run/", {"kind": kind, "inputs": inputs, "table": list(table)}
        )

    def run(self, kind, table=(), **inputs):
        response = self.send(kind, table, **inputs)
        assert response.status_code == 201, response.json()
        return response.json()

    def refusal(self, kind, table=(), **inputs):
        response = self.send(kind, table, **inputs)
        assert response.status_code == 400
        return {name: " ".join(messages) for name, messages in response.json().items()}

    def proposal(self, study):
        return self.client.get(f"/api/v1/studies/{study['id']}/proposal/").json()

    def apply(self, study):
        response = self.client.post(f"/api/v1/studies/{study['id']}/apply/", {})
        assert response.status_code == 200, response.json()
        return response.json()["changes"]


@pytest.fixture
def studies(api):
    return Studies(api("planner"))
