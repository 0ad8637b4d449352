"""Chunks, heads and tags on each language's test treebanks, as natural text."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from scripts.languages.gold import sentences_in
from spacy_chunkers import bundles
from spacy_chunkers.formats.conllu import sentence_to_doc
from spacy_chunkers.gold.running_text import retokenize
from spacy_chunkers.languages.profiles import profile_for
from spacy_chunkers.pipeline.scoring import score_chunks
from spacy_chunkers.pipeline.tokenizer import blank
from spacy_chunkers.treebanks.ud_chunks import Word

from ..english.accuracy import calibration_error, chunked, f_score
from ..english.downstream import is_argument
from ..harness import Result, Run, write_table

CARD = "../spacy_chunkers/bundles/languages/MODEL_CARD.md"
BUNDLED = bundles.load("languages").languages
#: Those that have a test treebank.
LANGUAGES = tuple(lang for lang in BUNDLED if lang not in ("bg", "hu"))


class Gold(NamedTuple):
    """Sentences on the treebanks' tokens, and a word per token."""

    docs: list[Doc]
    words: list[list[Word]]


def read(run: Run, nlp: Language, split: str = "test") -> Gold:
    files: Iterable[Path] = sorted((run.data / "languages" / nlp.lang / split).glob("*.conllu*"))
    sentences = list(sentences_in(files, nlp.lang))
    return Gold(
        [sentence_to_doc(sentence, nlp.vocab, "chunks") for sentence in sentences],
        [sentence.surface_words() for sentence in sentences],
    )


def pretrained(lang: str, factory: str = "pretrained_chunker", **config: object) -> Language:
    nlp = blank(lang)
    nlp.add_pipe(factory, config=config)
    return nlp


def _roots_and_tags(gold: Gold, found: Iterable[Doc]) -> Result:
    """A gold token goes with the predicted one that starts where it does.

    Where words are split into tokens, any of its tokens may be the root.
    """
    counts: Counter[str] = Counter()
    for reference, words, doc in zip(*gold, found, strict=True):
        roots = {chunk.root.idx for chunk in doc.noun_chunks}
        has_split_words = profile_for(doc.lang_).has_split_words
        tags = {token.idx: token.pos_ for token in doc}
        for token, word in zip(reference, words, strict=True):
            counts["words"] += 1
            counts["tags"] += tags.get(token.idx) == word.pos
            counts["arguments"] += is_argument(word)
            places = range(token.idx, token.idx + (len(token) if has_split_words else 1))
            counts["roots"] += is_argument(word) and not roots.isdisjoint(places)
    return {
        "roots": 100 * counts["roots"] / counts["arguments"],
        "tags": 100 * counts["tags"] / counts["words"],
    }


def ours(run: Run, lang: str, factory: str = "pretrained_chunker") -> Result:
    nlp = pretrained(lang, factory, noun_chunks=True, set_tags=True)
    gold = read(run, nlp)
    examples = chunked(nlp, gold.docs)
    return {
        "f": f_score(examples),
        "np": 100 * score_chunks(examples)["spans_chunks_per_type"]["NP"]["f"],
        "calibration": calibration_error(examples),
        **_roots_and_tags(gold, (example.predicted for example in examples)),
    }


def from_own_gold(run: Run, lang: str) -> Result:
    nlp = blank(lang)
    train = [retokenize(doc, nlp) for doc in read(run, nlp, "train").docs]
    if not train:
        return {}
    model = {"pretrained": False, "probabilities": False}
    nlp.add_pipe("phrase_chunker", config={"model": model}).fit(train)
    return {"f": f_score(chunked(nlp, read(run, nlp).docs))}


def german_parser() -> Language:
    return spacy.load("de_core_news_sm", exclude=["ner", "lemmatizer"])


def parsers(run: Run) -> Result:
    nlp = german_parser()
    gold = read(run, nlp)
    return _roots_and_tags(gold, nlp.pipe(doc.text for doc in gold.docs))


def measured(run: Run) -> dict[str, Result]:
    return {lang: run.measure(f"languages_{lang}", ours, lang) for lang in LANGUAGES}


def report(run: Run) -> None:
    def cells(found: Result, own: float | None) -> list:
        compared = ["", ""] if own is None else [own, f"{found['f'] - own:+.2f}"]
        others = [found[name] for name in ("np", "roots", "tags")]
        return [found["f"], *compared, *others, f"{found['calibration']:.3f}"]

    def mean_of(languages: Iterable[str]) -> Result:
        return {key: mean(found[lang][key] for lang in languages) for key in found[LANGUAGES[0]]}

    found = measured(run)
    own = {lang: run.measure(f"languages_own_{lang}", from_own_gold, lang) for lang in LANGUAGES}
    with_gold = [lang for lang in LANGUAGES if own[lang]]
    own_mean = mean(own[lang]["f"] for lang in with_gold)
    rows = [[f"`{lang}`", *cells(found[lang], own[lang].get("f"))] for lang in LANGUAGES]
    rows.append(["Mean of those with gold", *cells(mean_of(with_gold), own_mean)])
    rows.append(["Mean of all", *cells(mean_of(LANGUAGES), None)])
    header = ["Language", "F1", "F1 from its own gold", "Gain", "NP F1", "Argument roots, %"]
    write_table(CARD, "test", [*header, "Tags, %", "Calibration error"], rows)

    peers = {"`pretrained_chunker`": found["de"]}
    peers["`de_core_news_sm`"] = run.measure("languages_parser", parsers)
    rows = [[name, result["roots"], result["tags"]] for name, result in peers.items()]
    write_table(CARD, "german", ["German", "Argument roots, %", "Tags, %"], rows)
