"""Numbered streets: 23rd, Twenty-Third and the 23 of West 23 Street are one word."""

from collections.abc import Sequence

from routing.addresses.text.vocabulary import CARDINALS, DIRECTIONS, ENGLISH_KINDS, ORDINALS


def with_ordinals(words: Sequence[str]) -> list[str]:
    """The words of a name, with each ordinal as digits and `th`."""
    if not any(word.isdecimal() or word in ORDINALS or word == "hundredth" for word in words):
        return list(words)
    found, k = list[str](), 0
    while k < len(words):
        number, end = _in_digits(words, k) if words[k].isdecimal() else _in_words(words, k)
        found.append(f"{number}th" if end > k else words[k])
        k = max(end, k + 1)
    return found


def _in_digits(words: Sequence[str], k: int) -> tuple[str, int]:
    """The ordinal and where it ends, which is `k` if there is none."""
    after, then = [*words[k + 1 : k + 3], "", ""][:2]
    # The St of 1 St Ave is the ordinal's ending, and that of 1 St is the street.
    if after in ("th", "nd") or (after in ("st", "rd") and then in ENGLISH_KINDS):
        return words[k], k + 2
    is_ordinal = after in ENGLISH_KINDS or (not after and k == 1 and words[0] in DIRECTIONS)
    return words[k], k + 1 if is_ordinal else k


def _in_words(words: Sequence[str], k: int) -> tuple[str, int]:
    hundreds, end, words = 0, k, list(words)
    if words[k] in CARDINALS and words[k + 1 : k + 2] in (["hundred"], ["hundredth"]):
        hundreds, end = 100 * CARDINALS[words[k]], k + 2
    elif words[k] in ("hundred", "hundredth"):
        hundreds, end = 100, k + 1
    if hundreds and words[end - 1] == "hundredth":
        return str(hundreds), end
    if hundreds and words[end : end + 1] == ["and"]:
        end += 1
    word, after = [*words[end : end + 2], "", ""][:2]
    if word in ORDINALS:
        return str(hundreds + ORDINALS[word]), end + 1
    if CARDINALS.get(word, 0) >= 20 and ORDINALS.get(after, 10) < 10:
        return str(hundreds + CARDINALS[word] + ORDINALS[after]), end + 2
    return "", k
