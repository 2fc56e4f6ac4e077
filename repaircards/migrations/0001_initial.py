import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import directories.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directories", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Card",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("failure", "Failure"),
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "started_at",
                    models.DateTimeField(
                        validators=[directories.models.base.plausible_year], verbose_name="started"
                    ),
                ),
                (
                    "finished_at",
                    models.DateTimeField(
                        blank=True,
                        help_text="The unit counts as down between the two times.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="finished",
                    ),
                ),
                (
                    "completed",
                    models.BooleanField(
                        default=False,
                        help_text="Planned work renews nothing until it is completed.",
                        verbose_name="completed",
                    ),
                ),
                (
                    "remedy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replaced", "Replaced: as good as new"),
                            ("repaired", "Repaired: as old as it was"),
                        ],
                        help_text="For a failure. If left empty, the strategy of the repair cost decides.",
                        max_length=10,
                        verbose_name="remedy",
                    ),
                ),
                (
                    "found_at_inspection",
                    models.BooleanField(
                        default=False,
                        help_text="The failure was hidden, and happened at some time since the inspection before.",
                        verbose_name="found at an inspection",
                    ),
                ),
                (
                    "cost",
                    models.DecimalField(
                        blank=True, decimal_places=2, max_digits=15, null=True, verbose_name="cost"
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        db_index=True,
                        help_text="Its number in another system.",
                        max_length=100,
                        verbose_name="reference",
                    ),
                ),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cards",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cards",
                        to="directories.equipment",
                        verbose_name="unit",
                    ),
                ),
                (
                    "failure_type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cards",
                        to="directories.failuretype",
                        verbose_name="failure type",
                    ),
                ),
            ],
            options={
                "verbose_name": "card",
                "verbose_name_plural": "cards",
                "ordering": ["-started_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCard",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("failure", "Failure"),
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "started_at",
                    models.DateTimeField(
                        validators=[directories.models.base.plausible_year], verbose_name="started"
                    ),
                ),
                (
                    "finished_at",
                    models.DateTimeField(
                        blank=True,
                        help_text="The unit counts as down between the two times.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="finished",
                    ),
                ),
                (
                    "completed",
                    models.BooleanField(
                        default=False,
                        help_text="Planned work renews nothing until it is completed.",
                        verbose_name="completed",
                    ),
                ),
                (
                    "remedy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("replaced", "Replaced: as good as new"),
                            ("repaired", "Repaired: as old as it was"),
                        ],
                        help_text="For a failure. If left empty, the strategy of the repair cost decides.",
                        max_length=10,
                        verbose_name="remedy",
                    ),
                ),
                (
                    "found_at_inspection",
                    models.BooleanField(
                        default=False,
                        help_text="The failure was hidden, and happened at some time since the inspection before.",
                        verbose_name="found at an inspection",
                    ),
                ),
                (
                    "cost",
                    models.DecimalField(
                        blank=True, decimal_places=2, max_digits=15, null=True, verbose_name="cost"
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        db_index=True,
                        help_text="Its number in another system.",
                        max_length=100,
                        verbose_name="reference",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.equipment",
                        verbose_name="unit",
                    ),
                ),
                (
                    "failure_type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.failuretype",
                        verbose_name="failure type",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical card",
                "verbose_name_plural": "historical cards",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWorkOrder",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("failure", "Failure"),
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("in_progress", "In progress"),
                            ("on_hold", "On hold"),
                            ("completed", "Completed"),
                            ("closed", "Closed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
                (
                    "priority",
                    models.CharField(
                        choices=[
                            ("low", "Low"),
                            ("normal", "Normal"),
                            ("high", "High"),
                            ("urgent", "Urgent"),
                        ],
                        default="normal",
                        max_length=10,
                        verbose_name="priority",
                    ),
                ),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="due on",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "planned_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="planned cost",
                    ),
                ),
                (
                    "planned_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="planned hours",
                    ),
                ),
                (
                    "from_schedule",
                    models.BooleanField(
                        default=False, editable=False, verbose_name="issued from the schedule"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assignee",
                    ),
                ),
                (
                    "card",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="repaircards.card",
                        verbose_name="card",
                    ),
                ),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.equipment",
                        verbose_name="unit",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical work order",
                "verbose_name_plural": "historical work orders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="WorkOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("failure", "Failure"),
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("in_progress", "In progress"),
                            ("on_hold", "On hold"),
                            ("completed", "Completed"),
                            ("closed", "Closed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=20,
                        verbose_name="status",
                    ),
                ),
                (
                    "priority",
                    models.CharField(
                        choices=[
                            ("low", "Low"),
                            ("normal", "Normal"),
                            ("high", "High"),
                            ("urgent", "Urgent"),
                        ],
                        default="normal",
                        max_length=10,
                        verbose_name="priority",
                    ),
                ),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="due on",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "planned_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="planned cost",
                    ),
                ),
                (
                    "planned_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="planned hours",
                    ),
                ),
                (
                    "from_schedule",
                    models.BooleanField(
                        default=False, editable=False, verbose_name="issued from the schedule"
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assignee",
                    ),
                ),
                (
                    "card",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order",
                        to="repaircards.card",
                        verbose_name="card",
                    ),
                ),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="directories.equipment",
                        verbose_name="unit",
                    ),
                ),
            ],
            options={
                "verbose_name": "work order",
                "verbose_name_plural": "work orders",
                "ordering": ["-id"],
            },
        ),
        migrations.AddIndex(
            model_name="card",
            index=models.Index(fields=["equipment", "started_at"], name="repaircards_equipme_0eddf7_idx"),
        ),
        migrations.AddIndex(
            model_name="card",
            index=models.Index(fields=["started_at", "id"], name="repaircards_started_1c9c75_idx"),
        ),
    ]
