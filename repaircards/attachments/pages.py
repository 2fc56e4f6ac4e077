"""Adding and opening files in the browser."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from cmms.accounts.access import SignedInRequest, needs
from cmms.accounts.roles import Ability
from cmms.web.form_page import FormPage
from repaircards.attachments.files import LARGEST_MEGABYTES, FilesField, attach, serve
from repaircards.attachments.models import Attachment, owners_visible_to


class UploadForm(forms.Form):
    uploads = FilesField(required=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["uploads"].help_text = _("Up to %(limit)d MB each.") % {"limit": LARGEST_MEGABYTES}


class UploadPage(FormPage):
    ability: Ability | None = None
    field = ""  # of Attachment, naming the owner

    @cached_property
    def owner(self) -> Any:
        return get_object_or_404(owners_visible_to(self.field, self.request.user), pk=self.kwargs["pk"])

    def get_form(self, form_class: Any = None) -> UploadForm:
        return UploadForm(**self.get_form_kwargs())

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        about = {"lead": str(self.owner), "cancel_url": self.owner.get_absolute_url()}
        return super().get_context_data(title=_("Add files"), submit_label=_("Upload"), **about, **context)

    def perform(self, form: UploadForm) -> str:
        attach(self.owner, form.cleaned_data["uploads"], self.request.user)
        return f"{self.owner.get_absolute_url()}#files"


@needs(Ability.SIGNED_IN)
def content(request: SignedInRequest, pk: int, preview: bool = False) -> FileResponse:
    return serve(get_object_or_404(Attachment.visible_to(request.user), pk=pk), preview=preview)
