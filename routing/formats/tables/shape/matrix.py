"""Where a square matrix has its labels: on both sides, on one, or on none. Then its sites are the list's, in order."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from routing.engine.model.place import Place
from routing.formats.findings import listed, quoted, refusal
from routing.formats.limits import MAX_TABLE_SITES
from routing.formats.sheets.grid import Grid
from routing.formats.sheets.sheet import Sheet
from routing.formats.tables.labels import respell
from routing.formats.tables.shape.layout import Layout
from routing.formats.tables.shape.notes import is_note
from routing.formats.values.ids import loose
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import clean, is_dash

_ROWS_SEARCHED = 30


def square_header_row(sheet: Sheet) -> int | None:
    """The first row of distinct ids with which most of the rows below it start."""
    rows = list(islice(((number, cells) for number, cells in sheet.rows() if any(cells)), _ROWS_SEARCHED))
    for k, (number, cells) in enumerate(rows):
        top = [text for cell in cells[1:] if (text := clean(cell))]
        side = [loose(below[0]) for _, below in rows[k + 1 :] if any(below[1:])]
        if len(set(top)) == len(top) and len(set(side) & set(map(loose, top))) > max(len(side) / 2, 1):
            return number
    return None


def refuse_repeated_labels(sheet: Sheet) -> None:
    """If the sheet is a square matrix but for a label that stands over two columns."""
    rows = list(islice(((number, cells) for number, cells in sheet.rows() if any(cells)), _ROWS_SEARCHED))
    for k, (number, cells) in enumerate(rows):
        top = Counter(text for cell in cells[1:] if (text := clean(cell)))
        side = [clean(below[0]) for _, below in rows[k + 1 :] if any(below[1:])]
        repeated = [quoted(label) for label, count in top.items() if count > 1]
        if repeated and len(set(side)) > 1 and top.keys() >= set(side):
            raise refusal(f"The matrix has {listed(repeated)} more than once. Give each site its own label.", number)


def square_layout(grid: Grid) -> Layout:
    labels = {k: cell for k, cell in enumerate(grid.header.cells) if k and cell}
    return Layout({"from": 0}, {}, targets=tuple(labels), labels=tuple(labels.values()))


def partly_labelled(grid: Grid, known: Sequence[Place], depot: str | None) -> tuple[int, Layout] | None:
    """The row of headings (0 for none) and the layout, if `grid`, opened without headings, is such a matrix."""
    top: tuple[int, list[str]] = (0, [])
    side, diagonals = [], list[list[str]]()
    rows = (row for row in grid.rows() if not is_note(row[1]) and not grid.filler(row[1]))
    for k, (number, cells) in enumerate(islice(rows, MAX_TABLE_SITES + 2)):
        top = top if k else (number, [clean(cell) for cell in cells])
        side.append(clean(cells[0]))
        # Where the diagonal would be with labels on top, with none, and with labels down the side.
        diagonals.append([cells[at] if 0 <= at < len(cells) else "?" for at in (k - 1, k, k + 1)])
        if k and not any(map(_is_zero, diagonals[-1])):
            return None
    number, cells = top
    width, size = max((k + 1 for k, cell in enumerate(cells) if cell), default=0), len(side)
    if size < 2:
        return None
    if width == size - 1 and all(_is_zero(row[0]) for row in diagonals[1:]) and all(cells[:width]):
        return number, Layout({}, {}, targets=tuple(range(width)), labels=tuple(cells[:width]))
    if width == size + 1 and all(_is_zero(row[2]) for row in diagonals) and all(side):
        return 0, Layout({"from": 0}, {}, targets=tuple(range(1, width)), labels=tuple(side))
    if width == size and all(_is_zero(row[1]) for row in diagonals) and not _labelled(cells, side, known, depot):
        return 0, Layout({}, {}, targets=tuple(range(size)), labels=in_the_lists_order(size, known))
    return None


def in_the_lists_order(size: int, known: Sequence[Place]) -> tuple[str, ...]:
    if size != len(known):
        has = f"there are {len(known):,} places with the depot" if known else "there are no sites yet"
        raise refusal(
            f"The matrix has {size:,} rows and no labels, but {has}. Give one row and column for each place in the "
            "list's order, or put the ids along the top and down the side."
        )
    return tuple(place.id for place in known)


def _is_zero(cell: str) -> bool:
    return is_dash(cell) or simple_number(cell) == 0


def _labelled(top: list[str], side: list[str], known: Sequence[Place], depot: str | None) -> bool:
    """The first row and column of a symmetric matrix agree, just as labels that are numbers do."""
    labels = [cell for cell in top[1:] if cell]
    if any(simple_number(cell) is None for cell in labels) and len(set(labels) & set(side)) > len(labels) / 2:
        return True
    if simple_number(top[0]) is None:
        return (
            len(side) != len(known) or not all(simple_number(cell) for cell in labels) or _named(labels, known, depot)
        )
    return len(side) != len(known) and set(labels) == set(side[1:]) and (not known or _named(labels, known, depot))


def _named(labels: list[str], known: Sequence[Place], depot: str | None) -> bool:
    ids = {place.id for place in known}
    return 2 * len(ids & set(respell(labels, known, depot))) > min(len(labels), len(ids))
