"""What the components that write span groups have in common."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, repeat
from typing import Any

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example

from ..arrays import Prediction, Spans
from ..encoders.network.relay import Relay
from ..learners.abilities import RunsANetwork
from ..threads import SecondThread, Steps, finished, has_a_second_core
from .component import Annotations, Component
from .followers import Follower, Followers, ListensToThePipeline
from .noun_chunks import noun_key
from .settings import ComponentSettings

#: A network starts on a part of a batch once that has this many tokens.
PART_TOKENS = 6000


class SpanWriter(Component, ListensToThePipeline):
    def __init__(self, settings: ComponentSettings) -> None:
        super().__init__(settings)
        self.key, self.threshold = settings.spans_key, settings.threshold
        #: The labels to write. None is all.
        self.only = frozenset(settings.labels) if settings.labels else None
        self.set_heads, self.n_threads = settings.set_heads, settings.n_threads
        self.followers = Followers()
        self.followers.watch(settings.nlp, self)

    def scored_labels(self, gold: Iterable[Doc]) -> frozenset[str] | None:
        return self.only

    def _relay_for_a_batch(self) -> Relay | None:
        """Through which its network's output is shared with another component, if it is."""
        raise NotImplementedError

    def _predicting(self, docs: list[Doc], relay: Relay | None) -> Steps[Annotations]:
        (sentences, layout), prediction = self._read(docs), Prediction()
        if len(sentences):
            prediction = yield from self.learner.predicting(sentences, relay)  # type: ignore[attr-defined]
        return Annotations(prediction, layout)

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        if not isinstance(self.learner, RunsANetwork):
            return super().predict(docs)
        return finished(self._predicting(list(docs), self._relay_for_a_batch()))

    def pipe(
        self, stream: Iterable[Doc], *, batch_size: int | Iterator[int] = 128
    ) -> Iterator[Doc]:
        """A network runs on the first Docs of a batch while the later ones are still being made."""
        if not isinstance(self.learner, RunsANetwork):
            yield from super().pipe(stream, batch_size=batch_size)  # type: ignore[arg-type]
            return
        stream, error_handler = iter(stream), self.get_error_handler()
        sizes = batch_size if isinstance(batch_size, Iterator) else repeat(batch_size)
        for first in stream:
            rest = islice(stream, int(next(sizes)) - 1)
            batch, error = self._run(chain([first], rest), self.set_annotations)
            try:
                if error is not None:
                    raise error
                yield from batch
            except Exception as raised:
                error_handler(self.name, self, batch, raised)

    def _run(
        self, docs: Iterator[Doc], use: Callable[[list[Doc], Annotations], None]
    ) -> tuple[list[Doc], Exception | None]:
        """Pass each part of a batch to `use`, with the network's prediction for it.

        Returns the whole batch, and any error of this component. An earlier component's is raised.
        """
        relay, started, batch = self._relay_for_a_batch(), [], []
        first = n_tokens = 0
        with SecondThread() as thread:
            for doc in docs:
                batch.append(doc)
                n_tokens += len(doc)
                try:
                    if thread.has_returned:
                        thread.collect()
                    if n_tokens >= PART_TOKENS:
                        thread.is_in_use = self.n_threads > 1 and has_a_second_core()
                        part, first, n_tokens = batch[first:], len(batch), 0
                        started.append((part, thread.start(self._predicting(part, relay))))
                except Exception as error:
                    return [*batch, *docs], error
            try:
                if part := batch[first:]:
                    started.append((part, thread.start(self._predicting(part, relay))))
                for part, work in started:
                    use(part, thread.finish(work))
            except Exception as error:
                return batch, error
        return batch, None

    def _chosen(self, spans: Spans) -> Spans:
        """Those that `labels` and `threshold` let through, with scores if the model gives any."""
        if self.only is not None:
            is_allowed = np.array([label in self.only for label in self.learner.labels], bool)
            spans = spans.select(is_allowed[spans.label])
        if not self.learner.gives_scores:
            return replace(spans, score=None)
        if spans.score is None:
            return replace(spans, score=np.zeros(0, np.float32))
        return spans.select(spans.score >= self.threshold) if self.threshold else spans

    def _warn_of_spoilers(self, followers: list[Follower], spoiled: str) -> None:
        for follower in (follower for follower in followers if follower.spoils_spans):
            advice = f"Put '{follower.name}' before '{self.name}'."
            if follower.factory == "merge_noun_chunks":  # it does nothing without a parse
                advice = (
                    "Replace it with nlp.add_pipe('merge_chunks'). To merge doc.noun_chunks, give "
                    f"that the config {{'spans_key': '{noun_key(self.key)}'}}."
                )
            self._warn_once(
                f"'{follower.name}' changes the tokens after '{self.name}' has run, which leaves "
                f"{spoiled} pointing at the wrong tokens. {advice}"
            )

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        examples = list(examples)
        labels = self.scored_labels(example.reference for example in examples)
        own = {"spans_key": self.key, "labels": labels}
        return self.scorer(examples, **(kwargs | own))
