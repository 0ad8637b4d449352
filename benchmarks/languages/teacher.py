"""The teacher on the test files. It needs PyTorch, and the work folder of a build."""

from pathlib import Path
from statistics import mean

import numpy as np

from scripts.distil.encode import encode
from scripts.distil.teaching.features import load_encoder, on_every_core
from scripts.distil.teaching.teach import load_teacher
from scripts.languages.recipe import recipe_for
from spacy_chunkers.bundles.languages.families import FAMILY_OF
from spacy_chunkers.decoders.spans.decoder import decoding
from spacy_chunkers.features.attributes import MARK, SPACING
from spacy_chunkers.features.punctuation import find_constraints
from spacy_chunkers.kernels.simd import padded
from spacy_chunkers.learners.span_crf.marginals import PADDING
from spacy_chunkers.pipeline.reading.extract import extract
from spacy_chunkers.pipeline.tokenizer import blank
from spacy_chunkers.pipeline.writing.groups import write_groups
from spacy_chunkers.threads import finished

from ..english.accuracy import chunked, f_score
from ..harness import Result, Run, write_table
from .accuracy import CARD, measured, read


def scores(run: Run, work: Path, folder: Path) -> Result:
    """Its chunks are decoded as the student's are."""
    encoder, found = load_encoder(recipe_for(work), work, folder), {}

    def score(lang: str) -> None:
        nlp, recipe = blank(lang), recipe_for(work, FAMILY_OF[lang])
        teacher = load_teacher(recipe, work)
        examples = chunked(nlp, read(run, nlp).docs)
        docs = [example.predicted for example in examples]
        part = encode(recipe, docs, has_chunks=False, has_tags=False)
        chances, _ = teacher.distributions(part, encoder.features(part))
        tags = np.full((len(chances), padded(len(recipe.scheme))), PADDING, np.float32)
        tags[:, : len(recipe.scheme)] = np.log(chances + 1e-30)
        sentences, layout = extract(docs, (MARK, SPACING), "teacher", recipe.bundle.text_rules)
        constraints, n_labels = find_constraints(sentences), len(recipe.labels)
        spans = finished(decoding(tags, part.offsets, constraints, n_labels, calibration=None))
        write_groups(docs, layout, "chunks", layout.from_visible(spans), recipe.labels, {})
        found[lang] = f_score(examples)

    on_every_core(score, [path.parent.name for path in run.data.glob("languages/*/test")])
    return found


def report(run: Run, work: Path, encoder: Path) -> None:
    teachers = run.measure("languages_teacher", scores, work, encoder)
    students = {lang: result["f"] for lang, result in measured(run).items()}
    columns = {f"`{lang}`": (teachers[lang], students[lang]) for lang in students}
    columns["Mean"] = tuple(map(mean, zip(*columns.values(), strict=True)))
    rows = [
        ["The teacher", *(f"{theirs:.1f}" for theirs, _ in columns.values())],
        ["The network, against it", *(f"{own - theirs:+.1f}" for theirs, own in columns.values())],
    ]
    write_table(CARD, "teacher", ["F1", *columns], rows)
