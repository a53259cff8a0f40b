from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("conditions", "0002_read"),
    ]

    operations = [
        migrations.AddField(
            model_name="latestresult",
            name="awaiting",
            field=models.JSONField(help_text="Her instruments, which damage results are joined with.", null=True),
        ),
    ]
