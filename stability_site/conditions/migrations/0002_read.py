from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("conditions", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="latestresult",
            name="read",
            field=models.JSONField(help_text="Null stands for every key.", null=True),
        ),
    ]
