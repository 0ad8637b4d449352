"""Further sentences for the student, made from those that have gold or the teacher's labels."""

import gc
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from spacy_chunkers.pipeline.tokenizer import blank

from ..distil.parts import load
from .everyday import WORDS, everyday_sentences
from .labelled import part_of, sentences_of, with_labels
from .recipe import MADE, languages_in
from .segmenters import SEGMENTERS, resegmented

#: How many shards of a language's text are rewritten. Its first shards of gold are too.
_SHARDS = {"zh": 14}
_USUAL_SHARDS, _GOLD_SHARDS = 4, 2


def _file(work: Path, lang: str) -> Path:
    return work / "parts" / f"{MADE}{lang}.bin"


def _augment_language(lang: str, work: Path) -> None:
    gc.set_threshold(100_000, 1000)
    names, nlp = sorted(load(work / "sizes" / f"{lang}.bin")), blank(lang)
    gold = [name for name in names if name.startswith("gold_")][:_GOLD_SHARDS]
    text = [name for name in names if name.startswith("text_")][: _SHARDS.get(lang, _USUAL_SHARDS)]
    sentences = [one for name in gold + text for one in sentences_of(with_labels(work, name))]
    if lang in SEGMENTERS:
        segment = SEGMENTERS[lang]()
        made = list(filter(None, (resegmented(sentence, segment) for sentence in sentences)))
    else:
        made = everyday_sentences(sentences, nlp)
    part_of(made, nlp.vocab).save(_file(work, lang))
    print(f"{lang}: made {len(made):,} sentences", flush=True)


def augment(work: Path) -> None:
    languages = [lang for lang in languages_in(work) if lang in (*WORDS, *SEGMENTERS)]
    waiting = [lang for lang in languages if not _file(work, lang).exists()]
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(_augment_language, work=work), waiting))
