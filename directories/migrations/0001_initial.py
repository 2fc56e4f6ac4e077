import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import cmms.records.indexes
import directories.models.base
import directories.parts.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cmms", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FailureGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                (
                    "prevented_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("none", "Nothing (accident or misuse)"),
                        ],
                        help_text="The planned work that removes the cause. Current repair if left empty.",
                        max_length=20,
                        verbose_name="prevented by",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure group",
                "verbose_name_plural": "failure groups",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Group",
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
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "clock",
                    models.CharField(
                        default="calendar",
                        help_text="What ages these units: “calendar”, or a meter's unit such as hours, km or cycles.",
                        max_length=30,
                        verbose_name="clock",
                    ),
                ),
                (
                    "record_ends_on",
                    models.DateField(
                        blank=True,
                        help_text="Only if cards stopped being kept. Time after this day is not counted as running without failure.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="log is complete up to",
                    ),
                ),
                (
                    "record_resumes_on",
                    models.DateField(
                        blank=True,
                        help_text="The day from which cards are kept again. The first new card sets it, if it is empty.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="log resumes on",
                    ),
                ),
            ],
            options={
                "verbose_name": "equipment group",
                "verbose_name_plural": "equipment groups",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Part",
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
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "unit",
                    models.CharField(
                        blank=True,
                        help_text="Such as l or kg. Pieces if left empty.",
                        max_length=20,
                        verbose_name="unit of measure",
                    ),
                ),
                (
                    "unit_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=11,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="unit cost",
                    ),
                ),
                (
                    "minimum_level",
                    models.FloatField(
                        blank=True,
                        help_text="With less than this in stock, the part is on the reorder list.",
                        null=True,
                        validators=[directories.parts.models.countable],
                        verbose_name="minimum level",
                    ),
                ),
                (
                    "order_quantity",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive, directories.parts.models.countable],
                        verbose_name="ordered in lots of",
                    ),
                ),
                ("supplier", models.CharField(blank=True, max_length=200, verbose_name="supplier")),
                (
                    "lead_time_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(3650)],
                        verbose_name="lead time in days",
                    ),
                ),
            ],
            options={
                "verbose_name": "part",
                "verbose_name_plural": "parts",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Person",
            fields=[],
            options={
                "verbose_name": "person",
                "verbose_name_plural": "people",
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("cmms.user", models.Model),
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="FailureType",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                (
                    "prevented_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("none", "Nothing (accident or misuse)"),
                        ],
                        help_text="The planned work that removes the cause. If left empty, that of the failure group.",
                        max_length=20,
                        verbose_name="prevented by",
                    ),
                ),
                (
                    "failure_group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="types",
                        to="directories.failuregroup",
                        verbose_name="failure group",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure type",
                "verbose_name_plural": "failure types",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Equipment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("serial", models.CharField(max_length=100, unique=True, verbose_name="serial")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "released_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="made on",
                    ),
                ),
                (
                    "commissioned_on",
                    models.DateField(
                        blank=True,
                        help_text="The day it first went into service.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="commissioned on",
                    ),
                ),
                (
                    "observed_from",
                    models.DateField(
                        blank=True,
                        help_text="The day from which every failure is on record, if later than commissioning.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="observed from",
                    ),
                ),
                (
                    "retired_on",
                    models.DateField(
                        blank=True,
                        help_text="Work due from this day on is cancelled; the history stays.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="retired on",
                    ),
                ),
                (
                    "criticality",
                    models.CharField(
                        blank=True,
                        help_text="On your own scale, such as A, B, C or high and low.",
                        max_length=30,
                        verbose_name="criticality",
                    ),
                ),
                ("maker", models.CharField(blank=True, max_length=200, verbose_name="maker")),
                ("model", models.CharField(blank=True, max_length=200, verbose_name="model")),
                (
                    "warranty_until",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="warranty until",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="directories.equipment",
                        verbose_name="part of",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="equipment",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "unit",
                "verbose_name_plural": "units",
                "ordering": ["serial"],
            },
        ),
        migrations.CreateModel(
            name="Element",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="elements",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "element",
                "verbose_name_plural": "elements",
                "ordering": ["group__code", "code"],
            },
        ),
        migrations.CreateModel(
            name="Cost",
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
                (
                    "strategy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("age", "By age: a failure also renews it"),
                            ("minimal", "Minimal repair: a failure is only patched"),
                            ("readiness", "Readiness: least downtime, not least cost"),
                            ("block", "Block: on fixed dates, whatever failed between"),
                            ("imperfect", "Imperfect repair: a failure is partly made good"),
                        ],
                        help_text="If left empty: by age for an element, minimal repair for a whole unit.",
                        max_length=20,
                        verbose_name="strategy",
                    ),
                ),
                (
                    "planned_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If left empty, the average on the cards.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of planned work",
                    ),
                ),
                (
                    "failure_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Lost production included.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "planned_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="hours down for planned work",
                    ),
                ),
                (
                    "failure_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="hours down after a failure",
                    ),
                ),
                (
                    "current_interval",
                    models.FloatField(
                        blank=True,
                        help_text="Today's practice, from which the schedule moves in steps.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="current interval",
                    ),
                ),
                (
                    "min_interval",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="statutory minimum",
                    ),
                ),
                (
                    "max_interval",
                    models.FloatField(
                        blank=True,
                        help_text="Holds even where running to failure is cheaper.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="statutory maximum",
                    ),
                ),
                (
                    "first_life",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("unknown", "Unknown until the first renewal on record"),
                            ("commissioning", "From commissioning: nothing was renewed before the log began"),
                        ],
                        max_length=20,
                        verbose_name="age when the log began",
                    ),
                ),
                (
                    "mission_time",
                    models.FloatField(
                        blank=True,
                        help_text="For readiness: how long it must last once called on.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="mission time",
                    ),
                ),
                (
                    "max_failure_probability",
                    models.FloatField(
                        blank=True,
                        help_text="For safety-critical items: 0.05 allows 5%, whatever it costs.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.99),
                        ],
                        verbose_name="highest chance of failure per interval",
                    ),
                ),
                (
                    "prior_mean_life",
                    models.FloatField(
                        blank=True,
                        help_text="How long it lasts on average if left alone. It fades as failures are recorded.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="expected life",
                    ),
                ),
                (
                    "prior_life_unit",
                    models.CharField(
                        blank=True,
                        choices=[("years", "years"), ("months", "months"), ("days", "days")],
                        help_text="If left empty: days, or the group's meter unit.",
                        max_length=20,
                        verbose_name="counted in",
                    ),
                ),
                (
                    "prior_wear_out",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("early", "Fails mostly when new"),
                            ("none", "Fails at random"),
                            ("mild", "Wears out slowly"),
                            ("clear", "Wears out"),
                            ("sharp", "Wears out at a predictable age"),
                        ],
                        max_length=20,
                        verbose_name="how it fails",
                    ),
                ),
                (
                    "prior_sureness",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("guess", "A rough guess"),
                            ("fairly_sure", "Fairly sure"),
                            ("sure", "Sure"),
                        ],
                        max_length=20,
                        verbose_name="how sure you are",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("weibull", "Weibull"),
                            ("exponential", "Exponential"),
                            ("lognormal", "Lognormal"),
                            ("gamma", "Gamma"),
                            ("normal", "Normal"),
                            ("frechet", "Fréchet"),
                        ],
                        help_text="If left empty: Weibull, unless the log clearly shows another.",
                        max_length=20,
                        verbose_name="law of life",
                    ),
                ),
                (
                    "correction",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Published coefficients"),
                            ("refitted", "Refitted coefficients"),
                        ],
                        help_text="Of the constant failure rate, not of the interval. If left empty, the plain rate is used.",
                        max_length=20,
                        verbose_name="small-sample correction",
                    ),
                ),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="costs",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="costs",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "repair cost",
                "verbose_name_plural": "repair costs",
                "ordering": ["group__code", "element__code", "work"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCost",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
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
                (
                    "strategy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("age", "By age: a failure also renews it"),
                            ("minimal", "Minimal repair: a failure is only patched"),
                            ("readiness", "Readiness: least downtime, not least cost"),
                            ("block", "Block: on fixed dates, whatever failed between"),
                            ("imperfect", "Imperfect repair: a failure is partly made good"),
                        ],
                        help_text="If left empty: by age for an element, minimal repair for a whole unit.",
                        max_length=20,
                        verbose_name="strategy",
                    ),
                ),
                (
                    "planned_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If left empty, the average on the cards.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of planned work",
                    ),
                ),
                (
                    "failure_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Lost production included.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "planned_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="hours down for planned work",
                    ),
                ),
                (
                    "failure_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="hours down after a failure",
                    ),
                ),
                (
                    "current_interval",
                    models.FloatField(
                        blank=True,
                        help_text="Today's practice, from which the schedule moves in steps.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="current interval",
                    ),
                ),
                (
                    "min_interval",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="statutory minimum",
                    ),
                ),
                (
                    "max_interval",
                    models.FloatField(
                        blank=True,
                        help_text="Holds even where running to failure is cheaper.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="statutory maximum",
                    ),
                ),
                (
                    "first_life",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("unknown", "Unknown until the first renewal on record"),
                            ("commissioning", "From commissioning: nothing was renewed before the log began"),
                        ],
                        max_length=20,
                        verbose_name="age when the log began",
                    ),
                ),
                (
                    "mission_time",
                    models.FloatField(
                        blank=True,
                        help_text="For readiness: how long it must last once called on.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="mission time",
                    ),
                ),
                (
                    "max_failure_probability",
                    models.FloatField(
                        blank=True,
                        help_text="For safety-critical items: 0.05 allows 5%, whatever it costs.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.99),
                        ],
                        verbose_name="highest chance of failure per interval",
                    ),
                ),
                (
                    "prior_mean_life",
                    models.FloatField(
                        blank=True,
                        help_text="How long it lasts on average if left alone. It fades as failures are recorded.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="expected life",
                    ),
                ),
                (
                    "prior_life_unit",
                    models.CharField(
                        blank=True,
                        choices=[("years", "years"), ("months", "months"), ("days", "days")],
                        help_text="If left empty: days, or the group's meter unit.",
                        max_length=20,
                        verbose_name="counted in",
                    ),
                ),
                (
                    "prior_wear_out",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("early", "Fails mostly when new"),
                            ("none", "Fails at random"),
                            ("mild", "Wears out slowly"),
                            ("clear", "Wears out"),
                            ("sharp", "Wears out at a predictable age"),
                        ],
                        max_length=20,
                        verbose_name="how it fails",
                    ),
                ),
                (
                    "prior_sureness",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("guess", "A rough guess"),
                            ("fairly_sure", "Fairly sure"),
                            ("sure", "Sure"),
                        ],
                        max_length=20,
                        verbose_name="how sure you are",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("weibull", "Weibull"),
                            ("exponential", "Exponential"),
                            ("lognormal", "Lognormal"),
                            ("gamma", "Gamma"),
                            ("normal", "Normal"),
                            ("frechet", "Fréchet"),
                        ],
                        help_text="If left empty: Weibull, unless the log clearly shows another.",
                        max_length=20,
                        verbose_name="law of life",
                    ),
                ),
                (
                    "correction",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Published coefficients"),
                            ("refitted", "Refitted coefficients"),
                        ],
                        help_text="Of the constant failure rate, not of the interval. If left empty, the plain rate is used.",
                        max_length=20,
                        verbose_name="small-sample correction",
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
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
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
                "verbose_name": "historical repair cost",
                "verbose_name_plural": "historical repair costs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalElement",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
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
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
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
                "verbose_name": "historical element",
                "verbose_name_plural": "historical elements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFailureGroup",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                (
                    "prevented_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("none", "Nothing (accident or misuse)"),
                        ],
                        help_text="The planned work that removes the cause. Current repair if left empty.",
                        max_length=20,
                        verbose_name="prevented by",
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
                "verbose_name": "historical failure group",
                "verbose_name_plural": "historical failure groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFailureType",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                (
                    "prevented_by",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("maintenance", "Maintenance"),
                            ("repair", "Current repair"),
                            ("overhaul", "Overhaul"),
                            ("none", "Nothing (accident or misuse)"),
                        ],
                        help_text="The planned work that removes the cause. If left empty, that of the failure group.",
                        max_length=20,
                        verbose_name="prevented by",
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
                    "failure_group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.failuregroup",
                        verbose_name="failure group",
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
                "verbose_name": "historical failure type",
                "verbose_name_plural": "historical failure types",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalGroup",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(db_index=True, max_length=100, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "clock",
                    models.CharField(
                        default="calendar",
                        help_text="What ages these units: “calendar”, or a meter's unit such as hours, km or cycles.",
                        max_length=30,
                        verbose_name="clock",
                    ),
                ),
                (
                    "record_ends_on",
                    models.DateField(
                        blank=True,
                        help_text="Only if cards stopped being kept. Time after this day is not counted as running without failure.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="log is complete up to",
                    ),
                ),
                (
                    "record_resumes_on",
                    models.DateField(
                        blank=True,
                        help_text="The day from which cards are kept again. The first new card sets it, if it is empty.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="log resumes on",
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
                "verbose_name": "historical equipment group",
                "verbose_name_plural": "historical equipment groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPart",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(db_index=True, max_length=100, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "unit",
                    models.CharField(
                        blank=True,
                        help_text="Such as l or kg. Pieces if left empty.",
                        max_length=20,
                        verbose_name="unit of measure",
                    ),
                ),
                (
                    "unit_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=11,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="unit cost",
                    ),
                ),
                (
                    "minimum_level",
                    models.FloatField(
                        blank=True,
                        help_text="With less than this in stock, the part is on the reorder list.",
                        null=True,
                        validators=[directories.parts.models.countable],
                        verbose_name="minimum level",
                    ),
                ),
                (
                    "order_quantity",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.positive, directories.parts.models.countable],
                        verbose_name="ordered in lots of",
                    ),
                ),
                ("supplier", models.CharField(blank=True, max_length=200, verbose_name="supplier")),
                (
                    "lead_time_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(3650)],
                        verbose_name="lead time in days",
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
                "verbose_name": "historical part",
                "verbose_name_plural": "historical parts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPerson",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "username",
                    models.CharField(
                        db_index=True,
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("requester", "Requester"),
                            ("technician", "Technician"),
                            ("planner", "Planner"),
                            ("manager", "Manager"),
                            ("viewer", "Viewer"),
                            ("admin", "Admin"),
                        ],
                        default="viewer",
                        max_length=20,
                        verbose_name="role",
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
                "verbose_name": "historical person",
                "verbose_name_plural": "historical people",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUnitFeed",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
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
                    "fed",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="It stops whenever the feeder does. A unit with two feeders needs both.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.equipment",
                        verbose_name="fed unit",
                    ),
                ),
                (
                    "feeder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.equipment",
                        verbose_name="feeder",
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
                "verbose_name": "historical feed",
                "verbose_name_plural": "historical feeds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Location",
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
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[("site", "Site"), ("shop", "Shop"), ("line", "Line")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="directories.location",
                        verbose_name="part of",
                    ),
                ),
                (
                    "people",
                    models.ManyToManyField(blank=True, related_name="locations", to=settings.AUTH_USER_MODEL),
                ),
            ],
            options={
                "verbose_name": "location",
                "verbose_name_plural": "locations",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLocation",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(db_index=True, max_length=100, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[("site", "Site"), ("shop", "Shop"), ("line", "Line")],
                        max_length=10,
                        verbose_name="kind",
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
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.location",
                        verbose_name="part of",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical location",
                "verbose_name_plural": "historical locations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEquipment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("serial", models.CharField(db_index=True, max_length=100, verbose_name="serial")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "released_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="made on",
                    ),
                ),
                (
                    "commissioned_on",
                    models.DateField(
                        blank=True,
                        help_text="The day it first went into service.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="commissioned on",
                    ),
                ),
                (
                    "observed_from",
                    models.DateField(
                        blank=True,
                        help_text="The day from which every failure is on record, if later than commissioning.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="observed from",
                    ),
                ),
                (
                    "retired_on",
                    models.DateField(
                        blank=True,
                        help_text="Work due from this day on is cancelled; the history stays.",
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="retired on",
                    ),
                ),
                (
                    "criticality",
                    models.CharField(
                        blank=True,
                        help_text="On your own scale, such as A, B, C or high and low.",
                        max_length=30,
                        verbose_name="criticality",
                    ),
                ),
                ("maker", models.CharField(blank=True, max_length=200, verbose_name="maker")),
                ("model", models.CharField(blank=True, max_length=200, verbose_name="model")),
                (
                    "warranty_until",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[directories.models.base.plausible_year],
                        verbose_name="warranty until",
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
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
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
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.equipment",
                        verbose_name="part of",
                    ),
                ),
                (
                    "location",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical unit",
                "verbose_name_plural": "historical units",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="equipment",
            name="location",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="equipment",
                to="directories.location",
                verbose_name="location",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalElementPart",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "quantity",
                    models.FloatField(
                        default=1,
                        validators=[directories.models.base.positive, directories.parts.models.countable],
                        verbose_name="quantity per job",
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
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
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
                (
                    "part",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.part",
                        verbose_name="part",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical part of an element",
                "verbose_name_plural": "historical parts per element",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ElementPart",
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
                    "quantity",
                    models.FloatField(
                        default=1,
                        validators=[directories.models.base.positive, directories.parts.models.countable],
                        verbose_name="quantity per job",
                    ),
                ),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parts",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parts",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "part",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="directories.part",
                        verbose_name="part",
                    ),
                ),
            ],
            options={
                "verbose_name": "part of an element",
                "verbose_name_plural": "parts per element",
                "ordering": ["group__code", "element__code", "part__code"],
            },
        ),
        migrations.CreateModel(
            name="UnitFeed",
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
                    "fed",
                    models.ForeignKey(
                        help_text="It stops whenever the feeder does. A unit with two feeders needs both.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fed_by",
                        to="directories.equipment",
                        verbose_name="fed unit",
                    ),
                ),
                (
                    "feeder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="feeds",
                        to="directories.equipment",
                        verbose_name="feeder",
                    ),
                ),
            ],
            options={
                "verbose_name": "feed",
                "verbose_name_plural": "feeds",
                "ordering": ["feeder__serial", "fed__serial"],
            },
        ),
        migrations.AddConstraint(
            model_name="element",
            constraint=models.UniqueConstraint(fields=("group", "code"), name="one_element_per_code"),
        ),
        migrations.AddConstraint(
            model_name="cost",
            constraint=models.UniqueConstraint(
                fields=("group", "element", "work"), name="one_cost_per_element"
            ),
        ),
        migrations.AddConstraint(
            model_name="cost",
            constraint=models.UniqueConstraint(
                condition=models.Q(("element", None)),
                fields=("group", "work"),
                name="one_cost_per_whole_unit",
            ),
        ),
        migrations.AddIndex(
            model_name="equipment",
            index=models.Index(django.db.models.functions.text.Upper("serial"), name="unit_by_serial"),
        ),
        migrations.AddIndex(
            model_name="equipment",
            index=cmms.records.indexes.TextIndex(
                fields=["serial", "name", "maker", "model"], name="unit_text"
            ),
        ),
        migrations.AddConstraint(
            model_name="elementpart",
            constraint=models.UniqueConstraint(
                fields=("group", "element", "part"), name="part_once_per_element"
            ),
        ),
        migrations.AddConstraint(
            model_name="elementpart",
            constraint=models.UniqueConstraint(
                condition=models.Q(("element", None)),
                fields=("group", "part"),
                name="part_once_per_whole_unit",
            ),
        ),
        migrations.AddConstraint(
            model_name="unitfeed",
            constraint=models.UniqueConstraint(fields=("feeder", "fed"), name="one_feed_per_pair"),
        ),
    ]
