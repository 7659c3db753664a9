from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

PER_PAGE = 25


def page_of(request: HttpRequest, things: Any, per_page: int = PER_PAGE) -> Page:
    """The page named in the address, for partials/pagination.html. A page past the end is the last one."""
    return Paginator(things, per_page).get_page(request.GET.get("page"))


def query_of(request: HttpRequest) -> str:
    """What was typed in partials/filter.html. PostgreSQL refuses NUL, and SQLite very long patterns."""
    return request.GET.get("q", "").replace("\0", "").strip()[:200]


def numbers_in(texts: Sequence[str]) -> list[int]:
    """Those that can be a row's id."""
    return [int(text) for text in texts[:500] if text.isdecimal() and len(text) < 18]
