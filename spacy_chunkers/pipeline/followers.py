"""What comes after a component in its pipeline."""

import weakref
from collections.abc import Iterable
from itertools import dropwhile, takewhile
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.pipeline import DependencyParser
from spacy.vocab import Vocab
from thinc.api import Model

from ..encoders.network.relay import Relay


class Follower(NamedTuple):
    name: str
    factory: str | None
    assigns_heads: bool
    #: Whether it changes tokens and leaves span groups as they were.
    spoils_spans: bool
    #: Whether it is one of spaCy's own, which do not read noun chunks before there is a parse.
    is_spacys: bool


def _describe(name: str, component: Any, meta: Any) -> Follower:
    assigns_heads = isinstance(component, DependencyParser)
    retokenizes = False
    if meta is not None:
        assigns_heads |= "token.head" in meta.assigns
        retokenizes = meta.retokenizes
    return Follower(
        name=name,
        factory=None if meta is None else meta.factory,
        assigns_heads=assigns_heads,
        spoils_spans=retokenizes and not hasattr(component, "updates_spans"),
        is_spacys=str(getattr(component, "__module__", "")).startswith("spacy."),
    )


def _describe_stranger(component: Any) -> Follower:
    """Without its pipeline, a component's factory is known only by the component's name."""
    name = getattr(component, "name", None) or getattr(component, "__name__", "")
    if type(component).__name__ == "TokenSplitter":
        name = "token_splitter"
    meta = Language.get_factory_meta(name) if Language.has_factory(name) else None
    return _describe(name, component, meta)


class Followers:
    """It keeps no pipeline and no component alive.

    A factory is given its pipeline. A component that is added to another with `source=` is not,
    and hears of its followers there through `ListensToThePipeline`. spaCy names only those that
    are enabled, and says nothing when one is enabled later.
    """

    def __init__(self, heard: Iterable[Follower] = (), relay: Relay | None = None) -> None:
        self._heard, self._heard_of_strangers = list(heard), False
        #: The followers in another pipeline, before it last changed.
        self._earlier: list[Follower] = []
        self._pipeline: weakref.ref[Language] | None = None
        self._owner: weakref.ref[Any] | None = None
        #: That of a follower which reads the network's output.
        self.relay = relay

    def watch(self, nlp: Language, owner: Any) -> None:
        self._pipeline, self._owner = weakref.ref(nlp), weakref.ref(owner)

    def pipeline(self) -> Language | None:
        """The one that made the component, while it lives."""
        return None if self._pipeline is None else self._pipeline()

    def forget(self) -> None:
        self._earlier = self._told() if self._heard_of_strangers or self._earlier else []
        self._heard, self._heard_of_strangers, self.relay = [], False, None

    def hear_of(self, component: Any) -> None:
        if isinstance(relay := getattr(component, "relay", None), Relay):
            self.relay = relay
        home = self.pipeline()
        if home is not None:
            for name, known in home.components:
                if known is component:
                    self._heard.append(_describe(name, component, home.get_pipe_meta(name)))
                    return
        self._heard.append(_describe_stranger(component))
        self._heard_of_strangers = True

    def _told(self) -> list[Follower]:
        """A parser that is no longer named was disabled, unless that is all that has changed."""
        gone = [follower for follower in self._earlier if follower not in self._heard]
        was_removed = len(gone) == 1 and len(self._heard) == len(self._earlier) - 1
        return self._heard + [old for old in gone if old.assigns_heads and not was_removed]

    def _after_the_owner(self, home: Language, components: Iterable[tuple]) -> list[Follower]:
        owner = None if self._owner is None else self._owner()
        later = list(dropwhile(lambda named: named[1] is not owner, components))[1:]
        return [_describe(name, component, home.get_pipe_meta(name)) for name, component in later]

    def now(self, vocab: Vocab) -> list[Follower]:
        """The later components that may run on a Doc that has this vocabulary."""
        home = self.pipeline()
        if home is None or home.vocab is not vocab or self._heard_of_strangers:
            return self._told()
        return self._after_the_owner(home, home.pipeline)

    def __reduce__(self) -> tuple:
        """A copy cannot see its pipeline, so a parser counts even while it is disabled."""
        home = self.pipeline()
        if home is None or self._heard_of_strangers or self._earlier:
            return Followers, (self._told(), self.relay)
        enabled, later = self.now(home.vocab), self._after_the_owner(home, home.components)
        return Followers, ([f for f in later if f.assigns_heads or f in enabled], self.relay)


class ListensToThePipeline:
    """spaCy's `ListenedToComponent`, without listeners.

    Whenever a pipeline changes, spaCy resets such a component's `listener_map`, and then calls
    its `find_listeners` with each later component.
    """

    followers: Followers
    set_heads: bool
    listeners: tuple[Model, ...] = ()
    listening_components: tuple[str, ...] = ()

    def writes_heads(self, followers: list[Follower]) -> bool:
        """spaCy's parser keeps an earlier head on a word that it makes a root."""
        return self.set_heads and not any(follower.assigns_heads for follower in followers)

    def lets_readers_write_heads(self, vocab: Vocab) -> bool:
        """Once a parser's turn has passed, heads do no harm. A reader cannot tell whether it has.

        But it has, if nothing that could be the reader stands before the parser.
        """
        followers = self.followers.now(vocab)
        between = takewhile(lambda follower: not follower.assigns_heads, followers)
        is_past = all(follower.is_spacys for follower in between)
        return self.writes_heads(followers) or (self.set_heads and is_past)

    @property
    def listener_map(self) -> dict[str, list[Model]]:
        return {}

    @listener_map.setter
    def listener_map(self, _: dict[str, list[Model]]) -> None:
        self.followers.forget()

    def find_listeners(self, component: Any) -> None:
        self.followers.hear_of(component)

    def add_listener(self, listener: Model, component_name: str) -> None:
        raise NotImplementedError("A chunker has no tensors to listen to.")

    def remove_listener(self, listener: Model, component_name: str) -> bool:
        return False
