import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("routing", "0005_map"),
    ]

    operations = [
        migrations.AddField(
            model_name="traffic",
            name="correction",
            field=models.JSONField(blank=True, help_text="Learned from driven legs.", null=True),
        ),
        migrations.CreateModel(
            name="Lesson",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("verdict", models.TextField(blank=True)),
                ("correction", models.JSONField(blank=True, help_text="On offer. Empty if none helps.", null=True)),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="routing.job"
                    ),
                ),
                (
                    "profile",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="routing.profile"
                    ),
                ),
                (
                    "traffic",
                    models.ForeignKey(
                        help_text="The version that it is for.",
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="routing.traffic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DrivenLog",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.TextField(help_text="What is recorded under it again takes its place.")),
                ("filename", models.TextField(blank=True, help_text="Empty for drivers' ticks.")),
                (
                    "legs",
                    models.JSONField(
                        help_text="(origin, target, departure, minutes), with each end as (site, lat, lon)."
                    ),
                ),
                ("leg_count", models.PositiveIntegerField()),
                ("visits", models.JSONField(help_text="(site, minutes).")),
                ("recorded", models.DateTimeField(auto_now=True)),
                (
                    "profile",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="driven_logs", to="routing.profile"
                    ),
                ),
            ],
            options={
                "ordering": ["-recorded", "-id"],
                "constraints": [models.UniqueConstraint(fields=("profile", "key"), name="one_log_per_key")],
            },
        ),
    ]
