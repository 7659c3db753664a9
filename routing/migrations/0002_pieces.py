import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("routing", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="job",
            name="goes_last",
            field=models.BooleanField(default=False, help_text="Nobody asked for it, so all other work goes first."),
        ),
        migrations.AddField(
            model_name="upload",
            name="job",
            field=models.ForeignKey(
                help_text="Reads a large file.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="routing.job",
            ),
        ),
        migrations.AlterField(
            model_name="experiment",
            name="days",
            field=models.JSONField(
                help_text="For each day, the id of its ExperimentDay. 0.1.0 kept the day itself here."
            ),
        ),
        migrations.CreateModel(
            name="ExperimentDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.JSONField(help_text="Its name, start, rows and the best order known beforehand.")),
                (
                    "experiment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="routing.experiment"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Piece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("data", models.BinaryField()),
                (
                    "blob",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="pieces", to="routing.blob"
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pieces",
                        to="routing.upload",
                    ),
                ),
            ],
        ),
    ]
