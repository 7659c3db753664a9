"""What a file may hold. Each limit is well above real use."""

from dataclasses import dataclass

MEGABYTE = 1_000_000


@dataclass(frozen=True)
class Limits:
    file_bytes: int
    rows: int
    columns: int
    unpacked_bytes: int
    """Of a workbook, which is a zip archive."""
    sheet_cells: int
    """In the rectangle from A1 to a sheet's farthest value, which is what loading the sheet costs."""


LIST_LIMITS = Limits(20 * MEGABYTE, 20_000, 500, 100 * MEGABYTE, 2_000_000)
TABLE_LIMITS = Limits(1_000 * MEGABYTE, 25_000_000, 3_000, 600 * MEGABYTE, 15_000_000)
SPEED_LIMITS = Limits(200 * MEGABYTE, 5_000_000, 500, 300 * MEGABYTE, 8_000_000)

MAX_ID_CHARACTERS = 200
MAX_SKILLS_IN_A_CELL = 50
MAX_SKILLS_IN_A_FILE = 500
MAX_SKILL_CHARACTERS = 100
MAX_KINDS_OF_LOAD = 20
MAX_TABLE_SITES = 2_500
MAX_TABLE_VALUES = 25_000_000
MAX_JSON_BYTES = 200 * MEGABYTE
