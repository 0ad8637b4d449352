"""Labelling less, simulated on gold that is complete: chosen sentences, and gold with gaps."""

from collections import Counter
from collections.abc import Callable, Sequence
from random import Random
from statistics import mean

import spacy
from spacy.language import Language
from spacy.tokens import Doc, Span

from spacy_chunkers import suggest
from spacy_chunkers.gold.corpus import make_example
from spacy_chunkers.pipeline.scoring import score_chunks

from ..harness import Result, Run
from .jobs import N_DRAWS, draw, read, scores_on_tokens, trained

ROUND, POOL = 40, 3000
#: The sentences for the old labels, and for the new one.
N_FOR_OLD, N_FOR_NEW = 1000, 300
RECALL_BIASES = (-2.0, 0.0, 2.0, 4.0)


def _mean_of(draws: list[Result]) -> Result:
    return {key: mean(one[key] for one in draws) for key in draws[0]}


def _with_spans(docs: list[Doc], is_kept: Callable[[Span], bool]) -> list[Doc]:
    copies = [doc.copy() for doc in docs]
    for doc in copies:
        doc.spans["chunks"] = list(filter(is_kept, doc.spans["chunks"]))
    return copies


def _fitted(docs: list[Doc], seed: int, **config: object) -> Language:
    nlp = spacy.blank("en")
    model = {"seed": seed, "probabilities": False}
    nlp.add_pipe("phrase_chunker", config={"model": model, **config}).fit(docs)
    return nlp


def suggested(run: Run, name: str, sizes: Sequence[int]) -> Result:
    """The first round is random. The gold of each suggested sentence stands for its labelling."""
    train, test, draws = read(run, name, "train"), read(run, name, "test"), []
    for seed in range(N_DRAWS):
        labelled, found = draw(train, ROUND, seed), {}
        pool = {doc.text: doc for doc in draw(train, min(POOL, len(train)), seed)}
        unlabelled = [make_example(doc).predicted for doc in pool.values()]
        while True:
            nlp, size = trained("phrase", labelled, seed)[0], len(labelled)
            if size in sizes:
                found[str(size)] = scores_on_tokens(nlp, test)["f"]
                found[f"words_{size}"] = sum(map(len, labelled))
            if size >= max(sizes):
                break
            picked = suggest(nlp, unlabelled, ROUND, exclude=labelled)
            labelled = [*labelled, *(pool[doc.text] for doc in picked)]
        draws.append(found)
    return _mean_of(draws) | {"words_a_sentence": mean(map(len, train))}


def half_marked(run: Run, name: str, size: int) -> Result:
    train, test, draws = read(run, name, "train"), read(run, name, "test"), []
    for seed in range(N_DRAWS):
        docs, random = draw(train, size, seed), Random(seed)
        half = _with_spans(docs, lambda _, random=random: random.random() < 0.5)
        models = {
            "all": _fitted(docs, seed),
            "as_complete": _fitted(half, seed),
            "with_coverage": _fitted(half, seed, coverage=0.5),
        }
        draws.append({key: scores_on_tokens(nlp, test)["f"] for key, nlp in models.items()})
    return _mean_of(draws)


def _examples(nlp: Language, test: list[Doc]) -> list:
    examples = list(map(make_example, test))
    list(nlp.pipe(example.predicted for example in examples))
    return examples


def _f(examples: list, labels: set[str]) -> float:
    return 100 * score_chunks(examples, labels=labels)["spans_chunks_f"]


def new_label(run: Run, name: str) -> Result:
    """In each draw, another of the most common labels is the new one."""
    train, test, draws = read(run, name, "train"), read(run, name, "test"), []
    counts = Counter(span.label_ for doc in train for span in doc.spans["chunks"])
    for seed in range(N_DRAWS):
        new = {counts.most_common()[seed % len(counts)][0]}
        old, docs = set(counts) - new, draw(train, N_FOR_OLD + N_FOR_NEW, seed)
        earlier = _with_spans(docs[:N_FOR_OLD], lambda span, old=old: span.label_ in old)
        later = _with_spans(docs[N_FOR_OLD:], lambda span, new=new: span.label_ in new)
        nlp = _fitted(earlier, seed)
        found = {
            "old_before": _f(_examples(nlp, test), old),
            "new_alone": _f(_examples(_fitted(later, seed), test), new),
        }
        nlp.update(list(map(make_example, later)))
        after = _examples(nlp, test)
        draws.append(found | {"old_after": _f(after, old), "new_after": _f(after, new)})
    return _mean_of(draws)


def recall_biases(run: Run, name: str, size: int) -> Result:
    """On the first draw."""
    test, found = read(run, name, "test"), {}
    saved = (
        _fitted(draw(read(run, name, "train"), size, 0), 0).get_pipe("phrase_chunker").to_bytes()
    )
    for bias in RECALL_BIASES:
        nlp = spacy.blank("en")
        nlp.add_pipe("phrase_chunker", config={"recall_bias": bias}).from_bytes(saved)
        scores = score_chunks(_examples(nlp, test))
        found |= {f"{figure}_{bias}": 100 * scores[f"spans_chunks_{figure}"] for figure in "pr"}
    return found
