"""Which code page a text is in, judged by whether its words come out as words of some language.

charset-normalizer misreads the few accented names of a short list, so it only breaks ties in longer text.
"""

import re
from collections.abc import Callable

from routing.formats.findings import FileError, Finding, choices, quoted

_WESTERN = (
    "àâæçéèêëîïôœùûüÿ",
    "äöüßé",
    "áéíñóúü",
    "àèéìíòóù",
    "áâãàçéêíóôõúü",
    "àçèéíïòóúü",
    "åæøéü",
    "åäöéšž",
    "ëïéèöüá",
)
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüß")
_PUNCTUATION = re.compile(r"[’‘“”„–—…«»°€£·\xa0ºª²½¼¾®™©•×´§№µ\u3000-\u303f\uff01-\uff20]|(?<!\w)[¿¡]")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_ENOUGH_FOR_STATISTICS = 60


def _latin(*alphabets: str) -> Callable[[str], bool]:
    def fits(word: str) -> bool:
        accented = {letter.lower()[0] for letter in word if not letter.isascii()} - {"i"}
        mixed = len(word) == 1 or re.search("[A-Za-z]", word) is not None
        return mixed and any(accented <= set(alphabet) for alphabet in alphabets)

    return fits


def _script(letters: str) -> Callable[[str], bool]:
    return lambda word: re.fullmatch(f"[{letters}]+", word) is not None


_CODE_PAGES = {
    "cp1252": ("Western European", _latin(*_WESTERN)),
    "cp1250": ("Central European", _latin(*_CENTRAL)),
    "cp1254": ("Turkish", _latin("çğıöşüâîû")),
    "cp1257": ("Baltic", _latin("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž")),
    "cp1251": ("Cyrillic", _script("\u0400-\u0491")),
    "cp1253": ("Greek", _script("\u0386-\u03ce")),
    "cp1255": ("Hebrew", _script("\u05d0-\u05f4")),
    "cp1256": ("Arabic", _script("\u0621-\u06d2")),
    "cp874": ("Thai", _script("\u0e01-\u0e4e")),
    "gb18030": ("Simplified Chinese", _script("\u4e00-\u9fffA-Z")),
    "cp950": ("Traditional Chinese", _script("\u4e00-\u9fffA-Z")),
    "cp932": ("Japanese", _script("\u3041-\u30ff\u4e00-\u9fffA-Z")),
    "cp949": ("Korean", _script("\uac00-\ud7a3A-Z")),
    "mac_roman": ("Western European, Mac", _latin(*_WESTERN)),
    "cp850": ("Western European, DOS", _latin(*_WESTERN)),
}


def guess_code_page(sample: bytes) -> tuple[str, list[Finding]]:
    """Western European when nothing reads better; another with a warning when it stands out; else a question."""
    words = {name: _words(sample, name) for name in _CODE_PAGES}
    shares = {name: _share(found, _CODE_PAGES[name][1]) for name, found in words.items() if found is not None}
    best = max(shares.values())
    if shares.get("cp1252", 0) >= max(best, 0.8):
        return "cp1252", []
    distinct = {tuple(words[name] or ()): name for name in reversed(shares) if shares[name] >= best - 0.1}
    likely = [name for name in shares if name in distinct.values()]
    offered = dict.fromkeys([*likely, "cp1252"] if "cp1252" in shares else likely)
    answers = choices("encoding", [(name, _label(name, words[name] or [])) for name in offered])
    guess = likely[0] if len(likely) == 1 or shares.get("cp1252") == best else _by_statistics(sample, likely)
    if guess and best >= (0.5 if guess == "cp1252" else 0.8):
        message = f"The file does not name its encoding. It was read as {_label(guess, words[guess] or [])}."
        return guess, [Finding(message, severity="warning", option="encoding", choices=answers)]
    message = "The file is not UTF-8, and its encoding cannot be told. Choose the one that spells it rightly."
    raise FileError([Finding(message, option="encoding", choices=answers)])


def _words(sample: bytes, name: str) -> list[str] | None:
    """Those with a letter outside ASCII, or None if the sample is not in this code page."""
    try:
        text = _PUNCTUATION.sub(" ", sample.decode(name))
    except UnicodeError:
        return None
    return list(dict.fromkeys(word for word in _WORD.findall(text) if not word.isascii()))


def _share(words: list[str], fits: Callable[[str], bool]) -> float:
    return sum(fits(word) and not _capital_inside(word) for word in words) / len(words) if words else 1.0


def _capital_inside(word: str) -> bool:
    return any(word[k - 1].islower() and word[k].isupper() and not word[k].isascii() for k in range(1, len(word)))


def _by_statistics(sample: bytes, likely: list[str]) -> str | None:
    if sum(byte > 127 for byte in sample) < _ENOUGH_FOR_STATISTICS:
        return None
    from charset_normalizer import from_bytes

    # Without the ASCII around them, which would pass for the text's language.
    words = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][\x40-\x7a\x80-\xff]*", sample))
    matches = list(from_bytes(words, cp_isolation=likely))
    if matches and matches[0].coherence > max((other.coherence for other in matches[1:]), default=0) + 0.1:
        return matches[0].encoding if matches[0].encoding in likely else None
    return None


def _label(name: str, words: list[str]) -> str:
    return f"{_CODE_PAGES[name][0]} ({name}): {quoted(' '.join(words[:3]))}"
