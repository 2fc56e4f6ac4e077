import django.core.validators
import django.utils.timezone
from django.db import migrations, models

import directories.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="AddedLoss",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("per_hour", models.JSONField()),
                ("amount", models.DecimalField(decimal_places=2, max_digits=15)),
                ("failure_cost", models.DecimalField(decimal_places=2, max_digits=15)),
            ],
        ),
        migrations.CreateModel(
            name="ApprovedPlan",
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
                    "number",
                    models.CharField(
                        help_text="Such as 2027/1.", max_length=50, unique=True, verbose_name="number"
                    ),
                ),
                (
                    "starts_on",
                    models.DateField(
                        validators=[directories.models.base.plausible_year], verbose_name="first day"
                    ),
                ),
                (
                    "ends_on",
                    models.DateField(
                        validators=[directories.models.base.plausible_year], verbose_name="last day"
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                (
                    "approved_on",
                    models.DateField(
                        default=django.utils.timezone.localdate, editable=False, verbose_name="approved on"
                    ),
                ),
            ],
            options={
                "verbose_name": "approved plan",
                "verbose_name_plural": "approved plans",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Audit",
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
                    "held_on",
                    models.DateField(
                        validators=[directories.models.base.plausible_year], verbose_name="held on"
                    ),
                ),
                ("auditors", models.CharField(blank=True, max_length=200, verbose_name="auditors")),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
                ("scores", models.JSONField(blank=True, default=dict, verbose_name="scores")),
            ],
            options={
                "verbose_name": "audit",
                "verbose_name_plural": "audits",
                "ordering": ["-held_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="AuditAction",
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
                    "area",
                    models.CharField(
                        choices=[
                            ("leadership", "Leadership"),
                            ("people", "People"),
                            ("planning", "Planning and scheduling"),
                            ("practices", "Maintenance practices"),
                            ("reliability", "Reliability improvement"),
                            ("resources", "Resource management"),
                            ("performance", "Business performance"),
                        ],
                        max_length=20,
                        verbose_name="audit element",
                    ),
                ),
                ("title", models.CharField(max_length=200, verbose_name="what to do")),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="due on",
                    ),
                ),
                (
                    "done_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="done on",
                    ),
                ),
            ],
            options={
                "verbose_name": "audit action",
                "verbose_name_plural": "audit actions",
                "ordering": [
                    models.OrderBy(models.F("done_on"), descending=True, nulls_first=True),
                    models.OrderBy(models.F("due_on"), nulls_last=True),
                    "id",
                ],
            },
        ),
        migrations.CreateModel(
            name="Budget",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "starts_on",
                    models.DateField(
                        help_text="It runs for 12 months.",
                        validators=[directories.models.base.plausible_year],
                        verbose_name="starts on",
                    ),
                ),
                (
                    "limit",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=15,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="money for planned work",
                    ),
                ),
            ],
            options={
                "verbose_name": "budget",
                "verbose_name_plural": "budgets",
                "ordering": ["-starts_on", "name", "id"],
            },
        ),
        migrations.CreateModel(
            name="Crew",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("code", models.CharField(max_length=100, unique=True, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="trade")),
                (
                    "weekly_hours",
                    models.FloatField(
                        help_text="For planned work only: leave out what failures and other duties take.",
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MaxValueValidator(1000000.0),
                        ],
                        verbose_name="hours a week",
                    ),
                ),
            ],
            options={
                "verbose_name": "crew",
                "verbose_name_plural": "crews",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="CrewTask",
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
                    "work",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        help_text="Any, if left empty.",
                        max_length=20,
                        verbose_name="work",
                    ),
                ),
            ],
            options={
                "verbose_name": "crew task",
                "verbose_name_plural": "crew tasks",
                "ordering": ["crew__code", "group__code", "id"],
            },
        ),
        migrations.CreateModel(
            name="Dismissal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("check_name", models.CharField(max_length=40)),
                ("key", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="FeedKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("issued_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="FixedPlan",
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
                    "work",
                    models.CharField(
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("inspection", "Inspection"),
                        ],
                        default="inspection",
                        help_text="Any but an inspection renews the element, or all of the unit, in the fits.",
                        max_length=20,
                        verbose_name="work",
                    ),
                ),
                (
                    "every",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="every",
                    ),
                ),
                (
                    "period",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("days", "days"),
                            ("weeks", "weeks"),
                            ("months", "months"),
                            ("years", "years"),
                        ],
                        max_length=10,
                        verbose_name="period",
                    ),
                ),
                (
                    "month_day",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("first", "first"),
                            ("second", "second"),
                            ("third", "third"),
                            ("fourth", "fourth"),
                            ("last", "last"),
                        ],
                        help_text="Such as the second Tuesday. “last” with no weekday is the last day of the month.",
                        max_length=10,
                        verbose_name="on the",
                    ),
                ),
                (
                    "weekday",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("monday", "Monday"),
                            ("tuesday", "Tuesday"),
                            ("wednesday", "Wednesday"),
                            ("thursday", "Thursday"),
                            ("friday", "Friday"),
                            ("saturday", "Saturday"),
                            ("sunday", "Sunday"),
                        ],
                        max_length=10,
                        verbose_name="weekday",
                    ),
                ),
                (
                    "every_usage",
                    models.FloatField(
                        blank=True,
                        help_text="With a period too, whichever comes first.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="every, on the meter",
                    ),
                ),
                (
                    "meter",
                    models.CharField(
                        blank=True,
                        help_text="A further meter's name; empty for the main meter.",
                        max_length=100,
                        verbose_name="meter",
                    ),
                ),
                (
                    "starts_on",
                    models.DateField(
                        help_text="The first due date. With a meter, the day from which to count.",
                        validators=[directories.models.base.plausible_year],
                        verbose_name="starts on",
                    ),
                ),
                (
                    "ends_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="ends on",
                    ),
                ),
                (
                    "counts_from",
                    models.CharField(
                        choices=[
                            ("due", "The due date: late work moves nothing"),
                            ("completion", "Completion: late work moves what follows"),
                        ],
                        default="due",
                        max_length=10,
                        verbose_name="counts from",
                    ),
                ),
                (
                    "if_open",
                    models.CharField(
                        choices=[
                            ("skip", "Skip: no new order until that one ends"),
                            ("supersede", "Supersede: cancel it, unless started, and issue the new one"),
                            ("stack", "Stack: every date gets its own order"),
                        ],
                        default="skip",
                        max_length=10,
                        verbose_name="if the last order is still open",
                    ),
                ),
                (
                    "lead_days",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="If left empty, the plant's lead time.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="days ahead to issue",
                    ),
                ),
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
                ("paused", models.BooleanField(default=False, verbose_name="paused")),
                ("in_force_from", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
            ],
            options={
                "verbose_name": "fixed plan",
                "verbose_name_plural": "fixed plans",
                "ordering": ["group__code", "title", "id"],
            },
        ),
    ]
