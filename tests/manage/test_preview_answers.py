"""The preview offers the answers that the command line does."""

from routing.models import CustomerList
from tests.formats.files import xlsx
from tests.manage.forms import upload


def saved_ids(preview):
    preview.send("Save only")
    return [place.id for place in CustomerList.objects.get().places()]


def test_many_alike_errors_have_one_button_and_the_columns_one_line(client, city):
    rows = "".join(f"lost{k},0,0,\n" for k in range(12))
    preview = upload(client, city, f"id,lat,lon,Phone\nA,51.51,-0.12,020\n{rows}")
    assert preview.text.count("is at 0, 0") == 1
    assert "Columns used: id, lat, lon. Not used: Phone." in preview.text
    assert saved_ids(preview.press("Leave these 12 rows out"))[-1:] == ["A"]


def test_answers_about_hidden_rows_and_second_visits_add_up(client, city):
    rows = [["id", "lat", "lon"], ["A", 51.51, -0.12], ["B", 51.52, -0.1], ["A", 51.51, -0.12]]
    preview = upload(client, city, xlsx(rows, lambda sheet: sheet.row_dimensions.group(3, 3, hidden=True)))
    preview = preview.press("Visit it once for each row").press("Leave hidden rows out")
    assert saved_ids(preview)[-2:] == ["A", "A (2)"]
