"""Running the first layers of a transformer. It imports PyTorch."""

import hashlib
import multiprocessing
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import srsly
import torch
import transformers
from thinc.api import get_torch_default_device

from ...errors import ChunkerError
from . import integers
from .text import Text, windows_of, word_means

#: States are read at these shares of the depth. The last layers are the least useful.
#: Saved models depend on these two, so they never change.
_DEPTHS, _LONGEST_WINDOW = (1 / 3, 2 / 3), 256
#: RoBERTa keeps two of its positions for padding.
_RESERVED_POSITIONS = 2
#: The pieces of a batch, padding included.
_CPU_BATCH, _GPU_BATCH = 768, 8192
_LOCAL_AND_WITHOUT_CODE: dict[str, Any] = {"local_files_only": True, "trust_remote_code": False}
#: Saved models hold the states of the first, so it never changes. The second starts as it does.
_PROBE = Text("the old dog slept", (0, 4, 8, 14), (3, 7, 11, 17))
_OTHER_ENDING = Text("the bees hum", (0, 4, 9), (3, 8, 12))
#: The usual sizes of the states are measured on this, for rounding them to integers.
_SAMPLE = (
    "After two wet summers, the town's 14 farms (most of them small) sold 3.5% less wheat. "
    '"Why wait?" asked Dr. Okafor - she has sent $200 and a well-known report to the council.',
    "Die Brücke wurde gestern wieder geöffnet. Nous avons trouvé une vieille carte. "
    "Мы купили новый стол. 我们明天去图书馆。 وصل القطار صباحا. बच्चे बाहर खेल रहे हैं।",
)
_LARGEST_HALF = float(np.finfo(np.float16).max)


class _Window(NamedTuple):
    ids: list[int]
    #: Those of its positions that count, and the rows that their states go to.
    kept: slice
    out: np.ndarray


@contextmanager
def _quietly() -> Iterator[None]:
    """The library would list every weight of the layers that are left out."""
    logging = transformers.utils.logging
    verbosity, has_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if has_bars:
            logging.enable_progress_bar()


