"""A build backend for the repository's root, which builds the package in python/."""

import os
from pathlib import Path

from hatchling.build import build_editable, build_sdist, build_wheel

__all__ = ["build_editable", "build_sdist", "build_wheel"]

os.chdir(Path(__file__).resolve().parents[1])
