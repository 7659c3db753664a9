import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("routing", "0007_addresses")]

    operations = [
        migrations.CreateModel(
            name="Replan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rows", models.JSONField(help_text="The places of that day, with their names and notes at the time.")),
                ("date", models.DateField()),
                ("minutes", models.FloatField(help_text="When it was made.")),
                (
                    "behind",
                    models.JSONField(help_text="By van, the id and the arrival of each stop before its new tour."),
                ),
                (
                    "aboard",
                    models.JSONField(help_text="The places whose goods were on a van, each with that `vehicle`."),
                ),
                ("retried", models.JSONField(help_text="The ids of the `failed` ticks whose stops are tried again.")),
                ("notes", models.JSONField(help_text="What was assumed about the vans.")),
                (
                    "whole",
                    models.ForeignKey(
                        help_text="The day that it is the rest of.",
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="routing.scenario",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="origin",
            name="replan",
            field=models.ForeignKey(
                help_text="It is the rest of a day.",
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="routing.replan",
            ),
        ),
        migrations.CreateModel(
            name="DriverLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("vehicle", models.TextField()),
                (
                    "nonce",
                    models.CharField(
                        blank=True, help_text="Signed with the link, so a new one ends the old.", max_length=32
                    ),
                ),
                ("revoked", models.BooleanField(default=False)),
                (
                    "customer_list",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="driver_links",
                        to="routing.customerlist",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("customer_list", "vehicle"), name="one_link_per_van")],
            },
        ),
        migrations.CreateModel(
            name="Tick",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "date",
                    models.DateField(
                        help_text="The list's, at the time. A list that is moved to another day starts afresh."
                    ),
                ),
                ("vehicle", models.TextField()),
                (
                    "key",
                    models.CharField(
                        help_text="Made by the phone, so that a tap sent twice counts once.", max_length=64
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("left", "Left"),
                            ("arrived", "Arrived"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("break", "Break"),
                            ("finished", "Finished"),
                        ],
                        max_length=20,
                    ),
                ),
                ("row", models.JSONField(help_text="The place as it was then. Empty for a break.", null=True)),
                ("note", models.TextField(blank=True)),
                ("at", models.DateTimeField(help_text="When it was tapped, by the server's clock.")),
                ("received", models.DateTimeField(auto_now_add=True)),
                ("undone", models.BooleanField(default=False)),
                (
                    "customer_list",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="ticks", to="routing.customerlist"
                    ),
                ),
            ],
            options={
                "ordering": ["at", "id"],
                "constraints": [
                    models.UniqueConstraint(fields=("customer_list", "vehicle", "key"), name="one_tick_per_tap")
                ],
            },
        ),
    ]
