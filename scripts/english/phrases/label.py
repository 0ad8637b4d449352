"""Step 3: have the teacher label text, and the gold that lacks some labels."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import spacy
import torch

from spacy_chunkers.learners.span_pairs import outputs

from ...distil.packing import Packer
from ...distil.parts import Part
from ...distil.precision import autocast, prepare_for_labelling
from ..convert import text_part
from .layers import likely_pairs
from .lessons import Text, bundled_network
from .targets import Targets, load_labelled, path_of, save_labelled
from .teach import PhraseTeacher, batches_of, rows_of

#: The most words that are taken from one file of text.
MOST_WORDS = 220_000
#: CoNLL-2001 has only clauses, and GUM's trees have no traces.
RELABELLED = ("news", "gum")
#: The teacher's phrases that are less likely than this are left out of its labels.
LEAST_CHANCE = 0.03
#: The teacher's rounding to 8 bits is fitted to this many sentences, of the commonest length.
_SAMPLE_SIZE = 100


@torch.no_grad()
def _labels(teacher: PhraseTeacher, text: Text, packer: Packer) -> Targets:
    targets = Targets.of_phrases(np.zeros(0, np.int64), len(text.part.tokens))
    found = []
    for batch in batches_of(text, packer, *text.sentences.values()):
        with autocast():
            rows = teacher(text, packer, batch, None)
        tokens, pairs = text.tokens_of(batch), likely_pairs(rows)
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


def _ready_teacher(work: Path, encoder: Path) -> PhraseTeacher:
    teacher = PhraseTeacher(encoder).requires_grad_(False)
    teacher.load_state_dict(torch.load(work / "phrases" / "teacher.pt")["model"])
    text = Text(bundled_network(), {"news": load_labelled(work, "news")[0]})
    batch = np.flatnonzero(text.lengths == np.bincount(text.lengths).argmax())[:_SAMPLE_SIZE]
    sample, _ = rows_of(text, Packer(encoder, text.part), batch)
    prepare_for_labelling(teacher.encoder, sample)
    return teacher


def label(data: Path, work: Path, encoder: Path) -> None:
    """Each part is saved with its labels as `taught_NAME`."""
    teacher = _ready_teacher(work, encoder)

    def gold_part(name: str) -> Part:
        return load_labelled(work, name)[0]

    readers: dict[str, Callable[[], Part]] = {name: partial(gold_part, name) for name in RELABELLED}
    for file in sorted((data / "text").glob("*.txt.gz")):
        name = f"text_{file.name.split('.')[0]}"
        readers[name] = partial(text_part, file, spacy.blank("en"), MOST_WORDS)

    def label_part(name: str) -> None:
        torch.set_num_threads(1)  # a thread per part is quicker than all threads on one
        text = Text(bundled_network(), {name: readers[name]()})
        targets = _labels(teacher, text, Packer(encoder, text.part))
        save_labelled(path_of(work, f"taught_{name}"), text.part, targets)
        print(f"Labelled {name}", flush=True)

    waiting = [name for name in readers if not path_of(work, f"taught_{name}").exists()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(label_part, waiting))