class Transformer:
    def __init__(self, folder: Path, name: str) -> None:
        self._has_integers = False
        try:
            with _quietly():
                self._load(folder)
                self._run_probe()
        except Exception as error:  # the library raises errors of every kind
            cause = str(error).strip().partition("\n")[0]
            raise ChunkerError(
                f"The encoder {name} cannot be used ({cause:.200}). Use a text encoder such as "
                "BERT or RoBERTa, with its tokenizer. Code that comes with a model is never run."
            ) from error
        if self._reads_left_to_right:
            warnings.warn(
                f"The encoder {name} reads only from left to right, as GPT-2 does, so a word's "
                "features ignore the words after it. BERT or RoBERTa will be more accurate.",
                stacklevel=2,
            )

    def _load(self, folder: Path) -> None:
        config = transformers.AutoConfig.from_pretrained(folder, **_LOCAL_AND_WITHOUT_CODE)
        if config.is_encoder_decoder:
            raise ValueError("it has a decoder")
        self.layers = sorted({max(round(share * config.num_hidden_layers), 1) for share in _DEPTHS})
        self.width = len(self.layers) * config.hidden_size
        config.num_hidden_layers = self.layers[-1]
        if isinstance(getattr(config, "attention_window", None), list):  # Longformer's, per layer
            config.attention_window = config.attention_window[: self.layers[-1]]
        model, report = transformers.AutoModel.from_pretrained(
            folder,
            config=config,
            use_safetensors=True,
            output_loading_info=True,
            **_LOCAL_AND_WITHOUT_CODE,
        )
        if missing := sorted(key for key in report["missing_keys"] if "pooler" not in key):
            raise ValueError(f"its weights lack {missing[0]}")
        self._model = model.float().eval()

        tokenizer = transformers.AutoTokenizer.from_pretrained(folder, **_LOCAL_AND_WITHOUT_CODE)
        if len(tokenizer) <= len(tokenizer.all_special_ids):
            raise ValueError("it has no tokenizer")
        self._tokenizer, self._padding = tokenizer.backend_tokenizer, tokenizer.pad_token_id or 0
        self._tokenizer.no_truncation()
        self._tokenizer.no_padding()
        self._tokenizer.encode_special_tokens = True  # a text's own `<s>` is plain text
        probe = self._tokenizer.encode("a")
        own = [at for at, sequence in enumerate(probe.sequence_ids) if sequence is not None]
        self._before, self._after = probe.ids[: own[0]], probe.ids[own[-1] + 1 :]
        positions = getattr(config, "max_position_embeddings", None) or _LONGEST_WINDOW
        if positions < 0:  # XLNet has no limit
            positions = _LONGEST_WINDOW
        room = positions - _RESERVED_POSITIONS - len(self._before) - len(self._after)
        self._longest = min(room, _LONGEST_WINDOW)
        if self._longest < 1:
            raise ValueError(f"it reads only {positions} positions")

    def _run_probe(self) -> None:
        """Run it once, so that a model that cannot encode text fails while it is loaded."""
        #: The states of a fixed sentence. They show whether two versions compute the same.
        self.probe_states, other = self.states([_PROBE, _OTHER_ENDING])
        if not np.isfinite(self.probe_states).all():
            raise ValueError("its states are not finite numbers")
        self._reads_left_to_right = np.array_equal(other[0], self.probe_states[0])

    def use_integers(self) -> None:
        """Round the layers of a model like RoBERTa to 8 bits, if that is faster on this machine."""
        is_on_a_cpu = get_torch_default_device().type == "cpu"
        if is_on_a_cpu and integers.are_fast() and not self._has_integers:
            with integers.converting(self._model.encoder):
                for text in _SAMPLE:
                    self.piece_states([Text(text, (), ())])
            self._has_integers = True

    def pieces_checksum(self) -> str:
        pieces = sorted(self._tokenizer.get_vocab(with_added_tokens=False).items())
        return hashlib.sha256(srsly.msgpack_dumps(pieces)).hexdigest()

    def states(self, texts: Sequence[Text]) -> list[np.ndarray]:
        """For each text, a row of 16-bit floats per word."""
        return [word_means(*parts) for parts in self.piece_states(texts)]

    def piece_states(self, texts: Sequence[Text]) -> list[tuple[Text, np.ndarray, np.ndarray]]:
        """Each text, with a row per piece of its start and end, and one of its states."""
        windows, by_text = [], []
        for text in texts:
            pieces = self._tokenizer.encode(text.text, add_special_tokens=False)
            ids = pieces.ids
            out = np.empty((len(ids), self.width), np.float16)
            by_text.append((text, np.array(pieces.offsets).reshape(-1, 2), out))
            for read, kept in windows_of(len(ids), self._longest) if ids else ():
                first = len(self._before) + kept.start - read.start
                positions = slice(first, first + kept.stop - kept.start)
                windows.append(
                    _Window(self._before + ids[read] + self._after, positions, out[kept])
                )
        self._run(sorted(windows, key=lambda window: -len(window.ids)))
        return by_text

    @torch.inference_mode()
    def _run(self, longest_first: list[_Window]) -> None:
        if multiprocessing.parent_process() and multiprocessing.get_start_method() == "fork":
            torch.set_num_threads(1)  # after a fork, it would wait for its parent's threads
        device = torch.device("cpu") if self._has_integers else get_torch_default_device()
        model, first = self._model.to(device), 0
        while first < len(longest_first):
            length = len(longest_first[first].ids)
            size = max((_CPU_BATCH if device.type == "cpu" else _GPU_BATCH) // length, 1)
            batch = longest_first[first : first + size]
            if self._has_integers:  # padding changes the last bit, and rounding would magnify that
                batch = [window for window in batch if len(window.ids) == length]
            first += len(batch)
            ids = [window.ids + [self._padding] * (length - len(window.ids)) for window in batch]
            lengths = torch.tensor([len(window.ids) for window in batch])
            output = model(
                input_ids=torch.tensor(ids, device=device),
                attention_mask=(torch.arange(length) < lengths[:, None]).long().to(device),
                output_hidden_states=True,
            )
            states = torch.cat([output.hidden_states[layer] for layer in self.layers], dim=2)
            rows = states.clamp(-_LARGEST_HALF, _LARGEST_HALF).half().cpu().numpy()
            for window, own in zip(batch, rows, strict=True):
                window.out[:] = own[window.kept]
