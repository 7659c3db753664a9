"""Which encoding a text file is in."""

import codecs
import re
from itertools import islice

from routing.formats.findings import FileError, Finding, quoted, refusal
from routing.formats.sheets.code_pages import guess_code_page

STRAY_BYTES = "tdtsp-stray-bytes"
"""An error handler that reads the bytes that are not UTF-8 as Western European."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 20


def _as_western(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error(STRAY_BYTES, _as_western)


def find_encoding(data: bytes, given: str | None) -> tuple[str, list[Finding]]:
    """What the bytes show beyond doubt comes before `given`, which may have been meant for another file."""
    if given:
        _check(given)
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name, []
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > min(len(data), 400) / 4:
        return "utf-16-be" if even > odd else "utf-16-le", []
    if data.isascii() or _is_utf8(data):
        return "utf-8", []
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", data[:2000])) > max(min(len(data), 2000) / 20, 5) and not given:
        raise refusal("The file is neither text nor a workbook. Save the rows as CSV, TSV, XLSX, XLS or ODS.")
    if given and not codecs.lookup(given).name.startswith("utf-8"):
        return given, []
    sample = _sample(data)
    words = sample.split(b" ")
    if data.startswith(codecs.BOM_UTF8) or 2 * sum(map(_is_utf8, words)) >= len(words):
        message = "The file is UTF-8 but for some letters, which were read as Western European. Check the names."
        return "utf-8", [Finding(message, severity="warning", option="encoding")]
    return guess_code_page(sample)


def _check(name: str) -> None:
    try:
        if b"id,1\n".decode(name, "ignore") != "id,1\n" and not codecs.lookup(name).name.startswith("utf"):
            raise LookupError(name)
    except LookupError, ValueError:
        message = f"{quoted(name)} is not a known encoding, such as cp1252."
        raise FileError([Finding(message, option="encoding")]) from None


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for at in range(0, len(data), _BLOCK):
            decoder.decode(data[at : at + _BLOCK], final=at + _BLOCK >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _sample(data: bytes) -> bytes:
    """The first stretches between separators that hold a byte outside ASCII."""
    pieces = []
    for match in islice(re.finditer(rb"[\x80-\xff][\x30-\x39\x40-\xff]*", data), 2000):
        before = re.split(rb"[^A-Za-z]", data[max(match.start() - 20, 0) : match.start()])[-1]
        pieces.append(before + match[0][:200])
    return b" ".join(dict.fromkeys(pieces))
