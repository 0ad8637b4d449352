"""An MkDocs hook that replaces `<!-- options: NAME -->` with that command's options."""

import re
from typing import Any

import typer

from spacy_chunkers.cli import app

_MARKER = re.compile(r"<!-- options: (\w+) -->")


def _row(parameter: Any) -> str:
    is_option = parameter.param_type_name == "option"
    names = parameter.opts + parameter.secondary_opts if is_option else [parameter.name.upper()]
    default = f"`{parameter.default}`" if parameter.default else ""
    return f"| `{' / '.join(names)}` | {default} | {parameter.help} |"


def _table(marker: re.Match[str]) -> str:
    commands: Any = typer.main.get_command(app)
    rows = map(_row, commands.commands[marker[1]].params)
    return "\n".join(["| Option | Default | Meaning |", "| --- | --- | --- |", *rows])


def on_page_markdown(markdown: str, **_: Any) -> str:
    return _MARKER.sub(_table, markdown)
