"""Runs one contender, such as `python -m peers plane_scipy`, and prints its timing as JSON."""

import json
import sys
from dataclasses import asdict
from importlib import import_module

if __name__ == "__main__":
    contender = import_module(f"peers.{sys.argv[1]}")
    print(json.dumps(asdict(contender.measure())))
