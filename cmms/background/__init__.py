"""Work done outside requests: by Celery with Redis, else by a child process of `cmms serve`."""
