"""Reading a file's prose as `chunk` does, and making documents whose words all differ."""

import io
import re
from itertools import count
from pathlib import Path

from hypothesis import strategies as st
from spacy.vocab import Vocab

from spacy_chunkers import ChunkerError
from spacy_chunkers.cli.texts import TextReader
from spacy_chunkers.documents.document import read_prose

VOCAB = Vocab()
ALPHABETS = [
    "bcdfghjklm",
    "BCDFGHJKLM",
    "бвгдежзклм",
    "βγδεζηθκλμ",
    "天地玄黄宇宙洪荒日月",
    "بتثجحخدذرز",
]


def read(name, content, **options):
    """The prose of each record. A bad record is an error."""
    options = {"format": None, "markup": None, "encoding": None, "text_key": None} | options
    content = content.encode() if isinstance(content, str) else content
    records = TextReader(lines=False, **options).read_file(Path(name), VOCAB, io.BytesIO(content))
    texts = []
    for record in records:
        if isinstance(record, ChunkerError):
            raise record
        texts.append(read_prose(record.content, record.markup).text)
    return texts


def words(texts):
    return re.findall(r"\w+", texts if isinstance(texts, str) else " ".join(texts))


@st.composite
def lines_of_words(draw, min_size=1, max_size=8, alphabets=ALPHABETS):
    """Lines of made-up words in one script. No word occurs twice."""
    letters = str.maketrans("0123456789", draw(st.sampled_from(alphabets)))
    new_words = (str(number).translate(letters) for number in count(100))
    lengths = draw(st.lists(st.integers(1, 5), min_size=min_size, max_size=max_size))
    endings = st.sampled_from(["", "", ".", ",", "?"])
    return [" ".join(next(new_words) for _ in range(n)) + draw(endings) for n in lengths]


@st.composite
def documents(draw, templates, separator="\n\n"):
    """A document, and the words of its body. Each template has one place for a line, `%s`."""
    lines = draw(lines_of_words())
    return separator.join(draw(st.sampled_from(templates)) % line for line in lines), words(lines)
