"""Measurements by name. They are kept, so that measuring one again leaves the others."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Result:
    amount: float
    values: list[float] = field(default_factory=list)
    setup: str = ""


Results = dict[str, Result]


def parse(output: str) -> list[Result]:
    """Picks the lines of JSON from a contender's output."""
    # Jackson writes NaN in quotes.
    lines = output.replace('"NaN"', "NaN").splitlines()
    return [Result(**json.loads(line)) for line in lines if line.startswith("{")]


def load(file: Path) -> Results:
    kept = json.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}
    return {name: Result(**fields) for name, fields in kept.items()}


def store(results: Results, file: Path) -> None:
    plain = {name: asdict(result) for name, result in results.items()}
    file.write_text(json.dumps(plain, indent=1), encoding="utf-8")
