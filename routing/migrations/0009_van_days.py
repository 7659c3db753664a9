from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("routing", "0008_driving")]

    operations = [
        migrations.AddField(
            model_name="fleetchoice",
            name="is_van_day",
            field=models.BooleanField(default=False, help_text="The list is one van's tour, opened from a plan."),
        ),
    ]
