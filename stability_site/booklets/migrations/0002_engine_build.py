from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("booklets", "0001_initial"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="booklet",
            name="part_keys",
        ),
        migrations.AddField(
            model_name="booklet",
            name="engine_build",
            field=models.CharField(default="", help_text="The version, with a hash of its code.", max_length=40),
        ),
    ]
