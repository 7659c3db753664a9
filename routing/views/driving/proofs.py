"""Signatures and photos, for the firm."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from routing.models import ProofImage


@never_cache
@require_safe
def proof_image(request: HttpRequest, pk: int) -> HttpResponse:
    image = get_object_or_404(ProofImage, pk=pk, state=ProofImage.State.STORED)
    return HttpResponse(bytes(image.content), content_type=image.media_type)
