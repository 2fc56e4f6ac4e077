SECRET_KEY = "placeholder"
USE_TZ = True
