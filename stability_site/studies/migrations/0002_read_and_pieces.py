import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0002_remove_carried"),
        ("studies", "0001_initial"),
        ("vessels", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="calculation",
            name="read",
            field=models.JSONField(help_text="Null stands for every key.", null=True),
        ),
        migrations.CreateModel(
            name="StoredPiece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=64)),
                ("request", models.TextField(blank=True)),
                ("read", models.JSONField(default=list)),
                ("key", models.CharField(blank=True, max_length=64)),
                ("answer", models.BinaryField(null=True)),
                ("used_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "vessel",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="vessels.vessel"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["vessel", "name"], name="studies_sto_vessel__d21a5c_idx")],
            },
        ),
    ]
