"""Print each of the package's dependencies, pinned to the lowest version that it admits."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path(__file__).parent.with_name("pyproject.toml").read_text("utf-8"))
for requirement in project["project"]["dependencies"]:
    print(requirement.split(",")[0].replace(">=", "=="))
