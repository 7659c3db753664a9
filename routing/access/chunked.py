"""Django takes a body without a Content-Length for an empty one. .NET clients send JSON so, in chunks."""

from tempfile import SpooledTemporaryFile

from django.http import HttpRequest

_AT_ONCE = 2**20


def is_chunked(request: HttpRequest) -> bool:
    return "Transfer-Encoding" in request.headers and not request.META.get("CONTENT_LENGTH")


def can_gather(request: HttpRequest) -> bool:
    """Whether the server decodes chunks and marks their end. Gunicorn does."""
    return bool(request.META.get("wsgi.input_terminated"))


def gather(request: HttpRequest, limit: int) -> SpooledTemporaryFile[bytes]:
    """Gives the request its body and its length. Reading stops past `limit`. The caller closes the file."""
    body: SpooledTemporaryFile[bytes] = SpooledTemporaryFile(_AT_ONCE)  # noqa: SIM115
    while body.tell() <= limit and (chunk := request.META["wsgi.input"].read(min(_AT_ONCE, limit + 1))):
        body.write(chunk)
    request.META["CONTENT_LENGTH"] = str(body.tell())
    body.seek(0)
    request._stream = body  # type: ignore[assignment]
    return body
