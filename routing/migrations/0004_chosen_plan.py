from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def keep_what_lists_showed(apps: Any, schema_editor: Any) -> None:
    """Each list keeps the run that it showed, and its settings as of now count as those that its runs were made for."""
    CustomerList, Profile, Choice, Origin = (
        apps.get_model("routing", name) for name in ("CustomerList", "Profile", "Choice", "Origin")
    )
    profiles = list(
        Profile.objects.filter(traffic__isnull=False).values_list("city", "weekdays", "traffic__kind", "pk")
    )
    for day in CustomerList.objects.defer("rows"):
        preferences = [
            (day.date.weekday() in weekdays, not weekdays, kind != "estimate", pk)
            for city, weekdays, kind, pk in profiles
            if city == day.city_id
        ]
        profile = day.profile_id or max(preferences, default=[None])[-1]
        runs = day.runs.values_list("pk", flat=True)
        Origin.objects.bulk_create(Origin(run_id=pk, start=day.start, profile_id=profile) for pk in runs)
        solved = day.runs.filter(minutes__isnull=False)
        if scenario := solved.order_by("-id").values_list("scenario", flat=True).first():
            best = solved.filter(scenario=scenario).order_by("late_minutes", "minutes", "-id")
            Choice.objects.create(customer_list=day, run_id=best.values_list("pk", flat=True)[0], by_hand=False)


class Migration(migrations.Migration):
    dependencies = [("routing", "0003_fleets")]

    operations = [
        migrations.CreateModel(
            name="Choice",
            fields=[
                (
                    "customer_list",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="choice",
                        serialize=False,
                        to="routing.customerlist",
                    ),
                ),
                ("by_hand", models.BooleanField(help_text="A planner chose it, so only a planner replaces it.")),
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="choice", to="routing.run"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Origin",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="origin",
                        serialize=False,
                        to="routing.run",
                    ),
                ),
                ("start", models.FloatField()),
                ("profile_id", models.BigIntegerField(help_text="No foreign key: it outlives the profile.", null=True)),
                (
                    "fleet",
                    models.CharField(
                        blank=True, help_text="A fingerprint; empty for one van without limits.", max_length=64
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        help_text="It was started from this.",
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="routing.run",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="customerlist",
            name="columns_used",
            field=models.TextField(blank=True, default="", help_text="Which of the file's columns were used as what."),
        ),
        migrations.RunPython(keep_what_lists_showed, migrations.RunPython.noop),
    ]
