"""The formats that give spans by character offsets, and token lists."""

import json

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_chunkers import ChunkerError, read_gold
from spacy_chunkers.formats.inputs import json_values

from ..helpers import phrases

NLP = spacy.blank("en")


def ours(text, spans):
    return {
        "text": text,
        "chunks": [{"start": s, "end": e, "label": n, "text": t} for s, e, n, t in spans],
    }


def prodigy(text, spans):
    return {"text": text, "spans": ours(text, spans)["chunks"], "answer": "accept"}


def doccano(text, spans):
    return {"id": 1, "text": text, "label": [[s, e, n] for s, e, n, _ in spans], "Comments": []}


def doccano_relations(text, spans):
    entities = [{"id": 1, "label": n, "start_offset": s, "end_offset": e} for s, e, n, _ in spans]
    return {"text": text, "entities": entities, "relations": []}


def regions(spans):
    return [{"start": s, "end": e, "text": t, "labels": [n]} for s, e, n, t in spans]


def label_studio(text, spans):
    result = [{"type": "labels", "to_name": "text", "value": value} for value in regions(spans)]
    result += [{"type": "relation", "from_id": "a"}, {"type": "choices", "value": {"choices": []}}]
    skipped = {"result": [], "was_cancelled": True}
    return {"id": 1, "data": {"body": text}, "annotations": [{"result": result}, skipped]}


def label_studio_minimal(text, spans):
    return {"text": text, "label": regions(spans), "annotation_id": 1}


TOOLS = [ours, prodigy, doccano, doccano_relations, label_studio, label_studio_minimal]
TEXT, SPANS = "The café closed.", [(0, 8, "NP", "The café"), (9, 15, "VP", "closed")]
EXPECTED = [("The café", "NP"), ("closed", "VP")]


def lines(*records):
    return "\n".join(map(json.dumps, records))


def read(tmp_path, content, name="gold.jsonl", **options):
    (tmp_path / name).write_text(content, "utf-8")
    return [phrases(doc) for doc in read_gold(tmp_path / name, NLP, **options)]


@pytest.mark.parametrize("tool", TOOLS)
def test_each_layout_is_detected_in_each_container(tmp_path, tool):
    records = [tool("None here", []), tool(TEXT, SPANS)]
    indented = [json.dumps(record, indent=2) for record in records]
    for name, content in [
        ("a.jsonl", "\ufeff" + lines(*records) + "\r\n\r\n"),
        ("a.json", json.dumps(records)),
        ("a.json", lines(*records)),
        ("a.json", "\n".join(indented)),
        ("a", json.dumps(records, indent=2)),
    ]:
        assert read(tmp_path, content, name) == [[], EXPECTED]


@pytest.mark.parametrize("tool", TOOLS)
@settings(max_examples=25)
@given(words=st.lists(st.sampled_from(["a", "café", "😀", "猫", "[", '"', "x\\y"]), min_size=1))
def test_offsets_in_characters_or_utf16_units_give_the_same_spans(tmp_path_factory, tool, words):
    text, expected = "  ".join(words), [(word, "X") for word in words]
    for size in (len, lambda part: len(part.encode("utf-16-le")) // 2):
        starts = [size("".join(f"{w}  " for w in words[:i])) for i in range(len(words))]
        spans = [(at, at + size(w), "X", w) for at, w in zip(starts, words, strict=True)]
        with pytest.warns(UserWarning):
            content = lines(tool(text, spans), tool("a b", [(0, 2, "X", "a")]))
            assert read(tmp_path_factory.getbasetemp(), content)[0] == expected


def test_sloppy_offsets_are_aligned_and_counted(tmp_path):
    record = doccano(TEXT, [(1, 7, "NP", ""), (8, 15, "VP", ""), (15, 16, "P", "")])
    with pytest.warns(UserWarning) as caught:
        assert read(tmp_path, lines(record)) == [[*EXPECTED, (".", "P")]]
    trimmed, grown = (str(warning.message) for warning in caught)
    assert trimmed == "1 span(s) lost the spaces at their edges."
    assert "cut a word" in grown and grown.endswith("line 1: 'he caf' became 'The café'")


def test_answers_and_tasks_that_are_no_gold_are_left_out(tmp_path):
    tasks = [prodigy(TEXT, SPANS) | {"answer": answer} for answer in ("reject", "ignore", "accept")]
    with pytest.warns(UserWarning, match="2 rejected or ignored"):
        assert read(tmp_path, lines(*tasks)) == [EXPECTED]
    undone = label_studio(TEXT, SPANS) | {"annotations": []}
    with pytest.warns(UserWarning, match="1 task.*left out"):
        assert read(tmp_path, lines(undone, label_studio(TEXT, SPANS))) == [EXPECTED]


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (ours(TEXT, [(0, 8, "NP", "A bar")]), "covers 'The café', but its text is 'A bar'"),
        (ours(TEXT, [(0, 80, "NP", None)]), "ends at 80"),
        (ours(TEXT, [(-1, 3, "NP", None)]), "from -1 to 3"),
        (ours(TEXT, [(0, 3, None, None)]), "no label"),
        (ours(TEXT, [(0, 8, "NP", None), (4, 15, "S", None)]), "overlap.*filter_rank_chunker"),
        (ours(None, []), "--text-key"),
        ({"text": TEXT}, "--gold-key"),
        ([1], "not an object"),
    ],
)
def test_a_bad_record_is_an_error_or_a_counted_skip(tmp_path, bad, message):
    content = lines(ours(TEXT, SPANS), bad, ours(TEXT, SPANS))
    with pytest.raises(ChunkerError, match=rf"gold\.jsonl, line 2: .*{message}.*--skip-bad"):
        read(tmp_path, content)
    with pytest.warns(UserWarning, match="Skipped 1 "):
        first, *kept, last = read(tmp_path, content, skip_bad=True)
    has_spans = isinstance(bad, dict) and bool(bad.get("chunks"))
    assert first == last == EXPECTED and len(kept) == has_spans


