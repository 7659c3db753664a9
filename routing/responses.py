"""Responses that the pages and the API both give."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from routing.services.plans.downloads import Download


def attachment(download: Download) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, download.filename)}
    return HttpResponse(download.data, download.media_type, headers=headers)
