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

    @property
    def has_pieces_in_its_network(self) -> bool:
        """Then it has no `pieces_state`."""

    def network_state(self) -> State: ...

    def pieces_state(self) -> State: ...
