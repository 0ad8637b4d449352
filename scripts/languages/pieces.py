"""The encoder's pieces that the languages use, with their embeddings reduced by PCA."""

import unicodedata
from collections import Counter
from pathlib import Path

import numpy as np
import srsly
from safetensors import safe_open
from tokenizers import Tokenizer

from spacy_chunkers.encoders.scored_pieces import WORD_START, piece_key
from spacy_chunkers.languages.profiles import profile_for

from ..distil.inputs import PIECES_FILE
from ..distil.parts import Part, save
from ..distil.pieces import reduced
from ..distil.rounding import quantize_rows
from .convert import language_folders
from .spellings import hastily_typed
from .words import whole_text, words_in

WIDTH = 96
N_PIECES = 140_000
#: Six bits a weight are enough, and keep the wheel small.
_LARGEST_WEIGHT = 31
#: Every letter of these scripts is kept, and every mark.
_SCRIPTS = (
    *("ARABIC", "CJK", "CYRILLIC", "DEVANAGARI", "DIGIT", "EXTENDED ARABIC", "GREEK", "HANGUL"),
    *("HEBREW", "HIRAGANA", "IDEOGRAPHIC", "KATAKANA", "LATIN"),
)
_EMBEDDINGS = "roberta.embeddings.word_embeddings.weight"


def _is_always_kept(piece: str) -> bool:
    letter = piece.removeprefix(WORD_START) or WORD_START
    if len(letter) > 1:
        return False
    return unicodedata.category(letter)[0] in "PS" or unicodedata.name(letter, "").startswith(
        _SCRIPTS
    )


def _spellings_in(folder: Path, work: Path) -> list[str]:
    """In a text without spaces, those are whole runs of letters, and also the tokens."""
    words = words_in(whole_text(folder))
    if not profile_for(folder.name).has_spaces:
        for path in sorted(work.glob(f"parts/text_*_{folder.name}.bin")):
            part = Part.load(path)
            words += [part.words[token] for token in part.tokens]
    return words


def _uses(data: Path, work: Path, tokenizer: Tokenizer) -> Counter[int]:
    """How often each piece is used, as a share of each language's words."""
    uses: Counter[int] = Counter()
    for folder in language_folders(data):
        words = Counter(_spellings_in(folder, work))
        n_words = words.total()
        for word, count in words.items():
            for form in {word, word.lower(), hastily_typed(word)}:
                for piece in tokenizer.model.tokenize(WORD_START + form):
                    uses[piece.id] += count / n_words
    return uses


def write_pieces(data: Path, work: Path, encoder: Path) -> None:
    if (work / PIECES_FILE).exists():
        return
    vocabulary = srsly.read_json(encoder / "tokenizer.json")["model"]["vocab"]
    uses = _uses(data, work, Tokenizer.from_file(str(encoder / "tokenizer.json")))
    wanted = {number for number, _ in uses.most_common(N_PIECES)}
    kept = [
        number
        for number, (piece, score) in enumerate(vocabulary)
        if score < 0 and (number in wanted or _is_always_kept(piece))  # special pieces score 0
    ]
    with safe_open(encoder / "model.safetensors", "numpy") as weights:
        rows = reduced(weights.get_tensor(_EMBEDDINGS)[kept], WIDTH)
    state = {
        "keys": np.array([piece_key(vocabulary[number][0]) for number in kept], np.uint64),
        "scores": np.array([vocabulary[number][1] for number in kept], np.float32),
        **quantize_rows(rows / rows.std(), _LARGEST_WEIGHT),
    }
    save(work / PIECES_FILE, state)
    print(f"Kept {len(kept):,} pieces, where the text uses {len(uses):,}", flush=True)
