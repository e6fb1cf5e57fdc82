"""What is stated in two places must agree."""

import re
import tomllib
from pathlib import Path

from weibull_lab.files.version import VERSION

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_the_kit_knows_its_version():
    assert PROJECT["version"] == VERSION


def test_conda_gets_every_dependency_with_the_same_bound():
    listed = re.findall(r"- (\S+)", (ROOT / "environment.yml").read_text(encoding="utf-8"))
    assert set(PROJECT["dependencies"]) <= {name.replace("_", "-") for name in listed}
