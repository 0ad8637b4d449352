"""Turn each language's folder into parts that are small enough to label in a minute or two."""

import gc
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from spacy_chunkers.errors import ChunkerError
from spacy_chunkers.formats.conllu import Sentence
from spacy_chunkers.pipeline.tokenizer import blank, with_larger_cache

from ..distil.parts import Part, save
from .gold import gold_part, sentences_in
from .recipe import languages_in
from .text import text_part

SHARD_TOKENS = 20_000
#: A language gets at least this much text, however much gold it has.
_LEAST_TEXT = 3 * SHARD_TOKENS
#: Some languages get more: those whose tokens are characters, syllables or morphemes, and those
#: whose text is filled up with novels.
_MORE_TOKENS = {
    **{"ja": 1.5, "vi": 1.25, "zh": 2.5},
    **dict.fromkeys(("cs", "de", "nb", "nl", "pl", "ru", "sv", "uk"), 1.9),
    **dict.fromkeys(("es", "fr", "it", "pt", "ro"), 1.5),
}
#: So much more text is read, because some of it is not prose.
_SPARE = 1.1
#: The end of each treebank is held out: this share of it, and at most this many tokens.
_HELD_SHARE, _MOST_HELD = 0.1, 2000


def language_folders(data: Path) -> list[Path]:
    folders = sorted(path.parent for path in data.glob("*/text"))
    if not folders:
        raise ChunkerError(
            f"{data} has no language. Give a folder that has one folder per language, named by "
            "spaCy's code, with text/ in it and any train/."
        )
    return folders


def _split(folder: Path) -> tuple[list[Sentence], list[Sentence]]:
    """To train on and to hold out. A treebank's files are named alike up to the last hyphen."""
    treebanks = defaultdict(list)
    for file in sorted(folder.glob("train/*.conllu*")):
        treebanks[file.name.rpartition("-")[0]].append(file)
    training, held = [], []
    for files in treebanks.values():
        sentences = list(sentences_in(files, folder.name))
        after = np.cumsum([len(sentence.tokens) for sentence in reversed(sentences)])
        cut = len(sentences) - np.searchsorted(after, min(_HELD_SHARE * after[-1], _MOST_HELD))
        training += sentences[:cut]
        held += sentences[cut:]
    return training, held


def _shards(part: Part, order: np.ndarray) -> Iterator[Part]:
    shard = (np.diff(part.offsets)[order].cumsum() - 1) // SHARD_TOKENS
    return map(part.select, np.split(order, np.flatnonzero(np.diff(shard)) + 1))


def _convert_language(folder: Path, work: Path, n_tokens: int) -> None:
    """Shards are numbered before their language, so that labelling takes the languages in turn."""
    gc.set_threshold(100_000, 1000)  # the collector otherwise walks all the Docs again and again
    lang, parts = folder.name, {}
    nlp = with_larger_cache(blank(lang))
    training, held = _split(folder)
    if held:
        parts[f"held_{lang}"] = gold_part(held, nlp)
    if training:
        gold = gold_part(training, nlp)
        order = np.random.default_rng(0).permutation(len(gold.offsets) - 1)
        parts |= {f"gold_{n:03}_{lang}": shard for n, shard in enumerate(_shards(gold, order))}
    n_gold = sum(len(part.tokens) for part in parts.values())
    n_text = max(round(n_tokens * _MORE_TOKENS.get(lang, 1)) - n_gold, _LEAST_TEXT)
    if (text := text_part(folder, nlp, round(_SPARE * n_text))) is not None:
        shards = _shards(text, np.arange(len(text.offsets) - 1))
        wanted = range(round(n_text / SHARD_TOKENS))
        parts |= {f"text_{n:03}_{lang}": shard for n, shard in zip(wanted, shards, strict=False)}
    for name, part in parts.items():
        part.save(work / "parts" / f"{name}.bin")
    sizes = {name: len(part.tokens) for name, part in parts.items()}
    save(work / "sizes" / f"{lang}.bin", sizes)
    print(
        f"{lang}: {n_gold:,} tokens of gold, {sum(sizes.values()) - n_gold:,} of text", flush=True
    )


def convert(data: Path, work: Path, n_tokens: int) -> None:
    """Text fills each language up to about `n_tokens`, with its gold."""
    waiting = [folder for folder in language_folders(data) if folder.name not in languages_in(work)]
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(_convert_language, work=work, n_tokens=n_tokens), waiting))
