import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("routing", "0006_learning")]

    operations = [
        migrations.CreateModel(
            name="GeocoderAnswer",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("data", models.BinaryField()),
                ("written", models.DateTimeField(auto_now=True, db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="StoredAddresses",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("summary", models.JSONField(default=dict)),
                ("error", models.TextField(blank=True, help_text="Why they could not be read.")),
                (
                    "book",
                    models.ForeignKey(
                        help_text="Empty if there is an error.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="routing.blob",
                    ),
                ),
                (
                    "profile",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="addresses", to="routing.profile"
                    ),
                ),
            ],
            options={"verbose_name_plural": "stored addresses"},
        ),
    ]
