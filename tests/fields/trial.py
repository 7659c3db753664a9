"""A pytest plugin that adds fields as the guide says, to the text of the four files as they are imported."""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

ROOT = Path(__file__).parents[2]

# By module: the text that the new lines go before, and the lines.
ADDED = {
    "routing.engine.model.place": (
        "\n    def __post_init__",
        """
    invoice: float = 0.0
    floors: int | None = None
    call_at: float | None = None
    call_minutes: float = 0.0
    payment: str = ""
    payer: str = ""
    tags: tuple[str, ...] = ()
    urgency: float = 0.0
""",
    ),
    "routing.engine.model.vehicle": (
        "\n    @property\n    def likeness",
        """
    odometer: float | None = field(default=None, repr=False)
    fuel: str = field(default="", repr=False)
    inspected_at: float | None = field(default=None, repr=False)
    toll: float = 0.0
""",
    ),
    "routing.formats.fields.places": (
        ')\n"""These need nothing',
        """
    Field("invoice", Kind.NUMBER, "Invoice", "invoice, rechnung", least=0, plans=False, daily=True),
    Field("floors", Kind.COUNT, "Floors", plans=False),
    Field("call_at", Kind.CLOCK, "Call at", plans=False),
    Field("call_minutes", Kind.MINUTES, "Call ahead (minutes)", plans=False),
    Field("payment", Kind.TEXT, "Payment", choices=("cash", "card"), plans=False),
    Field("payer", Kind.ID, "Payer", plans=False),
    Field("tags", Kind.WORDS, "Tags", plans=False),
    Field("urgency", Kind.NUMBER, "Urgency"),
""",
    ),
    "routing.formats.fields.vehicles": (
        ')\n"""These need nothing',
        """
    Field("odometer", Kind.NUMBER, "Odometer (km)", "odometer, mileage", least=0, plans=False),
    Field("fuel", Kind.TEXT, "Fuel", choices=("diesel", "electric"), plans=False),
    Field("inspected_at", Kind.CLOCK, "Inspected at", plans=False),
    Field("toll", Kind.NUMBER, "Toll"),
""",
    ),
}

for name, (before, lines) in ADDED.items():
    assert name not in sys.modules
    path = ROOT / f"{name.replace('.', '/')}.py"
    source = path.read_text()
    assert source.count(before) == 1
    module = sys.modules[name] = module_from_spec(spec_from_file_location(name, path))
    exec(compile(source.replace(before, lines + before), path, "exec"), vars(module))
