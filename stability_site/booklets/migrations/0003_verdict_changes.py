from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("booklets", "0002_engine_build"),
    ]

    operations = [
        migrations.AddField(
            model_name="verification",
            name="changes",
            field=models.JSONField(
                default=list, help_text="The verdicts that differ from the issued ones, worst first."
            ),
        ),
        migrations.AddField(
            model_name="verification",
            name="engine_build",
            field=models.CharField(default="", help_text="Empty if it did not look for `changes`.", max_length=40),
        ),
    ]
