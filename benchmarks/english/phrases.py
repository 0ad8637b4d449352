"""`english_phrases` on natural text, by character offsets: its phrases and sentence starts."""

from collections import Counter
from collections.abc import Iterable
from itertools import cycle, islice
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.scorer import PRFScore
from spacy.tokens import Doc, Span
from spacy.training import Example

import spacy_chunkers
from scripts.english import sources
from scripts.english.phrases.gold import GoldSentence, from_clauses, from_trees
from spacy_chunkers.formats.conllu import read_sentences, sentence_to_doc
from spacy_chunkers.formats.inputs.files import list_files
from spacy_chunkers.formats.inputs.source import Source
from spacy_chunkers.pipeline.scoring import score_chunks
from spacy_chunkers.treebanks.tree import Tree, parse_trees

from ..harness import SPEED_PAGE, Result, Run, peak_gb, seconds, write_table
from . import speed, triples
from .accuracy import calibration_error, chunked, paragraphs
from .downstream import PUD
from .pipelines import bundled_megabytes, parser, pipeline_of

CARD = "../spacy_chunkers/bundles/english/PHRASES_CARD.md"
LABELS = ("CLAUSE", "NP", "PP", "VP")
CORPORA = {
    "conll2001": "CoNLL-2001, `testb3`",
    "masc": "Held-out MASC",
    "craft": "Held-out CRAFT",
    "mctb": "MCTB",
    "oastm": "OA-STM",
}


def _as_given(folder: Path) -> Iterable:
    """A test set's trees, with none cleaned or left out."""
    trees = (tree for file in list_files(folder) for tree in parse_trees(Source(file).lines()))
    return (tree.root for tree in trees if isinstance(tree, Tree))


def gold_sentences(run: Run, name: str, nlp: Language) -> list[GoldSentence]:
    if name == "conll2001":
        return list(from_clauses(run.data / "conll2001" / "testb3", nlp.vocab))
    if name in ("masc", "craft"):
        files = {"masc": sources.masc_files, "craft": sources.craft_files}[name](run.data)[1]
        return list(from_trees(sources.clean_trees(files), nlp.vocab))
    return list(from_trees(_as_given(run.data / "treebanks" / name), nlp.vocab))


def _references(run: Run, name: str, nlp: Language) -> list[Doc]:
    sentences = gold_sentences(run, name, nlp)
    for doc, phrases, *_ in sentences:
        doc.spans["phrases"] = [Span(doc, *phrase) for phrase in phrases]
    return [sentence.doc for sentence in sentences]


def _cutting_share(docs: list[Doc]) -> float:
    """The percentage of phrases that start or end inside a chunk."""
    counts: Counter[bool] = Counter()
    for doc in docs:
        inside = {i for chunk in doc.spans["chunks"] for i in range(chunk.start + 1, chunk.end)}
        counts.update(span.start in inside or span.end in inside for span in doc.spans["phrases"])
    return 100 * counts[True] / counts.total()


def scores(run: Run, name: str) -> Result:
    """Each sentence is a text of its own, in which the component is free to find several."""
    nlp = pipeline_of("english_chunker", "english_phrases")
    references = _references(run, name, nlp)
    examples, labels = chunked(nlp, references), LABELS[:1] if name == "conll2001" else LABELS
    per_type = score_chunks(examples, spans_key="phrases", labels=labels)["spans_phrases_per_type"]
    chunked_later = chunked(pipeline_of("english_phrases", "english_chunker"), references)
    return {
        **{label: 100 * per_type[label]["f"] for label in labels},
        "calibration": calibration_error(examples, "phrases") if labels == LABELS else None,
        "cutting": _cutting_share([example.predicted for example in examples]),
        "cutting_later": _cutting_share([example.predicted for example in chunked_later]),
    }


def _start_score(examples: list[Example]) -> float:
    """F1 of the sentence starts, without each text's first."""
    score = PRFScore()
    for example in examples:
        found, gold = ({s.start_char for s in doc.sents} - {0} for doc in (example.x, example.y))
        score.score_set(found, gold)
    return 100 * score.fscore


def sentence_starts(run: Run) -> Result:
    ours, sentencizer = pipeline_of("english_phrases"), spacy.blank("en")
    sentencizer.add_pipe("sentencizer")
    systems = {"ours": ours, "sentencizer": sentencizer, "parser": parser(run)}
    pud = (sentence for _, sentence in read_sentences(Source(run.data / PUD)))
    corpora = {title: _references(run, name, ours) for name, title in CORPORA.items()}
    corpora["English PUD"] = [sentence_to_doc(sentence, ours.vocab, "chunks") for sentence in pud]
    texts = {title: paragraphs(sentences) for title, sentences in corpora.items()}
    return {
        title: [_start_score(chunked(nlp, docs)) for nlp in systems.values()]
        for title, docs in texts.items()
    }


def unpunctuated(run: Run, n_tokens: int) -> Result:
    """One Doc of words alone, with its facts listed."""
    nlp = pipeline_of("english_phrases")
    words = [word for text in speed.mixed_stream(run) for word in text.split() if word.isalpha()]
    doc = Doc(nlp.vocab, list(islice(cycle(map(str.lower, words)), n_tokens)))
    nlp("The kernels are loaded now.")
    time = seconds(lambda: list(spacy_chunkers.facts(nlp(doc))))
    return {"tokens": n_tokens, "seconds": time, "peak_gb": peak_gb()}


def report(run: Run) -> None:
    results = {
        title: run.measure(f"phrases_{name}", scores, name) for name, title in CORPORA.items()
    }
    rows = [
        [
            title,
            *(result.get(label, "") for label in LABELS),
            "" if result["calibration"] is None else f"{result['calibration']:.3f}",
        ]
        for title, result in results.items()
    ]
    write_table(CARD, "phrases", ["F1", *LABELS, "Calibration error"], rows)

    rows = [[title, of["cutting"], of["cutting_later"]] for title, of in results.items()]
    header = ["Phrases that cut a chunk, %", "`english_chunker` first", "`english_phrases` first"]
    write_table(CARD, "cutting", header, rows)

    pairs = run.measure("phrases_triples", triples.scores)
    header = [
        "English PUD",
        *(f"{role}: {of}" for role in triples.ROLES for of in ("P", "R", "F1")),
    ]
    write_table(CARD, "triples", header, [[name, *row] for name, row in pairs.items()])

    starts = run.measure("phrases_starts", sentence_starts)
    header = ["F1", "`english_phrases`", "`sentencizer`", "`en_core_web_sm`"]
    write_table(CARD, "starts", header, [[title, *row] for title, row in starts.items()])

    speed.report_phrases(run)
    sizes = [run.measure(f"phrases_long_{n}", unpunctuated, n) for n in (10**5, 10**6)]
    rows = [
        [f"{of['tokens']:,}", f"{of['seconds']:.1f} s", f"{of['peak_gb']:.2f} GB"] for of in sizes
    ]
    write_table(SPEED_PAGE, "phrases-scale", ["Tokens in one Doc", "Time", "Peak memory"], rows)
    print(f"The phrase layers add {bundled_megabytes('phrases.bin'):.2f} MB to the wheel.")
