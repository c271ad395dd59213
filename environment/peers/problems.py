"""Three variants of each problem, with their answers. The Java side reads the same file."""

import json
from pathlib import Path

Variant = dict[str, float]
FILE = Path(__file__).with_suffix(".json")
VARIANTS: dict[str, list[Variant]] = json.loads(FILE.read_text(encoding="utf-8"))
