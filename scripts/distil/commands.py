"""Arguments that the builds' commands share."""

from pathlib import Path
from typing import Annotated

import typer

Work = Annotated[Path, typer.Argument(help="The folder for the steps' results.")]
Encoder = Annotated[Path, typer.Argument(help="The folder of the teacher's encoder.")]