def test_labels_that_nearly_match_are_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="1 span.*'np'.*different from 'NP'"):
        read(tmp_path, lines(ours(TEXT, SPANS), ours(TEXT, [(0, 8, "np", None)])))


def test_overlaps_are_kept_when_asked_for(tmp_path):
    record = ours(TEXT, [(0, 15, "S", None), *SPANS])
    assert read(tmp_path, lines(record), nested=True) == [[("The café closed", "S"), *EXPECTED]]


def test_an_unknown_layout_lists_its_fields_and_can_be_named(tmp_path):
    content = lines({"body": TEXT, "marks": ours(TEXT, SPANS)["chunks"]})
    with pytest.raises(ChunkerError, match=r"gold\.jsonl.*\['body', 'marks'\].*--gold-key.*--from"):
        read(tmp_path, content)
    assert read(tmp_path, content, text_key="body", gold_key="marks") == [EXPECTED]


def test_token_lists(tmp_path):
    words = ["The", "café", "closed"]
    assert read(tmp_path, lines({"tokens": words, "tags": ["B-NP", "I-NP", "B-VP"]})) == [EXPECTED]
    numbered = lines({"tokens": words, "chunk_tags": [1, 2.0, "3"], "ner_tags": [0, 0, 0]})
    with pytest.raises(ChunkerError, match="line 1.*--tag-names"):
        read(tmp_path, numbered)
    (tmp_path / "names").write_text('["O", "B-NP",\n "I-NP", "B-VP"]')
    for names in ("O,B-NP,I-NP,B-VP", str(tmp_path / "names")):
        assert read(tmp_path, numbered, tag_names=names) == [EXPECTED]
    assert read(tmp_path, numbered, tag_names=["O"], gold_key="ner_tags") == [[]]
    with pytest.raises(ChunkerError, match="3 tokens and 1 tags"):
        read(tmp_path, lines({"tokens": words, "tags": ["O"]}))


ANN = "T1\tNP 5 13\tThe café\nT2\tVP 14 20\tclosed\n"
ANN += "R1\tOf Arg1:T1 Arg2:T2\n#1\tAnnotatorNotes T1\tok\n"


def test_brat(tmp_path):
    (tmp_path / "a.txt").write_bytes(f"Hi.\r\n{TEXT}".encode())
    (tmp_path / "annotation.conf").write_text("[entities]")
    assert read(tmp_path, ANN, "a.ann") == [EXPECTED]
    assert [
        phrases(doc) for path in (tmp_path, tmp_path / "a.txt") for doc in read_gold(path, NLP)
    ] == [EXPECTED] * 2
    broken = ANN + "T3\tNP 0 2;5 8\tHi The\n"
    with pytest.raises(ChunkerError, match=r"a\.ann, line 5: the span T3 is discontinuous"):
        read(tmp_path, broken, "a.ann")
    with pytest.warns(UserWarning, match="Skipped 1 "):
        assert read(tmp_path, broken, "a.ann", skip_bad=True) == [EXPECTED]
    with pytest.raises(ChunkerError, match=r"b\.txt is missing"):
        read(tmp_path, ANN, "b.ann")


FIELDS = "text spans chunks label entities start end labels answer data annotations result value "
keys = st.sampled_from((FIELDS + "tokens tags start_offset").split())
values = st.recursive(
    st.none() | st.integers(-1, 5) | st.sampled_from(["a b c", "B-NP", "accept", 1.5]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=4),
)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("format", [None, "jsonl", "prodigy", "doccano", "label-studio", "tokens"])
@settings(max_examples=120)
@given(record=st.dictionaries(keys, values, max_size=4))
def test_any_json_is_read_or_refused(tmp_path_factory, format, record):
    try:
        read(tmp_path_factory.getbasetemp(), lines({"text": "a b c"} | record), format=format)
    except ChunkerError as error:
        assert "gold.jsonl" in str(error)


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=200)
@given(st.lists(st.sampled_from(["T1\tNP ", "0 3", "4 8", ";", "\t", "\n", "The", " ", "R1\t"])))
def test_any_brat_file_is_read_or_refused(tmp_path_factory, pieces):
    folder = tmp_path_factory.getbasetemp()
    (folder / "a.txt").write_text(TEXT, "utf-8")
    try:
        [found] = read(folder, "".join(pieces), "a.ann")
        assert all(text in TEXT for text, _ in found)
    except ChunkerError as error:
        assert "a.ann" in str(error)


@given(st.lists(values, max_size=5), st.sampled_from([None, 1]))
def test_an_array_is_read_in_blocks_as_json_reads_it_whole(tmp_path_factory, items, indent):
    path = tmp_path_factory.getbasetemp() / "array.json"
    path.write_text(json.dumps(items, indent=indent))
    with pytest.MonkeyPatch.context() as patch, path.open() as text:
        patch.setattr(json_values, "_BLOCK", 3)
        found = [value.content for value in json_values.read_json(text, "a", is_lines=False)]
    assert json_values.dumps(found) == json.dumps(items)
