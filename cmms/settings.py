"""One set of settings for every installation; the CMMS_* variables make the differences."""

import re

from django.utils.functional import lazy

from cmms import environment

DATA_DIR = environment.data_dir()
PUBLIC_URL = environment.public_url()
REDIS_URL = environment.redis_url()
CURRENCY = environment.variable("CURRENCY")

DEBUG = environment.variable("DEBUG") == "1"
# Lazy, so that `cmms calc` writes nothing to disk.
SECRET_KEY = lazy(environment.secret_key, str)(DATA_DIR)
DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
MEDIA_ROOT = DATA_DIR / "uploads"
BACKUP_DIR = environment.backup_dir(DATA_DIR)
NIGHTLY_BACKUPS = environment.whole_number("NIGHTLY_BACKUPS", 7)

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(re.sub(r"^.*//|:\d+$", "", PUBLIC_URL))
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^api/"]  # `refuse_plain_api` answers the second
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    # With this prefix, a browser lets no neighbouring site set them.
    SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = "__Host-sessionid", "__Host-csrftoken"
    MESSAGE_STORAGE = "cmms.web.message_storage.HostBoundStorage"
CSRF_COOKIE_HTTPONLY = True
PROXIES = environment.whole_number("PROXIES", 1) if environment.variable("PROXIES") else None
RATE_LIMIT = environment.whole_number("RATE_LIMIT", 6000)
ANONYMOUS_RATE_LIMIT = environment.whole_number("ANONYMOUS_RATE_LIMIT", 600)
SESSION_COOKIE_AGE = 3600 * environment.whole_number("SESSION_HOURS", 14 * 24, least=1)
SESSION_IDLE_SECONDS = 60 * environment.whole_number("SESSION_IDLE_MINUTES", 4 * 24 * 60, least=1)
TWO_STEP_ROLES = environment.two_step_roles()
OIDC = environment.sign_on()

INSTALLED_APPS = [
    "cmms",
    "directories",
    "repaircards",
    "calculations",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "drf_spectacular",
    "lucide",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "cmms.web.middleware.protective_headers",
    "cmms.web.proxy.public_address",
    "django.middleware.security.SecurityMiddleware",
    "cmms.web.proxy.refuse_plain_api",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "cmms.status.error_pages.watch_writes",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "cmms.accounts.sessions.extend_while_used",
    # Before the CSRF check, which reads the whole request.
    "cmms.web.limits.LimitsMiddleware",
    "cmms.accounts.access.AccessMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
]
ROOT_URLCONF = "cmms.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "cmms.web.tags"],
        },
    }
]
FORM_RENDERER = "cmms.web.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "cmms/parts/table.html"

STATIC_URL = "/static/"
# Served straight from the packages, so an installation has no collect step.
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "cmms.User"
_length = {"min_length": 12}
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator", "OPTIONS": options}
    for name, options in {
        "UserAttributeSimilarity": {},
        "MinimumLength": _length,
        "CommonPassword": {},
        "NumericPassword": {},
    }.items()
] + [{"NAME": "cmms.accounts.obvious_words.ObviousWordsValidator", "OPTIONS": _length}]
PASSWORD_RESET_TIMEOUT = 3600
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

_mail = environment.mail_server()
EMAIL_HOST, EMAIL_PORT = _mail.host, _mail.port
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail.user, _mail.password
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+tls", _mail.scheme == "smtp+ssl"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = _mail.sender

TIME_ZONE = environment.time_zone()
USE_TZ = True
LANGUAGE_CODE = "en"
USE_I18N = False  # until there is a translation: looking for one takes a tenth of a page's time
FORMAT_MODULE_PATH = "cmms.web.formats"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "cmms.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["cmms.api.authentication.HasAbility"],
    "DEFAULT_PARSER_CLASSES": [
        "cmms.api.parsing.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "cmms.api.paging.Pages",
    "DEFAULT_SCHEMA_CLASS": "cmms.api.schema.Operation",
    "EXCEPTION_HANDLER": "cmms.api.refusals.explain",
    "COERCE_DECIMAL_TO_STRING": False,
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Adaptive CMMS",
    "VERSION": "1",
    # Choices stay beside their field: many share a name, such as `kind` or `status`.
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "cmms.api.schema.add_refusals",
        "cmms.api.schema.type_ids",
    ],
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api(/v1)?",
}

if REDIS_URL:
    CACHES = {"default": {"BACKEND": "cmms.background.redis.Cache", "LOCATION": REDIS_URL}}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"hide_keys": {"()": "cmms.web.log_filter.HideKeys"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "cmms.security": {"level": "INFO"},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR", "filters": ["hide_keys"]},
        "waitress.queue": {"level": "ERROR"},
    },
}
