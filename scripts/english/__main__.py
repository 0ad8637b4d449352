"""`python -m scripts.english STEP`. A step that is run again goes on from where it stopped."""

from pathlib import Path

from ..distil.commands import Work, steps_of
from .recipe import RECIPE

app = steps_of(RECIPE)


@app.command()
def convert(data: Path, work: Work) -> None:
    """Turn the corpora in DATA into natural text on spaCy's tokens."""
    from .convert import convert

    convert(data, work)


@app.command()
def shorten(work: Work) -> None:
    """Cut terse lines out of the labelled text. Run `label` again after it."""
    from .shorten import shorten

    shorten(work)


if __name__ == "__main__":
    app()
