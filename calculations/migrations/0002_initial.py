import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calculations", "0001_initial"),
        ("directories", "0001_initial"),
        ("repaircards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="GroupPlan",
            fields=[
                (
                    "group",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="plan",
                        serialize=False,
                        to="directories.group",
                    ),
                ),
                ("lease", models.UUIDField(null=True)),
                ("leased_until", models.DateTimeField(null=True)),
                ("calculated_at", models.DateTimeField(null=True)),
                ("as_of", models.DateTimeField(null=True)),
                ("last_card_at", models.DateTimeField(null=True)),
                ("log_looks_ended", models.BooleanField(default=False)),
                ("failed_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="PlantPrior",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("median", models.FloatField()),
                ("log_spread", models.FloatField()),
                ("streams", models.PositiveIntegerField()),
            ],
        ),
        migrations.AddField(
            model_name="feedkey",
            name="person",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "work",
                    models.CharField(
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="work",
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("as_of", models.DateTimeField(db_index=True, verbose_name="as of")),
                (
                    "decision",
                    models.CharField(
                        choices=[
                            ("interval", "Planned interval"),
                            ("run_to_failure", "Run to failure"),
                            ("insufficient_data", "Not enough data"),
                        ],
                        max_length=20,
                        verbose_name="decision",
                    ),
                ),
                ("old_interval", models.FloatField(null=True, verbose_name="interval before")),
                ("new_interval", models.FloatField(null=True, verbose_name="interval after")),
                ("interval_moved", models.BooleanField(verbose_name="interval changed")),
                ("limit", models.CharField(blank=True, max_length=20)),
                ("causes", models.JSONField()),
                ("moves", models.JSONField()),
                (
                    "element",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "revision",
                "verbose_name_plural": "revisions",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="StaleMark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "group",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.group",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Stream",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "work",
                    models.CharField(
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="work",
                    ),
                ),
                ("strategy", models.CharField(max_length=20, verbose_name="strategy")),
                ("units", models.PositiveIntegerField(verbose_name="units in service")),
                ("failures", models.PositiveIntegerField(verbose_name="failures")),
                ("censored", models.PositiveIntegerField(verbose_name="lives without a failure")),
                ("left_out", models.PositiveIntegerField(verbose_name="lives left out")),
                ("exposure", models.FloatField(verbose_name="time observed")),
                (
                    "age_assumed",
                    models.BooleanField(verbose_name="age counted from the start of observation"),
                ),
                ("fit_status", models.CharField(max_length=20)),
                ("shape", models.FloatField(null=True)),
                ("scale", models.FloatField(null=True)),
                ("loglik", models.FloatField(null=True)),
                ("failure_rate", models.FloatField(null=True, verbose_name="failure rate")),
                ("planned_cost", models.FloatField(verbose_name="cost of planned work")),
                (
                    "planned_cost_source",
                    models.CharField(
                        choices=[
                            ("cost_row", "from the repair cost"),
                            ("cards", "average on the cards"),
                            ("assumed", "assumed"),
                        ],
                        max_length=20,
                    ),
                ),
                ("failure_cost", models.FloatField(verbose_name="cost of a failure")),
                (
                    "failure_cost_source",
                    models.CharField(
                        choices=[
                            ("cost_row", "from the repair cost"),
                            ("cards", "average on the cards"),
                            ("assumed", "assumed"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "decision",
                    models.CharField(
                        choices=[
                            ("interval", "Planned interval"),
                            ("run_to_failure", "Run to failure"),
                            ("insufficient_data", "Not enough data"),
                        ],
                        max_length=20,
                        verbose_name="decision",
                    ),
                ),
                ("confidence", models.CharField(max_length=20, verbose_name="confidence")),
                ("interval", models.FloatField(null=True, verbose_name="recommended interval")),
                ("applied_interval", models.FloatField(null=True, verbose_name="interval in the schedule")),
                ("limit", models.CharField(blank=True, max_length=20)),
                ("current_interval", models.FloatField(null=True, verbose_name="current interval")),
                ("cost_rate", models.FloatField(null=True)),
                ("saving_per_year", models.FloatField(null=True, verbose_name="saving a year")),
                ("stored_advice", models.JSONField()),
                ("settings_digest", models.CharField(max_length=64)),
                ("lives_digest", models.CharField(max_length=64)),
                ("stepped_as_of", models.DateTimeField()),
                ("stepped_from", models.FloatField(null=True)),
                (
                    "element",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="%(class)ss",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "interval",
                "verbose_name_plural": "intervals",
                "ordering": [
                    "group__code",
                    models.OrderBy(models.F("element__code"), nulls_first=True),
                    "work",
                ],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "work",
                    models.CharField(
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="work",
                    ),
                ),
                ("due_on", models.DateField(db_index=True, verbose_name="due")),
                (
                    "cost",
                    models.DecimalField(decimal_places=2, max_digits=15, null=True, verbose_name="cost"),
                ),
                ("hours", models.FloatField(null=True, verbose_name="hours")),
                ("is_next", models.BooleanField(verbose_name="next of its kind")),
                ("age_known", models.BooleanField(verbose_name="last renewal on record")),
                (
                    "element",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="directories.equipment",
                        verbose_name="unit",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="repaircards.workorder",
                        verbose_name="work order",
                    ),
                ),
                (
                    "stream",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="jobs",
                        to="calculations.stream",
                        verbose_name="interval",
                    ),
                ),
            ],
            options={
                "verbose_name": "job",
                "verbose_name_plural": "jobs",
                "ordering": ["due_on", "equipment__serial", "id"],
            },
        ),
        migrations.AddConstraint(
            model_name="stream",
            constraint=models.UniqueConstraint(
                fields=("group", "element", "work"), name="one_stream_per_element"
            ),
        ),
        migrations.AddConstraint(
            model_name="stream",
            constraint=models.UniqueConstraint(
                condition=models.Q(("element", None)),
                fields=("group", "work"),
                name="one_stream_per_whole_unit",
            ),
        ),
    ]
