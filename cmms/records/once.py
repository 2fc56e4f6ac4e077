"""A double tap or a retried request is carried out once."""

import datetime as dt
import hashlib
import json
from collections.abc import Callable, Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone

from cmms.records.models import Submission

REMEMBERED_FOR = dt.timedelta(days=90)


def once(request: Any, key: str | None, content: Any, perform: Callable[[], Any]) -> Any:
    """`perform` in a transaction, unless this person already sent this key and content to this path.

    The content counts because a form reached by the Back button keeps its key and is a new write.
    """
    with transaction.atomic():
        if not key:
            return perform()
        if isinstance(content, Mapping):
            content = {name: content[name] for name in content if name != "csrfmiddlewaretoken"}
        identity = json.dumps([request.user.pk, request.path, key, content], sort_keys=True, default=str)
        digest = hashlib.sha256(identity.encode()).hexdigest()
        # A twin in flight holds the unique digest, so this waits for it and then finds its answer.
        submission, is_new = Submission.objects.get_or_create(digest=digest)
        if is_new:
            submission.answer = perform()
            submission.save()
        return submission.answer


def forget_old_submissions() -> None:
    Submission.objects.filter(created_at__lt=timezone.now() - REMEMBERED_FOR).delete()
