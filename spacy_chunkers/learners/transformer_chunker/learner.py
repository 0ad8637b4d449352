"""The learner around a teacher."""

from typing import Any

from ...arrays import Prediction, Sentences
from ...encoders.network.relay import Relay
from ...encoders.teacher.network import Teacher
from ...storage import State
from ...threads import Steps
from ..pretrained_chunker.learner import FrozenNetwork
from ..settings import TeacherSettings


class FrozenTeacher(FrozenNetwork):
    settings: TeacherSettings
    format_version = 5
    has_the_bundled_tags = False

    def structure(self) -> dict[str, Any]:
        return {"network": "transformer"}

    def _load_network(self, state: State) -> Teacher:
        teacher = Teacher(state, len(self.tags), self.settings.encoder)
        # spaCy makes a component before it loads the saved one, which may hold the transformer.
        may_come_later = self.settings.save_encoder and state["encoder"]["files"] is None
        if not may_come_later:
            teacher.load_transformer()
        return teacher

    def predicting(self, sentences: Sentences, relay: Relay | None) -> Steps[Prediction]:
        """No other component reads a teacher's output."""
        return super().predicting(sentences, None)

    def get_state(self) -> State:
        state, teacher = super().get_state(), self.solve_if_needed().network
        files = teacher.transformer_files() if self.settings.save_encoder else None
        network = teacher.state | {"encoder": teacher.state["encoder"] | {"files": files}}
        return state | {"network": network}
