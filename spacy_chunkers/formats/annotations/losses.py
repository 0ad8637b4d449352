"""What reading gold left out or changed, counted by cause."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

#: The causes of spans that were kept, but not as the file has them.
GREW = "cut a word, and grew to cover it"
_N_LISTED = 20
#: What differs between the messages of one cause: quoted text, lists and numbers.
_PARTICULARS = re.compile(r"""(?<!\w)('.*?'|".*?")(?!\w)|\[.*?\]|\d+""")


@dataclass
class Losses:
    n_spans: int = 0
    #: For each cause, the messages of the records that were skipped.
    records: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    #: For each cause, the number of each span's text, and its message.
    spans: dict[str, list[tuple[int, str]]] = field(default_factory=lambda: defaultdict(list))
    _n_texts: int = 0
    #: The causes, places and faults of the text that is being read.
    _pending: list[tuple[str, str | None, str]] = field(default_factory=list)

    def add_span(self, cause: str, fault: str, place: str | None = None) -> None:
        """`cause` completes "2 span(s) that". Without a `place`, it is that of its record."""
        self._pending.append((cause, place, fault))

    def end_text(self, place: str, n_kept_spans: int) -> None:
        for cause, own_place, fault in self._pending:
            self.spans[cause].append((self._n_texts, f"{own_place or place}: {fault}"))
            self.n_spans += cause != GREW
        self._pending.clear()
        self._n_texts += 1
        self.n_spans += n_kept_spans

    def add_record(self, message: str) -> None:
        fault = message.partition(": ")[2].partition(". ")[0]
        self.records[_PARTICULARS.sub("", fault)].append(message)

    def messages(self) -> Iterator[str]:
        for messages in self.records.values():
            yield f"Skipped {len(messages):,} bad record(s). The first: {messages[0]}"
        for cause, found in self.spans.items():
            texts, messages = map(list, zip(*found, strict=True))
            if cause == GREW:
                more = ["and more"] * (len(found) > _N_LISTED)
                listed = "\n  ".join(["Check the offsets:", *messages[:_N_LISTED], *more])
                yield f"{len(found):,} span(s) {cause}. {listed}"
            else:
                yield (
                    f"Skipped {len(found):,} of {self.n_spans:,} span(s), in {len(set(texts)):,} "
                    f"text(s), that {cause}. Their words count as unknown. "
                    f"The first: {messages[0]}."
                )
