import os

# Tests pin the small packs' verdicts, unless they name a large pack or unset this.
os.environ["PRON_PACKS"] = "small"
