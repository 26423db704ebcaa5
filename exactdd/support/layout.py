"""The names in an output directory."""

STORE_FILE = "run.sqlite"
LOCK_FILE = "run.lock"
REPORT_PAGE = "report.html"
REPORT_MARKDOWN = "report.md"
STEPS_TABLE = "steps.csv"
CERTIFICATE_FOLDER = "counterexamples"
CONJECTURES_FILE = "conjectures.toml"
