from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("routing", "0004_chosen_plan")]

    operations = []
