"""Large values, in pieces: PostgreSQL cannot send a value past 268 MB, and one in transit costs nine times its size."""

from collections.abc import Iterator
from functools import partial
from io import BytesIO
from typing import IO, Any

from django.db import models

PIECE_BYTES = 4 * 2**20

Content = bytes | IO[bytes]
"""A file is read from where it stands, a piece at a time."""


class Piece(models.Model):
    """Of a blob or of an upload, in the order of their ids."""

    blob = models.ForeignKey("Blob", models.CASCADE, null=True, related_name="pieces")
    upload = models.ForeignKey("Upload", models.CASCADE, null=True, related_name="pieces")
    data = models.BinaryField()


class InPieces(models.Model):
    """Write the value with `fill`, and read it with `content` or `stream`."""

    # The whole value if it has no pieces: a small one, or any that 0.1.0 stored.
    data = models.BinaryField()
    pieces: Any

    class Meta:
        abstract = True

    def fill(self, content: Content) -> None:
        """Saves a new row with its value."""
        pieces = _cut(content)
        first = next(pieces, b"")
        self.data = first if len(first) < PIECE_BYTES else b""
        self.save()
        if not self.data and first:
            self.pieces.create(data=first)
            for piece in pieces:
                self.pieces.create(data=piece)

    def stream(self) -> Iterator[bytes]:
        ids = list(self.pieces.order_by("pk").values_list("pk", flat=True)) if self.pk else []
        if not ids:
            yield bytes(self.data)
        for pk in ids:
            yield bytes(Piece.objects.values_list("data", flat=True).get(pk=pk))

    def content(self) -> bytes:
        # Joining a list of the pieces would hold the value twice.
        whole = BytesIO()
        whole.writelines(self.stream())
        return whole.getvalue()


def _cut(content: Content) -> Iterator[bytes]:
    file = BytesIO(content) if isinstance(content, bytes | bytearray | memoryview) else content
    return iter(partial(file.read, PIECE_BYTES), b"")
