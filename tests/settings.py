from cmms.settings import *  # noqa: F403
