"""An address as a row of tokens, and what stands beside each."""

import re

from routing.addresses.text.north_america import state_in, with_plain_number
from routing.addresses.text.vocabulary import NUMBER_SUFFIXES, UNIT_WORDS
from routing.addresses.text.words import AddressToken, fold, tokens_of

_LONGEST_TEXT = 300


class AddressTokens:
    """A token is named by its index, `k`."""

    def __init__(self, text: str) -> None:
        self.text = with_plain_number(re.sub(" +", " ", fold(text[:_LONGEST_TEXT])).replace("s/n", ","))
        self.tokens, letters = tokens_of(self.text), state_in(self.text)
        self.state = [k for k, token in enumerate(self.tokens) if token.start in letters]
        """The tokens that may be a North American state or province."""

    def words(self, span: range) -> list[str]:
        return [self.tokens[k].text for k in span]

    def beside(self, k: int, step: int) -> AddressToken | None:
        """The next or previous token, unless a comma is between."""
        inside = 0 <= k + step < len(self.tokens) and self.tokens[k + step].part == self.tokens[k].part
        return self.tokens[k + step] if inside else None

    def across(self, k: int, span: range) -> bool:
        """Whether a comma parts the token from the span."""
        return self.tokens[k].part != self.tokens[span.start].part

    def sign_before(self, k: int) -> str:
        return self.text[: self.tokens[k].start].rstrip()[-1:]

    def follows_crossing_sign(self, k: int) -> bool:
        return self.sign_before(k) in ("&", "@", "+", "/")

    def is_unit(self, k: int) -> bool:
        """Whether # or a word such as Suite stands before the token."""
        return self.sign_before(k) == "#" or self.has_unit_word(k, -1)

    def has_unit_word(self, k: int, step: int) -> bool:
        """Whether the token beside it makes the number a unit's. In 2nd Floor 46, the floor has its own."""
        if k >= len(self.tokens) or not (token := self.beside(k, step)) or token.text not in UNIT_WORDS:
            return False
        ordinal = self.beside(k - 1, -1) if step < 0 else None
        return not (ordinal and ordinal.kind == "word" and ordinal.text[0].isdigit())

    def is_suffix(self, k: int) -> bool:
        """Whether the token is the letter or the fraction of a house number."""
        if k < 1 or not (previous := self.beside(k, -1)) or previous.kind != "digits":
            return False
        token = self.tokens[k]
        return token.kind == "word" and (len(token.text) == 1 or token.text in NUMBER_SUFFIXES)
