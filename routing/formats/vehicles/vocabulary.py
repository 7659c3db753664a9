"""The headings of vehicles files."""

from routing.formats.columns.headings import Vocabulary
from routing.formats.fields.field import as_columns, headings_of
from routing.formats.fields.vehicles import DECLARED_FOR_VEHICLE
from routing.formats.lists.preview import EXTRA

VEHICLE_FIELDS = {
    **{column: field.label for column, field in as_columns(DECLARED_FOR_VEHICLE).items()},
    EXTRA: "Not used",
}
"""What a column of a vehicles file can be, with its label."""

VEHICLES = Vocabulary(headings_of(DECLARED_FOR_VEHICLE), bool)
