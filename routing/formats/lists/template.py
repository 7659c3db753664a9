"""The file that a planner downloads and fills in."""

_LINES = (
    "id,name,address,lat,lon,service_minutes,window_start,window_end,phone,notes",
    'C001,Example bakery,"1 Example Street, London",51.51380,-0.09840,5,09:00,11:30,,Use the side door',
    'C002,Example florist,"2 Example Road, London",51.51560,-0.08760,10,,16:00,,',
    'C003,Example office,"3 Example Lane, London",51.51170,-0.08420,7.5,,,,',
)


def customers_template() -> bytes:
    """A CSV file. Its byte-order mark makes Excel keep it in UTF-8."""
    return "".join(line + "\r\n" for line in _LINES).encode("utf-8-sig")
