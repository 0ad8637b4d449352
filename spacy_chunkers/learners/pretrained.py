"""What a learner may ask of the bundle that it is given."""

from typing import Protocol

from ..features.text_rules import TextRules
from ..storage import State


class Pretrained(Protocol):
    @property
    def languages(self) -> tuple[str, ...]: ...

    @property
    def text_rules(self) -> TextRules:
        """Those of a network that `reads_documents`."""

    def network_state(self) -> State: ...

    def pieces_state(self) -> State: ...
