"""Settings. Whatever differs between installations comes from the environment: see docs/deployment.md."""

import os
from typing import Any

import dj_database_url

from calc_engine import __version__, store
from stability_site.core.data_folder import data_folder, stored_secret_key
from stability_site.folders import STATIC_FOLDER, TEMPLATES_FOLDER, package_folder

DATA_FOLDER = data_folder()
store.keep_in(DATA_FOLDER / "cache")
SECRET_KEY = os.environ.get("METACENTRE_SECRET_KEY") or stored_secret_key(DATA_FOLDER)
DEBUG = os.environ.get("METACENTRE_DEBUG") == "1"
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *os.environ.get("METACENTRE_HOSTS", "").replace(",", " ").split()]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "bootstrap",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "stability_site.core",
    "stability_site.reporting",
    "stability_site.accounts",
    "stability_site.vessels",
    "stability_site.jobs",
    "stability_site.studies",
    "stability_site.imports",
    "stability_site.conditions",
    "stability_site.lightship",
    "stability_site.booklets",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "stability_site.core.middleware.RequestLimitsMiddleware",
    "stability_site.core.middleware.SignInRequiredMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "stability_site.imports.heavy_shapes.HeavyShapesMiddleware",
]

ROOT_URLCONF = "stability_site.urls"
WSGI_APPLICATION = "stability_site.wsgi.application"
FORM_RENDERER = "stability_site.core.forms.Renderer"
CSRF_FAILURE_VIEW = "stability_site.core.views.csrf_failure"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [TEMPLATES_FOLDER],
        "APP_DIRS": True,  # for those of the libraries
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

# Static files are served from where they are installed, so there is nothing to collect or build.
STATIC_URL = "/static/"
STATICFILES_DIRS = [
    STATIC_FOLDER,
    ("fonts", package_folder("font_source_sans_pro") / "files"),
    ("plotly", package_folder("plotly") / "package_data"),
]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = os.environ.get("METACENTRE_TIME_ZONE") or "UTC"
FORMAT_MODULE_PATH = "stability_site.core.formats"

# Database and queue

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_FOLDER / "metacentre.sqlite3"}
if os.environ.get("DATABASE_URL"):
    _database = dict(dj_database_url.parse(os.environ["DATABASE_URL"]))
if _database["ENGINE"].endswith("sqlite3"):
    # Readers never wait in WAL mode, and writers that lock at the start queue up instead of failing half-way.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
DATABASES = {"default": _database | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}

REDIS_URL = os.environ.get("REDIS_URL", "")
JOB_LEASE_SECONDS = float(os.environ.get("METACENTRE_JOB_LEASE") or 60)

# People

LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "accounts:sign_in"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

# Security

BEHIND_HTTPS_PROXY = os.environ.get("METACENTRE_HTTPS") == "1"
if BEHIND_HTTPS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # for plotly's charts, and the widths of columns
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

# Limits

MAX_UPLOAD_BYTES = 512 * 2**20
MAX_ANONYMOUS_BYTES = 2**20
MAX_JSON_DEPTH = 32
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
# A page leaves its ship to a job once it has been building for this long, or if it would have to read so large a file.
PAGE_BUILDING_SECONDS = 2.0
PAGE_BUILDING_BYTES = 2 * 2**20

# REST

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "stability_site.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["stability_site.core.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "stability_site.core.api.Negotiation",
    "DEFAULT_METADATA_CLASS": None,  # the OpenAPI document describes the routes, so OPTIONS does not
    "DEFAULT_PAGINATION_CLASS": "stability_site.core.api.Pagination",
    "DEFAULT_SCHEMA_CLASS": "stability_site.core.schema.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": os.environ.get("METACENTRE_API_RATE") or "6000/minute"},
    "NUM_PROXIES": 1 if BEHIND_HTTPS_PROXY else 0,
    "EXCEPTION_HANDLER": "stability_site.core.errors.exception_handler",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Metacentre",
    "DESCRIPTION": "Intact and damage stability of ships. Metres, tonnes, degrees and seconds throughout.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "/static/core/icon.svg",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "docExpansion": "none", "filter": True, "validatorUrl": None},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "WARNING"}, "django.request": {"level": "ERROR"}},
}
