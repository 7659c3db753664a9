"""A photo or a signature made anew from its pixels, so that nothing else of the file is kept.

A small file can cost a decoder minutes or gigabytes, so Pillow runs in a process of its own, with limits. That process
runs this file, which therefore imports nothing of ours at its top.
"""

import signal
import subprocess
import sys
from contextlib import suppress
from io import BytesIO

MOST_BYTES = 5 * 2**20
MOST_PIXELS = 16_000_000
PHOTO_SIDE, SIGNATURE_SIDE = 1280, 640
"""The longer side of what is stored, in pixels."""

_MOST_MEMORY = 400 * 2**20
_MOST_PROCESSOR_SECONDS = 3
_PATIENCE_SECONDS = 60
_REFUSED = 3


def cleaned_image(content: bytes, *, signature: bool) -> bytes:
    """A JPEG, or a grey PNG of a signature. Raises `InputError` where the fault is the file's."""
    from routing.engine.errors import InputError

    # -P keeps this folder's modules from hiding Python's own.
    command = [sys.executable, "-P", __file__, "signature" if signature else "photo"]
    done = subprocess.run(command, input=content, capture_output=True, timeout=_PATIENCE_SECONDS, check=False)
    if done.returncode == _REFUSED:
        raise InputError(done.stdout.decode())
    if sys.platform != "win32" and done.returncode == -signal.SIGXCPU:
        raise InputError("The image takes too long to read.")
    if done.returncode:
        raise RuntimeError(f"The image reader ended with {done.returncode}: {done.stderr.decode(errors='replace')}")
    return done.stdout


def _limit_this_process() -> None:
    # Windows has no such limits, and macOS refuses the one on memory.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (_MOST_PROCESSOR_SECONDS, _MOST_PROCESSOR_SECONDS + 1))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


def _encode_anew(content: bytes, signature: bool) -> tuple[int, bytes]:
    """The exit code, with the image or the reason."""
    from PIL import Image, ImageOps

    too_large = f"The image is too large. It may have {MOST_PIXELS // 10**6} million pixels.".encode()
    side, encoded = SIGNATURE_SIDE if signature else PHOTO_SIDE, BytesIO()
    try:
        image = Image.open(BytesIO(content), formats=["JPEG", "PNG"])
        if image.width * image.height > MOST_PIXELS:
            return _REFUSED, too_large
        image.thumbnail((side, side))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError, MemoryError:
        return _REFUSED, too_large
    except Exception:  # A damaged file raises errors of many kinds.
        return _REFUSED, b"That is not a whole JPEG or PNG image."
    fresh = Image.new("L" if signature else "RGB", upright.size, "white")
    fresh.paste(upright, mask=upright)
    fresh.save(encoded, "PNG" if signature else "JPEG", quality=80)
    return 0, encoded.getvalue()


if __name__ == "__main__":
    _limit_this_process()
    code, answer = _encode_anew(sys.stdin.buffer.read(), sys.argv[1] == "signature")
    sys.stdout.buffer.write(answer)
    sys.exit(code)
