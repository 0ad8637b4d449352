"""`python -m benchmarks`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from spacy_chunkers import ChunkerError

from . import learners, papers, scale, ud
from .english import accuracy, carb, documents, downstream, edges, phrases, speed
from .harness import ROOT, Run
from .languages import accuracy as languages
from .languages import everyday
from .languages import own_labels as own_labels_by_language
from .languages import speed as language_speed
from .own_labels import less
from .own_labels import tables as own_labels
from .terms import accuracy as terms
from .terms import speed as tables
from .tiers import accuracy as tiers
from .tiers import speed as tier_speed

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

Data = Annotated[Path, typer.Option(envvar="CHUNKERS_DATA", help="The folder of corpora.")]
Results = Annotated[Path, typer.Option(help="Delete it to measure again.")]
RESULTS = ROOT / "metrics" / "benchmarks"


def _command(name: str, summary: str, sections: dict[str, Callable[[Run], None]]) -> None:
    @app.command(name, help=summary)
    def command(
        data: Data,
        only: Annotated[list[str] | None, typer.Option(help=", ".join(sections))] = None,
        pipeline: Annotated[str, typer.Option(help="An installed parser.")] = "en_core_web_sm",
        results: Results = RESULTS,
    ) -> None:
        if set(only or ()) - set(sections):
            raise typer.BadParameter(f"--only takes one of: {', '.join(sections)}")
        failed = []
        for section in only or sections:
            try:
                sections[section](Run(data, results, pipeline))
            except (ChunkerError, OSError) as error:  # a corpus or the parser is missing
                failed.append(f"{section}: {error}")
        if failed:
            raise SystemExit(
                "\n".join(
                    [
                        "Not finished; see docs/development/benchmarks.md for what is needed.",
                        *failed,
                    ]
                )
            )


_command(
    "figures",
    "Accuracy, speed and memory beside the peers.",
    {
        "learners": learners.report,
        "english": accuracy.report,
        "documents": documents.report,
        "phrases": phrases.report,
        "facts": carb.report,
        "edges": edges.report,
        "speed": speed.report,
        "downstream": downstream.report,
        "languages": languages.report,
        "everyday": everyday.report,
        "language-speed": language_speed.report,
        "language-own-labels": own_labels_by_language.report,
        "tiers": tiers.report,
        "tier-speed": tier_speed.report,
        "terms": terms.report,
        "tables": tables.report,
        "ud": ud.report,
        "own-labels": own_labels.accuracy,
        "own-label-costs": own_labels.costs,
        "less-labelling": less.curves,
        "transformer": less.encoder_accuracy,
        "transformer-costs": less.encoder_costs,
        "partial-gold": less.partial_gold,
        "scale": scale.report,
    },
)
_command("papers", "Each paper's main table.", papers.SECTIONS)


@app.command()
def teacher(work: Path, encoder: Path, data: Data, results: Results = RESULTS) -> None:
    """Train a teacher without five languages in the WORK folder of `languages`, and score it."""
    from .tiers.left_out import report

    report(Run(data, results), work, encoder)


@app.command()
def dev(factory: str, data: Data, config: str = "{}", corpus: str = "conll2000") -> None:
    """Score a factory with a JSON config on the dev split, to choose settings."""
    run = Run(data, RESULTS, dev=True)
    print(learners.fit_and_score(run, corpus, factory, json.loads(config), speeds=False))


if __name__ == "__main__":
    app()
