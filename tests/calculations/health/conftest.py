import pytest


class Health:
    """The data health API, as a planner."""

    def __init__(self, client):
        self.client = client

    def post(self, check, action, **body):
        return self.client.post(f"/api/v1/data-health/{check}/{action}/", body)

    def counts(self, **query):
        checks = self.client.get("/api/v1/data-health/", query).json()
        return {check["name"]: check["findings"] for check in checks if check["findings"]}

    def findings(self, check, **query):
        return self.client.get(f"/api/v1/data-health/{check}/", query).json()["results"]

    def cards(self, check, **query):
        return [finding["cards"] for finding in self.findings(check, **query)]

    def preview(self, check, **body):
        response = self.post(check, "preview", **body)
        assert response.status_code == 200, response.json()
        return response.json()

    def fix(self, check, **body):
        response = self.post(check, "fix", digest=self.preview(check, **body)["digest"], **body)
        assert response.status_code == 200, response.json()
        return response.json()["findings"]


@pytest.fixture
def health(api):
    return Health(api("planner"))
