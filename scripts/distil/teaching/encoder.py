"""The first layers of a RoBERTa or XLM-R encoder, and the features that they give each token."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import srsly
import torch
from safetensors import safe_open
from tokenizers import Tokenizer, models
from torch import Tensor, nn

from spacy_chunkers.arrays import offsets_of, ranges
from spacy_chunkers.features.normal_forms import piece_form

from ..parts import Part
from ..precision import round_to_bytes
from .transformer import Layer, layer_norm

#: A token's features are the means of its pieces' states after these layers.
READ_LAYERS = (4, 8)
#: Its first pieces, and the first position that it uses.
_OPENING, _PADDING, _CLOSING, _FIRST_POSITION = 0, 1, 2, 2
_WORD_START = "▁"
#: These follow no space in the text that the encoder learned from.
_UNSPACED = frozenset(".,;:!?)-")
_MOST_PIECES, _LONGEST_SEQUENCE, _BATCH_PIECES = 8, 200, 600


def read_weights(folder: Path) -> dict[str, Tensor]:
    with safe_open(folder / "model.safetensors", "pt") as file:
        return {name.removeprefix("roberta."): file.get_tensor(name) for name in file.offset_keys()}


def _sentence_pieces(tokenizer: Tokenizer, part: Part) -> tuple[list[list[int]], np.ndarray]:
    """XLM-R's pieces of each word, and each token's word."""

    def cut(word: str) -> list[int]:
        form = piece_form(word)
        pieces = tokenizer.model.tokenize(form if word in _UNSPACED else _WORD_START + form)
        if len(pieces) > 1 and pieces[0].value == _WORD_START and not form[0].isalnum():
            del pieces[0]
        return [piece.id for piece in pieces]

    return list(map(cut, part.words)), part.tokens


def _byte_pieces(tokenizer: Tokenizer, part: Part) -> tuple[list[list[int]], np.ndarray]:
    """RoBERTa's pieces of each word after a space, then without one, and each token's entry."""
    forms = [piece_form(word) or word for word in part.words]
    texts = [*(" " + form for form in forms), *forms]
    cut = [tokenizer.encode(text, add_special_tokens=False).ids for text in texts]
    is_unspaced = part.touches_previous.copy()
    is_unspaced[part.offsets[:-1]] = False
    return cut, part.tokens + len(forms) * is_unspaced


class _Pieces:
    """All the pieces of a part's tokens."""

    def __init__(self, tokenizer: Tokenizer, part: Part) -> None:
        reads_bytes = isinstance(tokenizer.model, models.BPE)
        cut, entries = (_byte_pieces if reads_bytes else _sentence_pieces)(tokenizer, part)
        for pieces in cut:
            del pieces[_MOST_PIECES // 2 : -_MOST_PIECES // 2]
        entry_offsets = offsets_of(list(map(len, cut)))
        self.counts = np.diff(entry_offsets)[entries]
        self.ids = np.concatenate(cut)[ranges(entry_offsets[entries], self.counts)]
        self.before = offsets_of(self.counts)

    def batches(self, offsets: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The first tokens and the ends of sequences that have about as many pieces each."""
        while (is_long := np.diff(self.before[offsets]) > _LONGEST_SEQUENCE).any():
            offsets = np.union1d(offsets, (offsets[:-1] + offsets[1:])[is_long] // 2)
        sizes = np.diff(self.before[offsets])
        order = np.argsort(sizes, kind="stable")
        batch = sizes[order].cumsum() // _BATCH_PIECES
        for chosen in np.split(order, np.flatnonzero(np.diff(batch)) + 1):
            yield offsets[chosen], offsets[chosen + 1]

    def rows(self, starts: np.ndarray, ends: np.ndarray) -> tuple[Tensor, np.ndarray]:
        """A padded row of pieces per sequence, and where in all rows the tokens' pieces are."""
        sizes = self.before[ends] - self.before[starts]
        rows = np.full((len(sizes), sizes.max() + 2), _PADDING)
        places = ranges(np.arange(len(sizes)) * rows.shape[1] + 1, sizes)
        rows.flat[places] = self.ids[ranges(self.before[starts], sizes)]
        rows[:, 0], rows[np.arange(len(sizes)), sizes + 1] = _OPENING, _CLOSING
        return torch.from_numpy(rows), places


class FrozenEncoder(nn.Module):
    """`folder` holds config.json, tokenizer.json and model.safetensors.

    Its weights are rounded to suit the `sample`, so the same one must always be given.
    """

    def __init__(self, folder: Path, sample: Part) -> None:
        super().__init__()
        config, weights = srsly.read_json(folder / "config.json"), read_weights(folder)
        self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        positions = weights["embeddings.position_embeddings.weight"][_FIRST_POSITION:]
        positions = positions + weights["embeddings.token_type_embeddings.weight"][0]
        self.pieces = nn.Embedding.from_pretrained(weights["embeddings.word_embeddings.weight"])
        self.positions = nn.Parameter(positions)
        self.norm = layer_norm(weights, "embeddings.LayerNorm")
        self.layers = nn.ModuleList(
            Layer(weights, f"encoder.layer.{number}.", config["num_attention_heads"])
            for number in range(READ_LAYERS[-1])
        )
        self.width = len(READ_LAYERS) * config["hidden_size"]
        rows, _ = _Pieces(self._tokenizer, sample).rows(sample.offsets[:-1], sample.offsets[1:])
        round_to_bytes(self, rows)

    def forward(self, rows: Tensor) -> Tensor:
        states, read = self.norm(self.pieces(rows) + self.positions[: rows.shape[1]]), []
        mask = (rows == _PADDING).to(states.dtype)[:, None, None] * -1e4
        for number, layer in enumerate(self.layers, 1):
            states = layer(states, mask)
            if number in READ_LAYERS:
                read.append(states)
        return torch.cat(read, dim=2).flatten(0, 1)

    @torch.no_grad()
    def features(self, part: Part) -> np.ndarray:
        """A row per token."""
        pieces = _Pieces(self._tokenizer, part)
        features = np.empty((len(part.tokens), self.width), np.float16)
        for starts, ends in pieces.batches(part.offsets):
            rows, places = pieces.rows(starts, ends)
            tokens = ranges(starts, ends - starts)
            firsts = torch.from_numpy(offsets_of(pieces.counts[tokens])[:-1])
            means = nn.functional.embedding_bag(torch.from_numpy(places), self(rows), firsts)
            features[tokens] = means.half().numpy()
        return features
