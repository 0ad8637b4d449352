"""The `spacy-chunkers` command."""

import io
import os
import sys
import warnings
from importlib import metadata
from typing import Annotated

import typer

from ..errors import ChunkerError
from .chunk import chunk
from .convert import convert
from .evaluate import evaluate
from .suggest import suggest
from .terms import terms
from .train import train

app = typer.Typer(
    name="spacy-chunkers",
    help="Find, train and evaluate phrase chunks with spaCy.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"spacy-chunkers {metadata.version('spacy-chunkers')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


for command in (chunk, terms, convert, train, evaluate, suggest):
    app.command()(command)


def _format_warning(message: Warning | str, *details: object, **more_details: object) -> str:
    """A user of the command has no use for the line of code that warned."""
    return f"Warning: {message}\n"


def main() -> None:
    """Run a command. Bad input ends it with a message rather than a traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label may not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.formatwarning = _format_warning
    try:
        app(prog_name="spacy-chunkers")
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ChunkerError, OSError) as error:
        sys.exit(f"Error: {error}")
    except MemoryError:
        sys.exit("Error: Out of memory. Split the largest input file, or allow more memory.")
