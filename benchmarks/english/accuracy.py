"""F1 and calibration on natural text, by character offsets."""

from collections.abc import Callable, Iterable
from itertools import groupby
from pathlib import Path

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from scripts.english import sources
from spacy_chunkers import read_gold
from spacy_chunkers.gold.running_text import detokenize
from spacy_chunkers.pipeline.scoring import score_chunks

from ..harness import MODEL_CARD, Result, Run, write_table
from .pipelines import bundled, bundled_megabytes

PARAGRAPH_SENTENCES = 20
_LABELS = ("NP", "VP", "PP", "SBAR", "ADVP", "ADJP", "PRT")


def calibration_error(examples: list[Example], key: str = "chunks") -> float:
    """Expected calibration error of the predicted spans, in ten bins of equal width."""
    chances, right = [], []
    for example in examples:
        gold = {(s.start_char, s.end_char, s.label) for s in example.reference.spans[key]}
        group = example.predicted.spans[key]
        chances += group.attrs["scores"].tolist()
        right += [(s.start_char, s.end_char, s.label) in gold for s in group]
    bins = np.minimum(np.array(chances) * 10, 9).astype(int)
    return float(np.abs(np.bincount(bins, np.subtract(chances, right))).sum() / len(chances))


def chunked(nlp: Language, docs: list[Doc], rewrite: Callable[[str], str] = str) -> list[Example]:
    return list(map(Example, nlp.pipe(rewrite(doc.text) for doc in docs), docs))


def paragraphs(sentences: list[Doc]) -> list[Doc]:
    starts = range(0, len(sentences), PARAGRAPH_SENTENCES)
    return [Doc.from_docs(sentences[start : start + PARAGRAPH_SENTENCES]) for start in starts]


def f_score(examples: list[Example]) -> float:
    return 100 * score_chunks(examples)["spans_chunks_f"]


def held_out(files: Iterable[Path], nlp: Language) -> list[Doc]:
    return list(map(detokenize, sources.read_trees(files, nlp.vocab)))


def scores(run: Run) -> Result:
    nlp = bundled()
    news = [detokenize(doc) for doc in run.corpus("conll2000", nlp.vocab)[1]]
    examples = chunked(nlp, news)
    masc = {
        genre: chunked(nlp, held_out(files, nlp))
        for genre, files in groupby(sources.masc_files(run.data)[1], lambda file: file.parent.name)
    }
    all_masc = [example for own in masc.values() for example in own]

    def on_trees(path: Path) -> float:
        docs = list(map(detokenize, read_gold(path, nlp, skip_bad=True)))
        return f_score(chunked(nlp, docs))

    mctb = sorted((run.data / "treebanks" / "mctb").glob("*.mrg"))
    per_type = score_chunks(examples)["spans_chunks_per_type"]
    return {
        "news": f_score(examples),
        "paragraphs": f_score(chunked(nlp, paragraphs(news))),
        "lower": f_score(chunked(nlp, news, str.lower)),
        "per_type": {label: 100 * per_type[label]["f"] for label in _LABELS},
        "mctb": {path.stem: on_trees(path) for path in mctb},
        "oastm": on_trees(run.data / "treebanks" / "oastm"),
        "masc": f_score(all_masc),
        "masc_genres": {genre: f_score(own) for genre, own in masc.items()},
        "craft": f_score(chunked(nlp, held_out(sources.craft_files(run.data)[1], nlp))),
        "news_calibration": calibration_error(examples),
        "masc_calibration": calibration_error(all_masc),
    }


def _test_rows(result: Result) -> dict[str, float]:
    return {
        "News: CoNLL-2000's test file": result["news"],
        f"The same in paragraphs of {PARAGRAPH_SENTENCES} sentences": result["paragraphs"],
        "The same in lower case": result["lower"],
        **{f"MCTB: {domain}": score for domain, score in result["mctb"].items()},
        "MCTB: the mean of the five": float(np.mean(list(result["mctb"].values()))),
        "Science: OA-STM": result["oastm"],
    }


def report(run: Run) -> None:
    ours = run.measure("english_bundled", scores)
    write_table(MODEL_CARD, "test", ["Test set", "F1"], list(map(list, _test_rows(ours).items())))
    genres = ours["masc_genres"] | {"all": ours["masc"]}
    rows = [[f"MASC: {genre}", score] for genre, score in genres.items()]
    write_table(MODEL_CARD, "held-out", ["Held-out files", "F1"], [*rows, ["CRAFT", ours["craft"]]])
    write_table(MODEL_CARD, "labels", list(_LABELS), [list(ours["per_type"].values())])
    errors = [f"{ours[f'{name}_calibration']:.3f}" for name in ("news", "masc")]
    header = ["Calibration error, news", "Calibration error, held-out MASC", "Size"]
    write_table(
        MODEL_CARD, "other", header, [[*errors, f"{bundled_megabytes('model.bin'):.1f} MB"]]
    )
