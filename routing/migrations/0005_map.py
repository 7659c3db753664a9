from typing import Any

from django.db import migrations, models
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

# Django loads every migration before it applies the first.
_LOADED = timezone.now()


def show_tiles_if_new(apps: Any, schema_editor: Any) -> None:
    """New is a database begun by this very run. An older one, even if empty, was promised no outside contact."""
    connection = schema_editor.connection
    earlier = MigrationRecorder(connection).migration_qs.filter(app="routing", applied__lt=_LOADED)
    cities = apps.get_model("routing", "City").objects.using(connection.alias)
    is_new = not earlier.exists() and not cities.exists()
    apps.get_model("routing", "MapSettings").objects.using(connection.alias).create(pk=1, outside_tiles=is_new)


class Migration(migrations.Migration):
    dependencies = [("routing", "0004_chosen_plan")]

    operations = [
        migrations.CreateModel(
            name="MapSettings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("outside_tiles", models.BooleanField(default=False, help_text="Maps show OpenStreetMap's tiles.")),
            ],
            options={"verbose_name_plural": "map settings"},
        ),
        migrations.RunPython(show_tiles_if_new, migrations.RunPython.noop),
    ]
