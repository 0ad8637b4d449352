"""The first layers of a RoBERTa or XLM-R encoder, and the features that they give each token."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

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
#: The features end with two flags: see `_Pieces.edges`.
_N_FLAGS = 2
#: A word is read up to this size.
_MOST_PIECES, _MOST_LETTERS = 8, 40
_LONGEST_SEQUENCE, _BATCH_PIECES = 200, 600


def read_weights(folder: Path) -> dict[str, Tensor]:
    with safe_open(folder / "model.safetensors", "pt") as file:
        return {name.removeprefix("roberta."): file.get_tensor(name) for name in file.offset_keys()}


class _Pieces(NamedTuple):
    """All the pieces of a part. A piece can cover several tokens, such as Chinese characters."""

    ids: np.ndarray
    #: For each token, the first piece that overlaps it, and the one after the last.
    first: np.ndarray
    end: np.ndarray

    def _sizes(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return self.end[ends - 1] - self.first[starts]

    def batches(self, offsets: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The first tokens and the ends of sequences that have about as many pieces each."""
        while (is_long := self._sizes(offsets[:-1], offsets[1:]) > _LONGEST_SEQUENCE).any():
            offsets = np.union1d(offsets, (offsets[:-1] + offsets[1:])[is_long] // 2)
        sizes = self._sizes(offsets[:-1], offsets[1:])
        order = np.argsort(sizes, kind="stable")
        batch = sizes[order].cumsum() // _BATCH_PIECES
        for chosen in np.split(order, np.flatnonzero(np.diff(batch)) + 1):
            yield offsets[chosen], offsets[chosen + 1]

    def rows(self, starts: np.ndarray, ends: np.ndarray) -> tuple[Tensor, np.ndarray]:
        """A padded row of pieces per sequence, and where in all rows each token's pieces are."""
        sizes = self._sizes(starts, ends)
        rows = np.full((len(sizes), sizes.max() + 2), _PADDING)
        row_starts = np.arange(len(sizes)) * rows.shape[1] + 1
        rows.flat[ranges(row_starts, sizes)] = self.ids[ranges(self.first[starts], sizes)]
        rows[:, 0], rows[np.arange(len(sizes)), sizes + 1] = _OPENING, _CLOSING
        tokens = ranges(starts, ends - starts)
        shifts = np.repeat(row_starts - self.first[starts], ends - starts)
        places = ranges(self.first[tokens] + shifts, self.end[tokens] - self.first[tokens])
        return torch.from_numpy(rows), places

    def edges(self) -> np.ndarray:
        """For each token, whether a piece starts with it, and whether one ends with it."""
        is_edge = np.r_[True, self.first[1:] >= self.end[:-1], True]
        return np.column_stack([is_edge[:-1], is_edge[1:]])


def _sentence_pieces(tokenizer: Tokenizer, part: Part) -> _Pieces:
    """XLM-R's pieces of the natural text."""
    forms = np.array([(piece_form(word) or word)[:_MOST_LETTERS] for word in part.words], object)
    is_spaced = ~part.touches_previous
    is_spaced[part.offsets[:-1]] = True
    text = "".join(np.array(["", " "], object)[is_spaced.astype(int)] + forms[part.tokens])
    lengths = np.array(list(map(len, forms)))[part.tokens]
    ends = np.cumsum(lengths + is_spaced)
    encoding = tokenizer.encode(text, add_special_tokens=False)
    piece_starts, piece_ends = np.array(encoding.offsets).T
    first = np.minimum(piece_ends.searchsorted(ends - lengths, side="right"), len(encoding) - 1)
    return _Pieces(
        np.array(encoding.ids), first, np.maximum(piece_starts.searchsorted(ends), first + 1)
    )


def _byte_pieces(tokenizer: Tokenizer, part: Part) -> _Pieces:
    """RoBERTa's pieces of each word, which depend on whether a space precedes it."""
    forms = [piece_form(word) or word for word in part.words]
    texts = [*(" " + form for form in forms), *forms]
    cut = [tokenizer.encode(text, add_special_tokens=False).ids for text in texts]
    for pieces in cut:
        del pieces[_MOST_PIECES // 2 : -_MOST_PIECES // 2]
    is_unspaced = part.touches_previous.copy()
    is_unspaced[part.offsets[:-1]] = False
    entries, entry_offsets = part.tokens + len(forms) * is_unspaced, offsets_of(list(map(len, cut)))
    counts = np.diff(entry_offsets)[entries]
    before = offsets_of(counts)
    return _Pieces(
        np.concatenate(cut)[ranges(entry_offsets[entries], counts)], before[:-1], before[1:]
    )


def _pieces_of(tokenizer: Tokenizer, part: Part) -> _Pieces:
    reads_bytes = isinstance(tokenizer.model, models.BPE)
    return (_byte_pieces if reads_bytes else _sentence_pieces)(tokenizer, part)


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
        self.width = len(READ_LAYERS) * config["hidden_size"] + _N_FLAGS
        rows, _ = _pieces_of(self._tokenizer, sample).rows(sample.offsets[:-1], sample.offsets[1:])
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
        pieces = _pieces_of(self._tokenizer, part)
        features = np.empty((len(part.tokens), self.width), np.float16)
        for starts, ends in pieces.batches(part.offsets):
            rows, places = pieces.rows(starts, ends)
            tokens = ranges(starts, ends - starts)
            firsts = torch.from_numpy(offsets_of((pieces.end - pieces.first)[tokens])[:-1])
            means = nn.functional.embedding_bag(torch.from_numpy(places), self(rows), firsts)
            features[tokens, :-_N_FLAGS] = means.half().numpy()
        features[:, -_N_FLAGS:] = pieces.edges()
        return features
