import json
from pathlib import Path

import pytest

from spacy_chunkers import ChunkerError
from spacy_chunkers.documents.document import read_prose

from .helpers import blocks, words_in_place

TIMES = "00:00:01,000 --> 00:00:03,000"
CASES = {
    f"1\n{TIMES}\nThe baker sold\n\n2\n{TIMES}\n<i>fresh</i>\nbread.\n": [
        "The baker sold fresh bread."
    ],
    f"1\r\n{TIMES}\r\nWe sold\r\n2\r\n{TIMES}\r\n12\r\n\r\n": ["We sold 12"],
    f"1\n{TIMES}\n{{\\an8}}- Who came\n- [sighs] Nobody": ["Who came", "Nobody"],
    "WEBVTT\n\nNOTE a remark\n\nfirst\n00:01.000 --> 00:03.000 align:start\n<v Ann>Tea &amp; "
    "<00:02.000>cake\n\nNOTE another\n": ["Tea & cake"],
    f"1\n{TIMES}\nIt was built in\n1984\n2\n{TIMES}\nor in\n1985": [
        "It was built in 1984 or in 1985"
    ],
    f"{TIMES}\nIt cost\n12\n{TIMES}\neuros": ["It cost 12 euros"],
    f"\ufeff1\r{TIMES}\rWe\r\r2\r{TIMES}\rsold\r\rfigs\r": ["We sold figs"],
    f"1\n{TIMES}\nNo!\n\n2\n{TIMES}\nNo!\n\n3\n{TIMES}\nNo!\n": ["No! No! No!"],
    f"WEBVTT\n\n{TIMES}\n<v Ann>We\n\n{TIMES}\n<v Ann>won\n<v Bob>Good": ["We won", "Good"],
    f"Intro\n\n1\n{TIMES}\nif a <b and c": ["Intro if a <b and c"],
}


@pytest.mark.parametrize("source", CASES)
def test_only_the_speech_is_read(source):
    prose = read_prose(source, "subtitles")
    assert blocks(prose) == CASES[source]
    assert words_in_place(prose)


def test_text_with_no_times_is_refused():
    with pytest.raises(ChunkerError, match="not SubRip or WebVTT"):
        read_prose("The baker sold bread.", "subtitles")


def test_with_lines_the_output_lines_up_and_holds_only_speech(cli):
    source = f"1\r\n{TIMES}\r\n<i>Ann</i> sold figs.\r\n\r\n2\r\n{TIMES}\r\n- [sighs] We left.\r\n"
    Path("a.srt").write_bytes(source.encode())
    records = map(
        json.loads, cli("chunk", "a.srt", "--lines", "--format", "jsonl").out.splitlines()
    )
    phrases = [[span["phrase"] for span in record["chunks"]] for record in records]
    assert phrases == [[], [], ["Ann", "sold", "figs"], [], [], [], ["We", "left"]]
