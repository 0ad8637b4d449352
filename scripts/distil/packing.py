"""Cutting words into the teacher's pieces, and packing sequences into batches of one shape."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from tokenizers import Tokenizer

from spacy_chunkers.arrays import offsets_of, ranges
from spacy_chunkers.features.attributes import plain_form
from spacy_chunkers.features.marks import is_emoji

from .parts import Part
from .teacher import N_CASES, Rows

ROW_LENGTH = 80
_MOST_PIECES = 5
_NO_TOKEN = -1


def _case(word: str) -> int:
    if is_emoji(word):
        return 1
    if word.isupper():
        return 2 if len(word) > 1 else 3
    if word[0].isupper():
        return 3
    return 4 if word != word.lower() else 0


class Packer:
    def __init__(self, encoder: Path, part: Part) -> None:
        tokenizer = Tokenizer.from_file(str(encoder / "tokenizer.json"))
        tokenizer.no_padding()
        self.mask_piece = tokenizer.token_to_id("[MASK]")
        self._first_piece = tokenizer.token_to_id("[CLS]")
        unknown = [tokenizer.token_to_id("[UNK]")]
        forms = ["!" if is_emoji(word) else plain_form(word) for word in part.words]
        encodings = tokenizer.encode_batch(forms, add_special_tokens=False)
        pieces = [encoding.ids[:_MOST_PIECES] or unknown for encoding in encodings]
        self._pieces = np.concatenate(pieces)
        word_offsets = offsets_of(list(map(len, pieces)))
        self._starts = word_offsets[part.tokens]
        self._counts = np.diff(word_offsets)[part.tokens]
        self._before = offsets_of(self._counts)
        cases = np.array(list(map(_case, part.words)))[part.tokens]
        self._styles = cases + N_CASES * part.touches_previous

    def batches(
        self, starts: np.ndarray, ends: np.ndarray, n_rows: int, random: np.random.Generator
    ) -> list[list[list[tuple[int, int]]]]:
        """The token ranges in each row of each batch."""
        rows: list[list[tuple[int, int]]] = []
        with_room: list[list[int]] = [[] for _ in range(ROW_LENGTH + 1)]
        order = random.permutation(len(starts))
        for start, end in self._short_enough(starts[order], ends[order]):
            size = int(self._before[end] - self._before[start]) + 1
            room = next((room for room in range(size, ROW_LENGTH) if with_room[room]), ROW_LENGTH)
            if room == ROW_LENGTH:
                with_room[room].append(len(rows))
                rows.append([])
            row = with_room[room].pop()
            rows[row].append((start, end))
            with_room[room - size].append(row)
        return [rows[first : first + n_rows] for first in range(0, len(rows), n_rows)]

    def _short_enough(self, starts: np.ndarray, ends: np.ndarray) -> Iterator[tuple[int, int]]:
        waiting = list(zip(starts.tolist(), ends.tolist(), strict=True))
        while waiting:
            start, end = waiting.pop()
            if self._before[end] - self._before[start] < ROW_LENGTH:
                yield start, end
            else:
                waiting += [(start, (start + end) // 2), ((start + end) // 2, end)]

    def sizes(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """How much of a row each sequence takes."""
        return self._before[ends] - self._before[starts] + 1

    def arrays(
        self, batch: list[list[tuple[int, int]]], row_length: int = ROW_LENGTH
    ) -> tuple[Rows, np.ndarray, np.ndarray]:
        """The teacher's input, the tokens in it, and where each one's first piece is."""
        shape = (len(batch), row_length)
        pieces, positions, styles, sequences = np.zeros((4, *shape), np.int64)
        token_at = np.full(shape, _NO_TOKEN)
        for row, extents in enumerate(batch):
            first = 0
            for number, (start, end) in enumerate(extents, 1):
                counts = self._counts[start:end]
                stop = first + 1 + counts.sum()
                pieces[row, first] = self._first_piece
                pieces[row, first + 1 : stop] = self._pieces[
                    ranges(self._starts[start:end], counts)
                ]
                positions[row, first:stop] = np.arange(stop - first)
                sequences[row, first:stop] = number
                styles[row, first:stop] = N_CASES - 1  # a later piece of a word
                places = first + 1 + offsets_of(counts)[:-1]
                styles[row, places] = self._styles[start:end]
                styles[row, places[0]] %= N_CASES
                token_at[row, places] = np.arange(start, end)
                first = stop
        places = np.flatnonzero(token_at != _NO_TOKEN)
        rows = Rows(*map(torch.from_numpy, (pieces, positions, styles, sequences)))
        return rows, token_at.ravel()[places], places
