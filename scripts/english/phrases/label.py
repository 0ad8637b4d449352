"""Step 3: have the teacher label text, and the gold that lacks some labels."""

from functools import cache, partial
from pathlib import Path

import numpy as np
import torch

from spacy_chunkers.learners.english_phrases import outputs

from ...distil.parts import Part, load_part
from ...distil.precision import autocast
from ...distil.teaching.encoder import FrozenEncoder
from ...distil.teaching.features import kept_features, on_every_core
from ...distil.teaching.label import Listener
from .layers import likely_pairs
from .lessons import Text
from .targets import Targets, load_labelled, path_of, save_labelled
from .teach import PhraseTeacher, features_name, teacher_file

#: CoNLL-2001 has only clauses, and GUM's trees have no traces.
RELABELLED = ("news", "gum")
#: The teacher's phrases that are less likely than this are left out of its labels.
LEAST_CHANCE = 0.03
_TEXT_PREFIX = "text_"
_BATCH_TOKENS = 2000


@torch.no_grad()
def _labels(teacher: PhraseTeacher, part: Part, features: np.ndarray) -> Targets:
    text = Text({"all": part})
    targets = Targets.of_phrases(np.zeros(0, np.int64), len(part.tokens))
    found = []
    for batch in text.batches(text.sentences["all"], _BATCH_TOKENS):
        tokens = text.tokens_of(batch)
        with autocast():
            rows = teacher(features[tokens])
        pairs = likely_pairs(rows)
        chances = teacher.layers.phrase_scores(rows, pairs).sigmoid().numpy()
        kept, labels = np.nonzero(chances > LEAST_CHANCE)
        sentence, first, last = pairs.numpy()[kept].T
        found.append(
            (tokens[first, sentence], tokens[last, sentence] + 1, labels, chances[kept, labels])
        )
        parts = rows[..., outputs.VERB_PARTS :].argmax(dim=2)
        verbs = (parts == outputs.VerbPart.MAIN).nonzero()
        heads = teacher.layers.argument_scores(rows, verbs).argmax(dim=1)
        verb_tokens = tokens[tuple(verbs.numpy().T)]
        targets.has_arguments[verb_tokens] = True
        targets.verb_parts[tokens] = parts.numpy()
        targets.arguments[verb_tokens] = (heads - verbs[:, :1]).numpy()
    columns = [np.concatenate(column) for column in zip(*found, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    targets.starts, targets.ends, targets.labels, targets.chances = (c[order] for c in columns)
    return targets


def _load_teacher(work: Path) -> PhraseTeacher:
    weights = torch.load(teacher_file(work))["model"]
    teacher = PhraseTeacher(len(weights["standardize.means"]))
    teacher.load_state_dict(weights)
    return teacher


def _file(work: Path, name: str) -> Path:
    return path_of(work, f"taught_{name}")


def text_labeller(work: Path) -> Listener | None:
    """It labels the text while the teacher of chunks does. None if there is no teacher yet."""
    if not teacher_file(work).exists():
        return None
    teacher = _load_teacher(work)

    def label_text(name: str, part: Part, features: np.ndarray) -> None:
        if name.startswith(_TEXT_PREFIX):
            save_labelled(_file(work, name), part, _labels(teacher, part, features))

    return label_text


def label(work: Path, encoder: Path) -> None:
    """Each part that has no labels yet is saved with them as `taught_NAME`."""
    teacher, loaded_encoder = (
        _load_teacher(work),
        cache(partial(FrozenEncoder, encoder)),
    )

    def label_part(name: str) -> None:
        if name in RELABELLED:
            part, features = load_labelled(work, name)[0], kept_features(work, features_name(name))
        else:
            part = load_part(work, name)
            features = loaded_encoder().features(part)
        save_labelled(_file(work, name), part, _labels(teacher, part, features))
        print(f"Labelled {name}", flush=True)

    texts = sorted(path.stem for path in (work / "parts").glob(f"{_TEXT_PREFIX}*.bin"))
    on_every_core(label_part, [n for n in (*RELABELLED, *texts) if not _file(work, n).exists()])
