"""Checking arrays before a learner's kernels trust them."""

from collections.abc import Collection

from ..arrays import Labelled, Sentences, Spans
from ..errors import ChunkerError
from .interface import Learner

#: The most span labels and token tags that a model takes. Time and memory grow with both.
MAX_LABELS, MAX_TAGS = 256, 2000
_N_SHOWN = 6


def check_label_counts(*, labels: Collection[str], tags: Collection[str]) -> None:
    for names, limit, kind in ((labels, MAX_LABELS, "labels"), (tags, MAX_TAGS, "tags")):
        if len(names) > limit:
            shown = ", ".join(map(repr, sorted(names)[:: len(names) // _N_SHOWN][:_N_SHOWN]))
            raise ChunkerError(
                f"The gold has {len(names):,} different {kind}, such as {shown}, and a model "
                f"takes at most {limit:,}. Probably the wrong column or field was read as the "
                f"{kind}: name the right one with --columns or --gold-key (columns= or gold_key= "
                "in Python)."
            )


def check_lengths(learner: Learner, sentences: Sentences) -> None:
    limit = learner.max_sentence_length
    if limit is not None and sentences.longest > limit:
        raise ChunkerError(
            f"A sentence has {sentences.longest:,} tokens, and this model takes at most "
            f"{limit:,}. Set sentence boundaries first, with "
            "nlp.add_pipe('sentencizer', first=True)."
        )


def _spans_fit(learner: Learner, spans: Spans, sentences: Sentences, *, may_overlap: bool) -> bool:
    labels_fit = ((spans.label >= 0) & (spans.label < len(learner.labels))).all()
    is_in_range = (spans.start >= 0) & (spans.start < spans.end) & (spans.end <= sentences.n_tokens)
    earliest_next = spans.start if may_overlap else spans.end
    in_order = (spans.start[1:] >= earliest_next[:-1]).all()
    if not (labels_fit and in_order and is_in_range.all()):
        return False
    return bool(sentences.hold(spans).all())


def check_gold(learner: Learner, data: Labelled) -> None:
    sentences = data.sentences
    check_lengths(learner, sentences)
    tags_fit = data.tags.shape == (sentences.n_tokens,) and (data.tags < len(learner.tags)).all()
    spans_fit = _spans_fit(learner, data.spans, sentences, may_overlap=learner.nested)
    rejected_fit = _spans_fit(learner, data.rejected, sentences, may_overlap=True)
    if not (tags_fit and spans_fit and rejected_fit):
        raise ChunkerError(
            "The gold arrays do not fit the sentences or the learner's labels. Pass spans in "
            "order, each inside one sentence, and `extend` the learner with their labels."
        )
