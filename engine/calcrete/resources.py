"""Where the shipped folders are: inside the package when installed, at the top of a checkout otherwise."""

from pathlib import Path

PACKAGE = Path(__file__).parent
ROOT = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parents[1]
TEMPLATES = ROOT / "templates"
EXAMPLES = ROOT / "examples"
FONTS = TEMPLATES / "fonts"
