"""The part-of-speech tagger component."""

from collections.abc import Iterable, Sequence

from spacy.tokens import Doc

from ..errors import ChunkerError
from .component import Annotations
from .reading.gold import Gold, Pair
from .settings import ComponentSettings
from .training import TrainableComponent
from .writing.tags import tag_columns, write_columns


class Tagger(TrainableComponent):
    """Writes `token.tag_`, where it is empty or `overwrite` is set."""

    def __init__(self, settings: ComponentSettings) -> None:
        super().__init__(settings)
        self.overwrite = settings.overwrite
        if not self.learner.writes_tags or "tag" in self.learner.inputs:
            raise ChunkerError(
                f"The model of '{self.name}' must predict tags without reading them. Use "
                "spacy_chunkers.PerceptronTagger.v1, with no `tag` in its templates."
            )

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.learner.tags)

    def _read_gold(self, pairs: Sequence[Pair]) -> Gold:
        annotated = [pair for pair in pairs if pair[1].has_annotation("TAG")]
        return Gold.read(annotated, self.learner, None, None)

    def set_annotations(self, docs: Iterable[Doc], scores: Annotations) -> None:
        tags = scores.prediction.tags
        if tags is not None:
            docs, layout = list(docs), scores.layout
            columns = tag_columns(docs, layout, self.learner.tags, tags, overwrite=self.overwrite)
            write_columns(docs, layout, columns)
