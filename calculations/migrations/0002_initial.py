import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calculations.health.models
import calculations.risk.models
import directories.models.base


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
                ("has_readings", models.BooleanField(default=False)),
                ("units_unread", models.PositiveIntegerField(default=0)),
                ("units_failed_unread", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="IssuingPolicy",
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
                    "enabled",
                    models.BooleanField(default=True, verbose_name="issue work orders automatically"),
                ),
                (
                    "lead_days",
                    models.PositiveIntegerField(
                        default=7,
                        help_text="A fixed plan may have its own. Once work is issued, no refit moves its date.",
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="days ahead",
                    ),
                ),
                (
                    "most_at_once",
                    models.PositiveIntegerField(
                        default=30,
                        help_text="Orders at once, as after an import. Fixed plans are not counted.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="ask before issuing more than",
                    ),
                ),
            ],
            options={
                "verbose_name": "issuing policy",
            },
        ),
        migrations.CreateModel(
            name="IssuingRun",
            fields=[
                (
                    "group",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="directories.group",
                    ),
                ),
                ("day", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="LevellingRun",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("leased_until", models.DateTimeField(null=True)),
                ("refits", models.JSONField(default=dict)),
                ("problem_digest", models.CharField(blank=True, max_length=64)),
                ("levelled_at", models.DateTimeField(null=True)),
                ("gap", models.FloatField(null=True)),
                ("stops_on", models.DateField(null=True)),
                ("failed", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Mission",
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
                    "usage_per_day",
                    models.FloatField(
                        blank=True,
                        help_text="For units on a meter, in its unit. If left empty, each unit's recent usage.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MaxValueValidator(1000000000.0),
                        ],
                        verbose_name="usage a day",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "starts_on",
                    models.DateField(
                        validators=[directories.models.base.plausible_year], verbose_name="starts on"
                    ),
                ),
                (
                    "days",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3650),
                        ],
                        verbose_name="length in days",
                    ),
                ),
                (
                    "risk",
                    models.FloatField(
                        help_text="The chance that more units fail in a mission than there are spares: 0.05 allows 5%.",
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.99),
                        ],
                        verbose_name="acceptable risk",
                    ),
                ),
                (
                    "order",
                    models.CharField(
                        choices=[
                            ("risk", "By risk removed for the money"),
                            ("quantile", "By shortest residual life"),
                        ],
                        default="risk",
                        max_length=10,
                        verbose_name="choose replacements",
                    ),
                ),
                (
                    "lead_days",
                    models.PositiveIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days before the start",
                    ),
                ),
                (
                    "every",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leave it empty for a single mission.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="repeats every",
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
            ],
            options={
                "verbose_name": "mission",
                "verbose_name_plural": "missions",
                "ordering": ["name", "id"],
            },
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
        migrations.CreateModel(
            name="RiskPolicy",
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
                    "consequence",
                    models.CharField(
                        choices=[("cost", "Cost of a failure"), ("hours", "Hours down after a failure")],
                        default="cost",
                        max_length=10,
                        verbose_name="consequence",
                    ),
                ),
                (
                    "frequency_edges",
                    models.JSONField(
                        default=calculations.risk.models.default_frequencies,
                        verbose_name="edges of frequency",
                    ),
                ),
                (
                    "consequence_edges",
                    models.JSONField(
                        default=calculations.risk.models.default_consequences,
                        verbose_name="edges of consequence",
                    ),
                ),
                (
                    "limits",
                    models.JSONField(
                        default=calculations.risk.models.default_limits, verbose_name="limits of the bands"
                    ),
                ),
                ("bands", models.JSONField(blank=True, default=list, verbose_name="bands, cell by cell")),
            ],
            options={
                "verbose_name": "risk matrix",
            },
        ),
        migrations.CreateModel(
            name="Simulation",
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
                    "usage_per_day",
                    models.FloatField(
                        blank=True,
                        help_text="For units on a meter, in its unit. If left empty, each unit's recent usage.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MaxValueValidator(1000000000.0),
                        ],
                        verbose_name="usage a day",
                    ),
                ),
                (
                    "days",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3650),
                        ],
                        verbose_name="days in a mission",
                    ),
                ),
                (
                    "missions",
                    models.PositiveIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="missions in a row",
                    ),
                ),
                (
                    "policy",
                    models.CharField(
                        choices=[
                            ("risk", "Replace by risk removed for the money"),
                            ("quantile", "Replace by shortest residual life"),
                            ("none", "Run to failure"),
                        ],
                        default="risk",
                        max_length=10,
                        verbose_name="policy",
                    ),
                ),
                (
                    "risk",
                    models.FloatField(
                        blank=True,
                        help_text="The chance that more units fail in a mission than there are spares: 0.05 allows 5%.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.99),
                        ],
                        verbose_name="acceptable risk",
                    ),
                ),
                (
                    "repair_days",
                    models.FloatField(
                        default=1.0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days out after a failure",
                    ),
                ),
                (
                    "runs",
                    models.PositiveIntegerField(
                        default=200,
                        help_text="Four times as many runs halve the error bars.",
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="runs",
                    ),
                ),
                (
                    "seed",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(2147483647),
                        ],
                        verbose_name="random seed",
                    ),
                ),
            ],
            options={
                "verbose_name": "simulation",
                "verbose_name_plural": "simulations",
                "ordering": ["-id"],
            },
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
                ("plain_failure_rate", models.FloatField(null=True, verbose_name="plain failure rate")),
                ("failure_rate", models.FloatField(null=True, verbose_name="failure rate")),
                ("correction_range", models.CharField(blank=True, max_length=20)),
                (
                    "law",
                    models.CharField(
                        choices=[
                            ("weibull", "Weibull"),
                            ("exponential", "Exponential"),
                            ("lognormal", "Lognormal"),
                            ("gamma", "Gamma"),
                            ("normal", "Normal"),
                            ("frechet", "Fréchet"),
                        ],
                        default="weibull",
                        max_length=20,
                        verbose_name="law of life",
                    ),
                ),
                (
                    "law_source",
                    models.CharField(
                        choices=[
                            ("default", "the default"),
                            ("chosen", "clearly better than Weibull on this log"),
                            ("pinned", "pinned on the repair cost"),
                        ],
                        default="default",
                        max_length=20,
                    ),
                ),
                (
                    "trend",
                    models.CharField(
                        blank=True,
                        choices=[("worsening", "Getting worse"), ("improving", "Getting better")],
                        max_length=20,
                        verbose_name="trend",
                    ),
                ),
                ("worse_units", models.JSONField(default=dict)),
                ("repair_verdict", models.CharField(blank=True, max_length=20)),
                ("repair_model", models.CharField(blank=True, max_length=20)),
                ("restoration", models.FloatField(null=True)),
                ("restoration_low", models.FloatField(null=True)),
                ("restoration_high", models.FloatField(null=True)),
                ("unit_waits", models.JSONField(default=dict)),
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
                ("basis", models.CharField(blank=True, max_length=20)),
                ("confidence", models.CharField(max_length=20, verbose_name="confidence")),
                ("interval", models.FloatField(null=True, verbose_name="recommended interval")),
                ("applied_interval", models.FloatField(null=True, verbose_name="interval in the schedule")),
                ("limit", models.CharField(blank=True, max_length=20)),
                ("current_interval", models.FloatField(null=True, verbose_name="current interval")),
                ("cost_rate", models.FloatField(null=True)),
                ("saving_per_year", models.FloatField(null=True, verbose_name="saving a year")),
                ("saving_low", models.FloatField(null=True)),
                ("saving_high", models.FloatField(null=True)),
                ("failure_probability", models.FloatField(null=True)),
                ("failure_probability_at_current", models.FloatField(null=True)),
                ("stored_advice", models.JSONField()),
                ("proposed_interval", models.FloatField(null=True, verbose_name="proposed interval")),
                ("proposed_limit", models.CharField(blank=True, max_length=20)),
                (
                    "control",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("waiting", "Waits for approval"),
                            ("declined", "Declined"),
                            ("overridden", "Overridden"),
                        ],
                        max_length=20,
                        verbose_name="held by a person",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=400, verbose_name="note")),
                ("verdict_id", models.BigIntegerField(null=True)),
                (
                    "nested_interval",
                    models.FloatField(null=True, verbose_name="interval in the repair cycle"),
                ),
                ("nesting_price", models.FloatField(null=True)),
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
            name="System",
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
                    "units",
                    models.TextField(
                        help_text="Serials, one to a line, with the spares last.", verbose_name="units"
                    ),
                ),
                (
                    "needed",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="The rest are spares. If left empty, all are needed.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="units needed",
                    ),
                ),
                (
                    "reserve",
                    models.CharField(
                        choices=[
                            ("hot", "Hot: they run, and wear, beside the others"),
                            ("cold", "Cold: they wait unused until one fails"),
                        ],
                        default="hot",
                        max_length=10,
                        verbose_name="spares",
                    ),
                ),
            ],
            options={
                "verbose_name": "system",
                "verbose_name_plural": "systems",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="WorkingWeek",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("monday", models.BooleanField(default=True, verbose_name="Monday")),
                ("tuesday", models.BooleanField(default=True, verbose_name="Tuesday")),
                ("wednesday", models.BooleanField(default=True, verbose_name="Wednesday")),
                ("thursday", models.BooleanField(default=True, verbose_name="Thursday")),
                ("friday", models.BooleanField(default=True, verbose_name="Friday")),
                ("saturday", models.BooleanField(default=True, verbose_name="Saturday")),
                ("sunday", models.BooleanField(default=True, verbose_name="Sunday")),
            ],
            options={
                "verbose_name": "working week",
            },
        ),
        migrations.AddField(
            model_name="addedloss",
            name="cost",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="added_loss", to="directories.cost"
            ),
        ),
        migrations.AddField(
            model_name="approvedplan",
            name="approved_by",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="approved by",
            ),
        ),
        migrations.AddField(
            model_name="approvedplan",
            name="location",
            field=models.ForeignKey(
                blank=True,
                help_text="If left empty, the whole plant.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.location",
                verbose_name="location",
            ),
        ),
        migrations.AddField(
            model_name="audit",
            name="location",
            field=models.ForeignKey(
                blank=True,
                help_text="If left empty, the whole plant.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.location",
                verbose_name="location",
            ),
        ),
        migrations.AddField(
            model_name="auditaction",
            name="audit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="actions",
                to="calculations.audit",
                verbose_name="audit",
            ),
        ),
        migrations.AddField(
            model_name="auditaction",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="budget",
            name="group",
            field=models.ForeignKey(
                blank=True,
                help_text="If left empty, every group.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.group",
                verbose_name="group",
            ),
        ),
        migrations.AddField(
            model_name="budget",
            name="location",
            field=models.ForeignKey(
                blank=True,
                help_text="If left empty, the whole plant.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.location",
                verbose_name="location",
            ),
        ),
        migrations.AddField(
            model_name="crewtask",
            name="crew",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="tasks",
                to="calculations.crew",
                verbose_name="crew",
            ),
        ),
        migrations.AddField(
            model_name="crewtask",
            name="element",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.element",
                verbose_name="element",
            ),
        ),
        migrations.AddField(
            model_name="crewtask",
            name="group",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.group",
                verbose_name="group",
            ),
        ),
        migrations.AddField(
            model_name="dismissal",
            name="person",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="feedkey",
            name="person",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="fixedplan",
            name="element",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="directories.element",
                verbose_name="element",
            ),
        ),
        migrations.AddField(
            model_name="fixedplan",
            name="equipment",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="fixed_plans",
                to="directories.equipment",
                verbose_name="unit",
            ),
        ),
        migrations.AddField(
            model_name="fixedplan",
            name="group",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="fixed_plans",
                to="directories.group",
                verbose_name="group",
            ),
        ),
        migrations.AddField(
            model_name="fixedplan",
            name="template",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="repaircards.jobtemplate",
                verbose_name="job template",
            ),
        ),
        migrations.CreateModel(
            name="GroupRules",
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
                    "setup_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Paid once however many jobs share the stop, on top of their own costs.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="set-up cost of a stop",
                    ),
                ),
                (
                    "downtime_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Prices the moving of work whose strategy is readiness.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of an hour down",
                    ),
                ),
                (
                    "overhauls_need_shutdown",
                    models.BooleanField(default=False, verbose_name="overhauls need a shutdown"),
                ),
                (
                    "nest_cycles",
                    models.BooleanField(
                        default=False,
                        help_text="Each interval becomes a whole multiple of the next shorter one, at a price.",
                        verbose_name="nest the intervals",
                    ),
                ),
                (
                    "needs_approval",
                    models.BooleanField(
                        default=False,
                        help_text="Statutory limits and risk caps never wait.",
                        verbose_name="changes wait for approval",
                    ),
                ),
                (
                    "group",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rules",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "group rule",
                "verbose_name_plural": "group rules",
                "ordering": ["group__code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalApprovedPlan",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(
                        db_index=True, help_text="Such as 2027/1.", max_length=50, verbose_name="number"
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
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="approved by",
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
                    "location",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If left empty, the whole plant.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical approved plan",
                "verbose_name_plural": "historical approved plans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAudit",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "held_on",
                    models.DateField(
                        validators=[directories.models.base.plausible_year], verbose_name="held on"
                    ),
                ),
                ("auditors", models.CharField(blank=True, max_length=200, verbose_name="auditors")),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
                ("scores", models.JSONField(blank=True, default=dict, verbose_name="scores")),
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
                    "location",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If left empty, the whole plant.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical audit",
                "verbose_name_plural": "historical audits",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAuditAction",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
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
                    "audit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.audit",
                        verbose_name="audit",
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
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical audit action",
                "verbose_name_plural": "historical audit actions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBudget",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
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
                        help_text="If left empty, every group.",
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
                    "location",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If left empty, the whole plant.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical budget",
                "verbose_name_plural": "historical budgets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCrew",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(db_index=True, max_length=100, verbose_name="code")),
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
                "verbose_name": "historical crew",
                "verbose_name_plural": "historical crews",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCrewTask",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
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
                    "crew",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.crew",
                        verbose_name="crew",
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
                "verbose_name": "historical crew task",
                "verbose_name_plural": "historical crew tasks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFixedPlan",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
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
                    "template",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="repaircards.jobtemplate",
                        verbose_name="job template",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical fixed plan",
                "verbose_name_plural": "historical fixed plans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalGroupRules",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "setup_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Paid once however many jobs share the stop, on top of their own costs.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="set-up cost of a stop",
                    ),
                ),
                (
                    "downtime_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Prices the moving of work whose strategy is readiness.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of an hour down",
                    ),
                ),
                (
                    "overhauls_need_shutdown",
                    models.BooleanField(default=False, verbose_name="overhauls need a shutdown"),
                ),
                (
                    "nest_cycles",
                    models.BooleanField(
                        default=False,
                        help_text="Each interval becomes a whole multiple of the next shorter one, at a price.",
                        verbose_name="nest the intervals",
                    ),
                ),
                (
                    "needs_approval",
                    models.BooleanField(
                        default=False,
                        help_text="Statutory limits and risk caps never wait.",
                        verbose_name="changes wait for approval",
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
            ],
            options={
                "verbose_name": "historical group rule",
                "verbose_name_plural": "historical group rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInspectionAnswers",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("shows_itself", models.BooleanField(default=False, verbose_name="failure shows itself")),
                ("stands_by", models.BooleanField(default=False, verbose_name="unit stands by")),
                (
                    "loss_per_day",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="On standby: the chance of being needed that day, times the loss if it does not start.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="loss a day while faulty",
                    ),
                ),
                (
                    "repair_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If left empty, that of the element's planned work or cards.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of renewing it",
                    ),
                ),
                (
                    "ownership_per_day",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="For the standby policies. If left empty, the loss a day stands in.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of owning it a day",
                    ),
                ),
                (
                    "detection",
                    models.FloatField(
                        blank=True,
                        help_text="0.9 is nine times in ten. If left empty, always.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(0.05),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="chance that a check finds a fault",
                    ),
                ),
                (
                    "test_damage",
                    models.FloatField(
                        blank=True,
                        help_text="0.01 is one test in a hundred. If left empty, never.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(0.5),
                        ],
                        verbose_name="chance that a test breaks it",
                    ),
                ),
                (
                    "damage_detection",
                    models.FloatField(
                        blank=True,
                        help_text="If left empty, always.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="chance that such harm is seen at once",
                    ),
                ),
                (
                    "life",
                    models.CharField(
                        choices=[
                            ("log", "Learn it from the log"),
                            ("random", "It fails at random: learn only the rate"),
                            ("unknown", "Nothing: plan for the worst case"),
                        ],
                        default="log",
                        help_text="An expected life on the repair cost counts too.",
                        max_length=10,
                        verbose_name="what is known of its life",
                    ),
                ),
                (
                    "horizon",
                    models.FloatField(
                        blank=True,
                        help_text="For the worst case: how long it must serve, in days or meter units.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="planning horizon",
                    ),
                ),
                (
                    "shock_rate",
                    models.FloatField(
                        blank=True,
                        help_text="Surges, impacts or starts, per day or per meter unit.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="shock rate",
                    ),
                ),
                (
                    "damage_shape",
                    models.FloatField(
                        blank=True,
                        help_text="The gamma shape of their damage: 1 varies widely, 10 is much alike.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="evenness of the shocks",
                    ),
                ),
                (
                    "policy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("current", "Today's practice"),
                            ("cheapest_period", "Cheapest period"),
                            ("periodic", "Periodic"),
                            ("sequential", "Sequential"),
                            ("constant_risk", "Constant risk"),
                            ("minimax", "Minimax"),
                            ("standby_replacement", "Standby replacement"),
                            ("standby_bayesian", "Standby replacement, Bayesian"),
                            ("standby_test", "Standby test"),
                            ("standby_readiness", "Standby readiness"),
                            ("shock", "Shock model"),
                        ],
                        help_text="If left empty, the cheapest way of checking, reached in steps.",
                        max_length=20,
                        verbose_name="policy",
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
                    "cost",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.cost",
                        verbose_name="repair cost",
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
                "verbose_name": "historical inspection answers",
                "verbose_name_plural": "historical inspection answers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIssuingPolicy",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "enabled",
                    models.BooleanField(default=True, verbose_name="issue work orders automatically"),
                ),
                (
                    "lead_days",
                    models.PositiveIntegerField(
                        default=7,
                        help_text="A fixed plan may have its own. Once work is issued, no refit moves its date.",
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="days ahead",
                    ),
                ),
                (
                    "most_at_once",
                    models.PositiveIntegerField(
                        default=30,
                        help_text="Orders at once, as after an import. Fixed plans are not counted.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="ask before issuing more than",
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
                "verbose_name": "historical issuing policy",
                "verbose_name_plural": "historical issuing policys",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalKeywordRule",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                (
                    "words",
                    models.CharField(
                        help_text="Alternatives, separated by commas; * stands for any letters: tooth, teeth, hyd* hose*",
                        max_length=1000,
                        validators=[calculations.health.models.has_a_word],
                        verbose_name="words",
                    ),
                ),
                (
                    "unless",
                    models.CharField(
                        blank=True,
                        help_text="Written in the same way.",
                        max_length=1000,
                        verbose_name="unless it says",
                    ),
                ),
                (
                    "element",
                    models.CharField(
                        blank=True,
                        help_text="Its code or name. It need not exist yet.",
                        max_length=100,
                        verbose_name="element",
                    ),
                ),
                (
                    "rank",
                    models.PositiveSmallIntegerField(
                        default=100,
                        help_text="Where rules disagree, the lowest rank wins, then the oldest.",
                        verbose_name="rank",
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
                    "group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Every group, if left empty.",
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
                "verbose_name": "historical keyword rule",
                "verbose_name_plural": "historical keyword rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalNorm",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "indicator",
                    models.CharField(
                        choices=[
                            ("mtbf_hours", "MTBF, at least (hours)"),
                            ("mtbf_usage", "Work between failures, at least (on the group's meter)"),
                            ("mttr_hours", "MTTR, at most (hours)"),
                            ("availability", "Availability, at least (%)"),
                            ("reactive_share", "Reactive share, at most (%)"),
                            ("compliance", "Schedule compliance, at least (%)"),
                            ("backlog", "Backlog, at most (orders)"),
                            ("cost_per_year", "Cost of a unit a year, at most"),
                            ("cost_per_usage", "Cost per unit of work, at most"),
                        ],
                        max_length=20,
                        verbose_name="indicator",
                    ),
                ),
                (
                    "target",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000000.0),
                        ],
                        verbose_name="target",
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
                        help_text="If left empty, every group.",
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
                    "location",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="If left empty, the whole plant.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical norm",
                "verbose_name_plural": "historical norms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOverride",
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
                    "interval",
                    models.FloatField(
                        help_text="On the group's clock. Limits and risk caps still hold.",
                        validators=[directories.models.base.positive],
                        verbose_name="interval",
                    ),
                ),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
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
                "verbose_name": "historical override",
                "verbose_name_plural": "historical overrides",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReplacementPrice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "price",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="Installed.",
                        max_digits=15,
                        validators=[directories.models.base.positive],
                        verbose_name="price of a new unit",
                    ),
                ),
                (
                    "overhaul_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If left empty, that of the group's overhaul work together.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of an overhaul",
                    ),
                ),
                (
                    "resale_value",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="What a used unit fetches.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="resale or scrap value",
                    ),
                ),
                (
                    "running_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Of a new unit: energy and the like, but no repairs.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="running cost a year",
                    ),
                ),
                (
                    "running_growth",
                    models.FloatField(
                        default=0,
                        help_text="With the unit's age. An overhaul does not undo it.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="its growth a year, %",
                    ),
                ),
                (
                    "discount_rate",
                    models.FloatField(
                        default=8,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="discount rate, %",
                    ),
                ),
                (
                    "acceptable_chance",
                    models.FloatField(
                        default=10,
                        help_text="Of the failures that only an overhaul prevents.",
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(99),
                        ],
                        verbose_name="acceptable chance of failure a year, %",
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
            ],
            options={
                "verbose_name": "historical replacement price",
                "verbose_name_plural": "historical replacement prices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRiskPolicy",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "consequence",
                    models.CharField(
                        choices=[("cost", "Cost of a failure"), ("hours", "Hours down after a failure")],
                        default="cost",
                        max_length=10,
                        verbose_name="consequence",
                    ),
                ),
                (
                    "frequency_edges",
                    models.JSONField(
                        default=calculations.risk.models.default_frequencies,
                        verbose_name="edges of frequency",
                    ),
                ),
                (
                    "consequence_edges",
                    models.JSONField(
                        default=calculations.risk.models.default_consequences,
                        verbose_name="edges of consequence",
                    ),
                ),
                (
                    "limits",
                    models.JSONField(
                        default=calculations.risk.models.default_limits, verbose_name="limits of the bands"
                    ),
                ),
                ("bands", models.JSONField(blank=True, default=list, verbose_name="bands, cell by cell")),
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
                "verbose_name": "historical risk matrix",
                "verbose_name_plural": "historical risk matrixs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSystem",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                (
                    "units",
                    models.TextField(
                        help_text="Serials, one to a line, with the spares last.", verbose_name="units"
                    ),
                ),
                (
                    "needed",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="The rest are spares. If left empty, all are needed.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="units needed",
                    ),
                ),
                (
                    "reserve",
                    models.CharField(
                        choices=[
                            ("hot", "Hot: they run, and wear, beside the others"),
                            ("cold", "Cold: they wait unused until one fails"),
                        ],
                        default="hot",
                        max_length=10,
                        verbose_name="spares",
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
                "verbose_name": "historical system",
                "verbose_name_plural": "historical systems",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWindow",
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
                            ("shutdown", "Shutdown"),
                            ("blackout", "Blackout"),
                            ("holiday", "Holiday"),
                            ("crew_hours", "Other crew hours"),
                        ],
                        help_text="In a shutdown, stops are free and days off are worked. A blackout allows no planned work.",
                        max_length=20,
                        verbose_name="kind",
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
                (
                    "weekly_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000.0),
                        ],
                        verbose_name="hours a week",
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
                    "crew",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.crew",
                        verbose_name="crew",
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
                "verbose_name": "historical calendar period",
                "verbose_name_plural": "historical calendar periods",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWorkingWeek",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("monday", models.BooleanField(default=True, verbose_name="Monday")),
                ("tuesday", models.BooleanField(default=True, verbose_name="Tuesday")),
                ("wednesday", models.BooleanField(default=True, verbose_name="Wednesday")),
                ("thursday", models.BooleanField(default=True, verbose_name="Thursday")),
                ("friday", models.BooleanField(default=True, verbose_name="Friday")),
                ("saturday", models.BooleanField(default=True, verbose_name="Saturday")),
                ("sunday", models.BooleanField(default=True, verbose_name="Sunday")),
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
                "verbose_name": "historical working week",
                "verbose_name_plural": "historical working weeks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Inspection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "policy",
                    models.CharField(
                        choices=[
                            ("current", "Today's practice"),
                            ("cheapest_period", "Cheapest period"),
                            ("periodic", "Periodic"),
                            ("sequential", "Sequential"),
                            ("constant_risk", "Constant risk"),
                            ("minimax", "Minimax"),
                            ("standby_replacement", "Standby replacement"),
                            ("standby_bayesian", "Standby replacement, Bayesian"),
                            ("standby_test", "Standby test"),
                            ("standby_readiness", "Standby readiness"),
                            ("shock", "Shock model"),
                        ],
                        default="current",
                        max_length=20,
                        verbose_name="policy",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("cheapest", "This policy is the cheapest way of checking, or within 2% of it."),
                            (
                                "worst_case",
                                "Nothing is known of the life, so the checks guard against the worst case.",
                            ),
                            ("picked", "A planner picked this policy."),
                            (
                                "no_costs",
                                "The cost of a check, or of a day with an undetected fault, is not known.",
                            ),
                            ("shows_itself", "The failure shows itself, so a check finds it no sooner."),
                            ("too_little_data", "The log has too few failures to justify a change."),
                            (
                                "not_worth_it",
                                "On these figures no check pays for itself. Only a planner stops them.",
                            ),
                            ("error", "No policy could be worked out from these figures. Check their sizes."),
                        ],
                        max_length=20,
                        verbose_name="reason",
                    ),
                ),
                (
                    "held",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "step",
                                "The schedule is not there yet: it moves by at most a quarter at each revision.",
                            ),
                            ("statute", "It is held within the limits on the repair cost."),
                        ],
                        max_length=20,
                        verbose_name="held back by",
                    ),
                ),
                ("ages", models.JSONField(default=list)),
                ("repeating", models.PositiveIntegerField(default=1)),
                ("first_gap", models.FloatField(null=True, verbose_name="first wait")),
                ("mean_gap", models.FloatField(null=True, verbose_name="mean wait")),
                ("cost_per_year", models.FloatField(null=True, verbose_name="cost per unit a year")),
                ("availability", models.FloatField(null=True, verbose_name="availability")),
                ("stored_knowledge", models.JSONField(default=dict)),
                ("settings_digest", models.CharField(blank=True, max_length=64)),
                ("lives_digest", models.CharField(blank=True, max_length=64)),
                ("as_of", models.DateTimeField(null=True, verbose_name="as of")),
                (
                    "cost",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inspection",
                        to="directories.cost",
                        verbose_name="repair cost",
                    ),
                ),
            ],
            options={
                "verbose_name": "inspection",
                "verbose_name_plural": "inspections",
                "ordering": ["cost__group__code", "cost__element__code"],
            },
        ),
        migrations.CreateModel(
            name="InspectionAnswers",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("shows_itself", models.BooleanField(default=False, verbose_name="failure shows itself")),
                ("stands_by", models.BooleanField(default=False, verbose_name="unit stands by")),
                (
                    "loss_per_day",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="On standby: the chance of being needed that day, times the loss if it does not start.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="loss a day while faulty",
                    ),
                ),
                (
                    "repair_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If left empty, that of the element's planned work or cards.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of renewing it",
                    ),
                ),
                (
                    "ownership_per_day",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="For the standby policies. If left empty, the loss a day stands in.",
                        max_digits=15,
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="cost of owning it a day",
                    ),
                ),
                (
                    "detection",
                    models.FloatField(
                        blank=True,
                        help_text="0.9 is nine times in ten. If left empty, always.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(0.05),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="chance that a check finds a fault",
                    ),
                ),
                (
                    "test_damage",
                    models.FloatField(
                        blank=True,
                        help_text="0.01 is one test in a hundred. If left empty, never.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(0.5),
                        ],
                        verbose_name="chance that a test breaks it",
                    ),
                ),
                (
                    "damage_detection",
                    models.FloatField(
                        blank=True,
                        help_text="If left empty, always.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="chance that such harm is seen at once",
                    ),
                ),
                (
                    "life",
                    models.CharField(
                        choices=[
                            ("log", "Learn it from the log"),
                            ("random", "It fails at random: learn only the rate"),
                            ("unknown", "Nothing: plan for the worst case"),
                        ],
                        default="log",
                        help_text="An expected life on the repair cost counts too.",
                        max_length=10,
                        verbose_name="what is known of its life",
                    ),
                ),
                (
                    "horizon",
                    models.FloatField(
                        blank=True,
                        help_text="For the worst case: how long it must serve, in days or meter units.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="planning horizon",
                    ),
                ),
                (
                    "shock_rate",
                    models.FloatField(
                        blank=True,
                        help_text="Surges, impacts or starts, per day or per meter unit.",
                        null=True,
                        validators=[directories.models.base.positive],
                        verbose_name="shock rate",
                    ),
                ),
                (
                    "damage_shape",
                    models.FloatField(
                        blank=True,
                        help_text="The gamma shape of their damage: 1 varies widely, 10 is much alike.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="evenness of the shocks",
                    ),
                ),
                (
                    "policy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("current", "Today's practice"),
                            ("cheapest_period", "Cheapest period"),
                            ("periodic", "Periodic"),
                            ("sequential", "Sequential"),
                            ("constant_risk", "Constant risk"),
                            ("minimax", "Minimax"),
                            ("standby_replacement", "Standby replacement"),
                            ("standby_bayesian", "Standby replacement, Bayesian"),
                            ("standby_test", "Standby test"),
                            ("standby_readiness", "Standby readiness"),
                            ("shock", "Shock model"),
                        ],
                        help_text="If left empty, the cheapest way of checking, reached in steps.",
                        max_length=20,
                        verbose_name="policy",
                    ),
                ),
                (
                    "cost",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inspection_answers",
                        to="directories.cost",
                        verbose_name="repair cost",
                    ),
                ),
            ],
            options={
                "verbose_name": "inspection answers",
                "verbose_name_plural": "inspection answers",
                "ordering": ["cost__group__code", "cost__element__code"],
            },
        ),
        migrations.CreateModel(
            name="InspectionChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("as_of", models.DateTimeField()),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("first", "First calculation"),
                            ("settings", "The answers or the repair cost were edited"),
                            ("cards", "Cards were added or corrected"),
                            ("service", "More time in service"),
                            ("earlier_end", "Observation now ends earlier"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("cheapest", "This policy is the cheapest way of checking, or within 2% of it."),
                            (
                                "worst_case",
                                "Nothing is known of the life, so the checks guard against the worst case.",
                            ),
                            ("picked", "A planner picked this policy."),
                            (
                                "no_costs",
                                "The cost of a check, or of a day with an undetected fault, is not known.",
                            ),
                            ("shows_itself", "The failure shows itself, so a check finds it no sooner."),
                            ("too_little_data", "The log has too few failures to justify a change."),
                            (
                                "not_worth_it",
                                "On these figures no check pays for itself. Only a planner stops them.",
                            ),
                            ("error", "No policy could be worked out from these figures. Check their sizes."),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "old_policy",
                    models.CharField(
                        choices=[
                            ("current", "Today's practice"),
                            ("cheapest_period", "Cheapest period"),
                            ("periodic", "Periodic"),
                            ("sequential", "Sequential"),
                            ("constant_risk", "Constant risk"),
                            ("minimax", "Minimax"),
                            ("standby_replacement", "Standby replacement"),
                            ("standby_bayesian", "Standby replacement, Bayesian"),
                            ("standby_test", "Standby test"),
                            ("standby_readiness", "Standby readiness"),
                            ("shock", "Shock model"),
                        ],
                        max_length=20,
                    ),
                ),
                ("old_first_gap", models.FloatField(null=True)),
                ("old_mean_gap", models.FloatField(null=True)),
                (
                    "policy",
                    models.CharField(
                        choices=[
                            ("current", "Today's practice"),
                            ("cheapest_period", "Cheapest period"),
                            ("periodic", "Periodic"),
                            ("sequential", "Sequential"),
                            ("constant_risk", "Constant risk"),
                            ("minimax", "Minimax"),
                            ("standby_replacement", "Standby replacement"),
                            ("standby_bayesian", "Standby replacement, Bayesian"),
                            ("standby_test", "Standby test"),
                            ("standby_readiness", "Standby readiness"),
                            ("shock", "Shock model"),
                        ],
                        max_length=20,
                    ),
                ),
                ("first_gap", models.FloatField(null=True)),
                ("mean_gap", models.FloatField(null=True)),
                (
                    "inspection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="calculations.inspection",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="KeywordRule",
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
                    "words",
                    models.CharField(
                        help_text="Alternatives, separated by commas; * stands for any letters: tooth, teeth, hyd* hose*",
                        max_length=1000,
                        validators=[calculations.health.models.has_a_word],
                        verbose_name="words",
                    ),
                ),
                (
                    "unless",
                    models.CharField(
                        blank=True,
                        help_text="Written in the same way.",
                        max_length=1000,
                        verbose_name="unless it says",
                    ),
                ),
                (
                    "element",
                    models.CharField(
                        blank=True,
                        help_text="Its code or name. It need not exist yet.",
                        max_length=100,
                        verbose_name="element",
                    ),
                ),
                (
                    "rank",
                    models.PositiveSmallIntegerField(
                        default=100,
                        help_text="Where rules disagree, the lowest rank wins, then the oldest.",
                        verbose_name="rank",
                    ),
                ),
                (
                    "failure_type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="keyword_rules",
                        to="directories.failuretype",
                        verbose_name="failure type",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        help_text="Every group, if left empty.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="keyword_rules",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "keyword rule",
                "verbose_name_plural": "keyword rules",
                "ordering": ["rank", "id"],
            },
        ),
        migrations.CreateModel(
            name="Merge",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("absorbed_id", models.BigIntegerField(unique=True)),
                (
                    "kept",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="merges",
                        to="repaircards.card",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MissionOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("starts_on", models.DateField()),
                ("chance", models.FloatField()),
                ("risk_before", models.FloatField()),
                ("risk_after", models.FloatField()),
                (
                    "mission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="orders",
                        to="calculations.mission",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="for_mission",
                        to="repaircards.workorder",
                    ),
                ),
            ],
            options={
                "ordering": ["-starts_on", "id"],
            },
        ),
        migrations.CreateModel(
            name="Norm",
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
                    "indicator",
                    models.CharField(
                        choices=[
                            ("mtbf_hours", "MTBF, at least (hours)"),
                            ("mtbf_usage", "Work between failures, at least (on the group's meter)"),
                            ("mttr_hours", "MTTR, at most (hours)"),
                            ("availability", "Availability, at least (%)"),
                            ("reactive_share", "Reactive share, at most (%)"),
                            ("compliance", "Schedule compliance, at least (%)"),
                            ("backlog", "Backlog, at most (orders)"),
                            ("cost_per_year", "Cost of a unit a year, at most"),
                            ("cost_per_usage", "Cost per unit of work, at most"),
                        ],
                        max_length=20,
                        verbose_name="indicator",
                    ),
                ),
                (
                    "target",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000000.0),
                        ],
                        verbose_name="target",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        help_text="If left empty, every group.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "location",
                    models.ForeignKey(
                        blank=True,
                        help_text="If left empty, the whole plant.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "norm",
                "verbose_name_plural": "norms",
                "ordering": ["indicator", "id"],
            },
        ),
        migrations.CreateModel(
            name="Occurrence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("series", models.CharField(max_length=50)),
                ("cycle", models.BigIntegerField()),
                ("computed_on", models.DateField()),
                ("due_usage", models.FloatField(null=True)),
                ("meter", models.CharField(blank=True, max_length=100)),
                ("cancelled_at", models.DateTimeField(null=True)),
                (
                    "card",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="repaircards.card",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.equipment",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="occurrence",
                        to="repaircards.workorder",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="occurrences",
                        to="calculations.fixedplan",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Override",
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
                    "interval",
                    models.FloatField(
                        help_text="On the group's clock. Limits and risk caps still hold.",
                        validators=[directories.models.base.positive],
                        verbose_name="interval",
                    ),
                ),
                ("reason", models.CharField(max_length=200, verbose_name="reason")),
                (
                    "element",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.element",
                        verbose_name="element",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "override",
                "verbose_name_plural": "overrides",
                "ordering": ["group__code", "element__code", "work"],
            },
        ),
        migrations.CreateModel(
            name="Placement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("series", models.CharField(max_length=50)),
                ("task", models.CharField(blank=True, max_length=500)),
                ("cycle", models.BigIntegerField(null=True)),
                ("series_cycle", models.BigIntegerField(null=True)),
                ("best_on", models.DateField()),
                ("planned_on", models.DateField()),
                ("reason", models.CharField(blank=True, max_length=20)),
                ("price", models.FloatField(null=True)),
                ("misfit", models.CharField(blank=True, max_length=20)),
                ("pinned", models.BooleanField(default=False)),
                ("note", models.CharField(blank=True, max_length=200)),
                ("lapsed", models.BooleanField(default=False)),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.equipment",
                    ),
                ),
                (
                    "pinned_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PlanLine",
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
                    ),
                ),
                ("task", models.CharField(max_length=500)),
                ("due_on", models.DateField()),
                ("cost", models.DecimalField(decimal_places=2, max_digits=15, null=True)),
                ("hours", models.FloatField(null=True)),
                (
                    "element",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.element",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.equipment",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="calculations.approvedplan",
                    ),
                ),
            ],
            options={
                "verbose_name": "line of an approved plan",
                "verbose_name_plural": "lines of approved plans",
                "ordering": ["due_on", "equipment__serial", "id"],
            },
        ),
        migrations.CreateModel(
            name="ReplacementPrice",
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
                    "price",
                    models.DecimalField(
                        decimal_places=2,
                        help_text="Installed.",
                        max_digits=15,
                        validators=[directories.models.base.positive],
                        verbose_name="price of a new unit",
                    ),
                ),
                (
                    "overhaul_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="If left empty, that of the group's overhaul work together.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of an overhaul",
                    ),
                ),
                (
                    "resale_value",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="What a used unit fetches.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="resale or scrap value",
                    ),
                ),
                (
                    "running_cost",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Of a new unit: energy and the like, but no repairs.",
                        max_digits=15,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="running cost a year",
                    ),
                ),
                (
                    "running_growth",
                    models.FloatField(
                        default=0,
                        help_text="With the unit's age. An overhaul does not undo it.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="its growth a year, %",
                    ),
                ),
                (
                    "discount_rate",
                    models.FloatField(
                        default=8,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="discount rate, %",
                    ),
                ),
                (
                    "acceptable_chance",
                    models.FloatField(
                        default=10,
                        help_text="Of the failures that only an overhaul prevents.",
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(99),
                        ],
                        verbose_name="acceptable chance of failure a year, %",
                    ),
                ),
                (
                    "group",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
            ],
            options={
                "verbose_name": "replacement price",
                "verbose_name_plural": "replacement prices",
                "ordering": ["group__code"],
            },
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
                ("note", models.CharField(blank=True, max_length=400)),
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
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                            ("failed", "Failed"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("progress", models.FloatField(default=0.0)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("heard_at", models.DateTimeField(auto_now_add=True)),
                ("problem", models.TextField(blank=True)),
                ("result", models.JSONField(null=True)),
                (
                    "simulation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="run",
                        to="calculations.simulation",
                    ),
                ),
            ],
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
                ("is_bulk", models.BooleanField(default=False)),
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
            name="StreamAges",
            fields=[
                (
                    "stream",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="ages",
                        serialize=False,
                        to="calculations.stream",
                    ),
                ),
                ("as_of", models.DateTimeField()),
                ("units", models.JSONField()),
            ],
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
                ("due_on", models.DateField(verbose_name="due")),
                (
                    "cost",
                    models.DecimalField(decimal_places=2, max_digits=15, null=True, verbose_name="cost"),
                ),
                ("hours", models.FloatField(null=True, verbose_name="hours")),
                ("is_next", models.BooleanField(verbose_name="next of its kind")),
                ("age_known", models.BooleanField(verbose_name="last renewal on record")),
                ("title", models.CharField(blank=True, max_length=200, verbose_name="title")),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("meter", "The unit's recent usage"),
                            ("stale", "A meter with no recent reading"),
                            ("estimated", "Usage estimated where readings are missing"),
                        ],
                        max_length=10,
                        verbose_name="projected from",
                    ),
                ),
                ("due_usage", models.FloatField(null=True)),
                ("computed_on", models.DateField(null=True)),
                ("cycle", models.BigIntegerField(null=True)),
                ("interval_days", models.PositiveIntegerField(null=True)),
                ("earliest_on", models.DateField(null=True)),
                ("latest_on", models.DateField(null=True)),
                ("follows", models.BooleanField(default=False)),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("pinned", "Pinned by hand"),
                            ("included", "Done as part of deeper work"),
                            ("shared_stop", "Shares a stop with other work"),
                            ("shutdown", "Done in a shutdown"),
                            ("blackout", "Its best date is in a blackout"),
                            ("day_off", "Its best date is a day off"),
                            ("crew_hours", "The crew has no hours left in its best week"),
                            ("neighbour", "Keeps its distance from the same work before or after"),
                            ("steady", "Stays where the last plan had it"),
                            ("limit", "Keeps a statutory limit or risk cap"),
                            ("follow_up", "Added, because earlier work moved forward under a limit"),
                        ],
                        max_length=20,
                        verbose_name="why it moved",
                    ),
                ),
                ("price", models.FloatField(null=True, verbose_name="expected cost of the move")),
                (
                    "misfit",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("statutory_limits", "No day keeps its limits"),
                            ("no_shutdown", "It needs a shutdown, and none is near"),
                            ("no_working_day", "No working day is near enough"),
                            ("blackout", "A blackout covers every day that it could take"),
                            ("crew_hours", "The crew has no hours for it"),
                            ("pin_refused", "Its pin would now break a limit, or the order of the work"),
                        ],
                        max_length=20,
                        verbose_name="why it does not fit",
                    ),
                ),
                ("included", models.BooleanField(default=False)),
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
                    "plan",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="calculations.fixedplan",
                        verbose_name="fixed plan",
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
        migrations.CreateModel(
            name="Study",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("stoppage", "What stops what"),
                            ("load-sharing", "Load sharing"),
                            ("life-test", "Accelerated life test"),
                            ("capacitor-bank", "Capacitor bank wear"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="run on")),
                ("author", models.CharField(blank=True, max_length=200, verbose_name="run by")),
                ("applied_at", models.DateTimeField(null=True, verbose_name="applied on")),
                ("conclusion", models.TextField(verbose_name="conclusion")),
                ("inputs", models.JSONField()),
                ("table", models.JSONField()),
                ("result", models.JSONField()),
                ("units", models.ManyToManyField(related_name="+", to="directories.equipment")),
            ],
            options={
                "verbose_name": "study",
                "verbose_name_plural": "studies",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="StudyChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("author", models.CharField(blank=True, max_length=200)),
                ("text", models.TextField()),
                (
                    "cost",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directories.cost",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="repaircards.workorder",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="calculations.fixedplan",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="calculations.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "applied change",
                "verbose_name_plural": "applied changes",
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="simulation",
            name="system",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="%(class)ss",
                to="calculations.system",
                verbose_name="system",
            ),
        ),
        migrations.AddField(
            model_name="mission",
            name="system",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="%(class)ss",
                to="calculations.system",
                verbose_name="system",
            ),
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.equipment",
                    ),
                ),
                (
                    "system",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="calculations.system",
                    ),
                ),
            ],
            options={
                "verbose_name": "system",
                "verbose_name_plural": "systems",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSimulation",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "usage_per_day",
                    models.FloatField(
                        blank=True,
                        help_text="For units on a meter, in its unit. If left empty, each unit's recent usage.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MaxValueValidator(1000000000.0),
                        ],
                        verbose_name="usage a day",
                    ),
                ),
                (
                    "days",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3650),
                        ],
                        verbose_name="days in a mission",
                    ),
                ),
                (
                    "missions",
                    models.PositiveIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="missions in a row",
                    ),
                ),
                (
                    "policy",
                    models.CharField(
                        choices=[
                            ("risk", "Replace by risk removed for the money"),
                            ("quantile", "Replace by shortest residual life"),
                            ("none", "Run to failure"),
                        ],
                        default="risk",
                        max_length=10,
                        verbose_name="policy",
                    ),
                ),
                (
                    "risk",
                    models.FloatField(
                        blank=True,
                        help_text="The chance that more units fail in a mission than there are spares: 0.05 allows 5%.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.99),
                        ],
                        verbose_name="acceptable risk",
                    ),
                ),
                (
                    "repair_days",
                    models.FloatField(
                        default=1.0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days out after a failure",
                    ),
                ),
                (
                    "runs",
                    models.PositiveIntegerField(
                        default=200,
                        help_text="Four times as many runs halve the error bars.",
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="runs",
                    ),
                ),
                (
                    "seed",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(2147483647),
                        ],
                        verbose_name="random seed",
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
                    "system",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.system",
                        verbose_name="system",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical simulation",
                "verbose_name_plural": "historical simulations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMission",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "usage_per_day",
                    models.FloatField(
                        blank=True,
                        help_text="For units on a meter, in its unit. If left empty, each unit's recent usage.",
                        null=True,
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MaxValueValidator(1000000000.0),
                        ],
                        verbose_name="usage a day",
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "starts_on",
                    models.DateField(
                        validators=[directories.models.base.plausible_year], verbose_name="starts on"
                    ),
                ),
                (
                    "days",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3650),
                        ],
                        verbose_name="length in days",
                    ),
                ),
                (
                    "risk",
                    models.FloatField(
                        help_text="The chance that more units fail in a mission than there are spares: 0.05 allows 5%.",
                        validators=[
                            directories.models.base.positive,
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(0.99),
                        ],
                        verbose_name="acceptable risk",
                    ),
                ),
                (
                    "order",
                    models.CharField(
                        choices=[
                            ("risk", "By risk removed for the money"),
                            ("quantile", "By shortest residual life"),
                        ],
                        default="risk",
                        max_length=10,
                        verbose_name="choose replacements",
                    ),
                ),
                (
                    "lead_days",
                    models.PositiveIntegerField(
                        default=3,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="days before the start",
                    ),
                ),
                (
                    "every",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leave it empty for a single mission.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="repeats every",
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
                    "system",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.system",
                        verbose_name="system",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical mission",
                "verbose_name_plural": "historical missions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Verdict",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("interval", models.FloatField(null=True)),
                ("approved", models.BooleanField()),
                ("note", models.CharField(blank=True, max_length=200)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "person",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "stream",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="calculations.stream",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Window",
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
                            ("shutdown", "Shutdown"),
                            ("blackout", "Blackout"),
                            ("holiday", "Holiday"),
                            ("crew_hours", "Other crew hours"),
                        ],
                        help_text="In a shutdown, stops are free and days off are worked. A blackout allows no planned work.",
                        max_length=20,
                        verbose_name="kind",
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
                (
                    "weekly_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000.0),
                        ],
                        verbose_name="hours a week",
                    ),
                ),
                (
                    "crew",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calculations.crew",
                        verbose_name="crew",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.equipment",
                        verbose_name="unit",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "location",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directories.location",
                        verbose_name="location",
                    ),
                ),
            ],
            options={
                "verbose_name": "calendar period",
                "verbose_name_plural": "calendar periods",
                "ordering": ["starts_on", "id"],
            },
        ),
        migrations.AddConstraint(
            model_name="dismissal",
            constraint=models.UniqueConstraint(fields=("check_name", "key"), name="dismissed_once"),
        ),
        migrations.AddConstraint(
            model_name="occurrence",
            constraint=models.UniqueConstraint(
                fields=("equipment", "series", "cycle"), name="one_order_per_cycle"
            ),
        ),
        migrations.AddConstraint(
            model_name="override",
            constraint=models.UniqueConstraint(
                fields=("group", "element", "work"), name="one_override_per_element"
            ),
        ),
        migrations.AddConstraint(
            model_name="override",
            constraint=models.UniqueConstraint(
                condition=models.Q(("element", None)),
                fields=("group", "work"),
                name="one_override_per_whole_unit",
            ),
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
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                condition=models.Q(("is_next", True), ("latest_on__isnull", False)),
                fields=["latest_on"],
                name="job_limits",
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                fields=["due_on", "included", "is_next", "equipment", "cost", "id"], name="job_dates"
            ),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                condition=models.Q(("misfit", ""), _negated=True), fields=["equipment"], name="job_misfits"
            ),
        ),
    ]
