from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def mark_late_warnings(apps: Any, schema_editor: Any) -> None:
    """0.1.0 stored warnings without their kind. Only that of late stops began with these words."""
    runs = apps.get_model("routing", "Run").objects.using(schema_editor.connection.alias)
    for pk, warnings in list(runs.filter(late_minutes__gt=0).values_list("pk", "warnings")):
        kinds = [{"kind": "late"} if warning.startswith("Late at ") else {} for warning in warnings]
        runs.filter(pk=pk).update(warning_kinds=kinds)


class Migration(migrations.Migration):
    dependencies = [("routing", "0002_pieces")]

    operations = [
        migrations.AddField(
            model_name="run",
            name="buffer",
            field=models.FloatField(default=0, help_text="Planned as if all driving took this many percent longer."),
        ),
        migrations.AddField(
            model_name="run",
            name="fixed_minutes",
            field=models.FloatField(default=0, help_text="Of the vans that go out."),
        ),
        migrations.AddField(
            model_name="run",
            name="last_finish",
            field=models.FloatField(help_text="When a fleet's last van is done.", null=True),
        ),
        migrations.AddField(
            model_name="run",
            name="locks",
            field=models.JSONField(
                default=dict, help_text="The ids of the `stops` and `vehicles` that a search keeps."
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="longest_minutes",
            field=models.FloatField(default=0, help_text="Of any tour, if the work is to be shared. Otherwise 0."),
        ),
        migrations.AddField(
            model_name="run",
            name="unserved",
            field=models.JSONField(default=list, help_text="The id and the reason of each customer on no tour."),
        ),
        migrations.AddField(
            model_name="run",
            name="unserved_priorities",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="run",
            name="vans_out",
            field=models.PositiveIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="run",
            name="warning_kinds",
            field=models.JSONField(default=list, help_text="For each warning, its kind and what it offers."),
        ),
        migrations.AddField(
            model_name="scenario",
            name="balance",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="scenario",
            name="hard_windows",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="scenario",
            name="vehicles",
            field=models.JSONField(default=list, help_text="Empty for a one-van day."),
        ),
        migrations.AddField(
            model_name="site",
            name="priority",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="site",
            name="setup_minutes",
            field=models.FloatField(default=0),
        ),
        migrations.AddField(
            model_name="site",
            name="skills",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="site",
            name="vehicle",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="site",
            name="window2_end",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="site",
            name="window2_start",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AlterField(
            model_name="run",
            name="initial",
            field=models.JSONField(help_text="Customer ids to time or to search from; in a fleet, by van.", null=True),
        ),
        migrations.CreateModel(
            name="FleetChoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "ticked",
                    models.JSONField(default=list, help_text="The primary keys of the city's vehicles that go out."),
                ),
                (
                    "shifts",
                    models.JSONField(
                        default=dict, help_text="By such a key, its shift_start or shift_end for this day."
                    ),
                ),
                ("plain_vans", models.PositiveIntegerField(default=1, help_text="Counts where none is ticked.")),
                ("balance", models.BooleanField(default=False)),
                ("hard_windows", models.BooleanField(default=False)),
                (
                    "customer_list",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fleet_choice",
                        to="routing.customerlist",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CityVehicle",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.TextField(help_text="Its id in the planner's files.")),
                (
                    "described",
                    models.JSONField(help_text="The engine's vehicle: capacities, shift, break and the rest."),
                ),
                (
                    "city",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="vehicles", to="routing.city"
                    ),
                ),
            ],
            options={
                "verbose_name": "van",
                "ordering": ["id"],
                "constraints": [models.UniqueConstraint(fields=("city", "key"), name="one_vehicle_per_key")],
            },
        ),
        migrations.AddField(
            model_name="fleetchoice",
            name="own_vehicles",
            field=models.JSONField(default=list, help_text="Of a list that was one van's tour: its start and end."),
        ),
        migrations.AddField(
            model_name="scenario",
            name="baseline_rank",
            field=models.JSONField(help_text="Of a fleet's fixed-matrix plan.", null=True),
        ),
        migrations.AddField(
            model_name="scenario",
            name="better_tour",
            field=models.JSONField(help_text="One that the bound came upon: order, minutes, late_minutes.", null=True),
        ),
        migrations.CreateModel(
            name="VanCount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("counts", models.JSONField()),
                ("seconds_each", models.FloatField()),
                (
                    "results",
                    models.JSONField(
                        default=list, help_text="For each number: vans, and the figures and orders of its plan."
                    ),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="routing.job"
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="van_counts", to="routing.scenario"
                    ),
                ),
            ],
            options={
                "verbose_name": "how-many-vans chart",
                "ordering": ["-id"],
            },
        ),
        migrations.RunPython(mark_late_warnings, migrations.RunPython.noop),
    ]
