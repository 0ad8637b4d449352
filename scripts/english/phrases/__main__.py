"""`python -m scripts.english.phrases STEP`. A step that is run again goes on where it stopped."""

from pathlib import Path

import typer

from ...distil.commands import Encoder, Work

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)


@app.command()
def convert(data: Path, work: Work) -> None:
    """Take the gold phrases, subjects and objects from the corpora in DATA."""
    from .convert import convert

    convert(data, work)


@app.command()
def teach(work: Work, encoder: Encoder, epochs: int = 12) -> None:
    """Encode the gold phrases, and train a teacher on their features."""
    from .teach import teach

    teach(work, encoder, epochs)


@app.command()
def label(work: Work, encoder: Encoder) -> None:
    """Have that teacher label the gold that lacks some labels, and any text that is left."""
    from .label import label

    label(work, encoder)


@app.command()
def distil(work: Work, epochs: int = 22) -> None:
    """Train the phrase layers on the gold and the teacher's labels."""
    from .distil import distil

    distil(work, epochs)


@app.command()
def starts(work: Work, epochs: int = 4) -> None:
    """Train the layer that finds where sentences start."""
    from .starts import train_starts

    train_starts(work, epochs)


@app.command()
def quantize(work: Work, output: Path) -> None:
    """Write the layers to OUTPUT as integers."""
    from .quantize import quantize

    quantize(work, output)


if __name__ == "__main__":
    app()
