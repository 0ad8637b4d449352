"""Gold as people hold it. Each file has the same two sentences."""

import json
from pathlib import Path

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin, Span

from spacy_chunkers import ChunkerError, formats, read_gold

from ..helpers import ROOT, phrases

NLP = spacy.blank("en")
TEXT, OTHER = "Ivo mended two old clocks.", "It rained."
EXPECTED = [[("two old clocks", "ITEM")], []]
PAIRS = [[TEXT, {"entities": [[11, 25, "ITEM"]]}], [OTHER, {"entities": []}]]
SPAN = {"start": 11, "end": 25, "label": "ITEM"}
ROWS = [
    [
        *zip(
            ["Ivo", "mended", "two", "old", "clocks", "."],
            ["O", "O", "B-ITEM", "I-ITEM", "I-ITEM", "O"],
            strict=True,
        )
    ],  # noqa: SIM905
    [("It", "O"), ("rained", "O"), (".", "O")],
]


def lines(*records):
    return "\n".join(map(json.dumps, records))


def table(row, *, header="", between="\n", within="\n"):
    sentences = [
        within.join(
            row.format(
                word=word,
                tag=tag,
                s=s,
                i=i,
                first=f"Sentence: {s}" * (i == 1),
                bare=tag.split("-")[-1],
            )
            for i, (word, tag) in enumerate(rows, 1)
        )
        for s, rows in enumerate(ROWS, 1)
    ]
    return header + between.join(sentences) + "\n"


def docs(*layers):
    found = [NLP(TEXT), NLP(OTHER)]
    for layer in layers:
        for doc, spans in zip(found, ([Span(found[0], 2, 5, "ITEM")], []), strict=True):
            if layer == "ents":
                doc.ents = spans
            else:
                doc.spans[layer] = spans
    return found


def webanno(second_layer="_"):
    return (
        "#FORMAT=WebAnno TSV 3.3\n"
        "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.lexmorph.type.pos.POS|PosValue|coarseValue\n"
        "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.ner.type.NamedEntity|identifier|value\n"
        "#T_SP=webanno.custom.Who|kind\n\n\n"
        f"#Text={TEXT}\n1-1\t0-3\tIvo\tNNP\t*\t_\t_\t{second_layer}\t\n"
        "1-2\t4-10\tmended\t_\t_\t_\t_\t_\t\n1-3\t11-14\ttwo\t_\t_\t*[1]\tITEM[1]\t_\t\n"
        "1-4\t15-18\told\t_\t_\t*[1]\tITEM[1]\t_\t\n1-5\t19-25\tclocks\t_\t_\t*[1]\tITEM[1]\t_\t\n"
        "1-6\t25-26\t.\t_\t_\t_\t_\t_\t\n\n"
        f"#Text={OTHER}\n2-1\t27-29\tIt\t_\t_\t_\t_\t_\t\n2-2\t30-36\trained\t_\t_\t_\t_\t_\t\n"
    )


def argilla(text, spans, **more):
    responses = {"items": [{"value": spans, "user_id": "1"}], "mood": [{"value": "calm"}]}
    return {"fields": {"body": text}, "responses": responses | more, "suggestions": {}}


def argilla_flat(text, spans):
    statuses = {"items.responses.status": ["submitted", "discarded"]}
    return {"text": text, "items.responses": [spans, []], "items.suggestion": [], **statuses}


def region(start=11, end=25, label="ITEM", **more):
    return {"start": start, "end": end, "labels": [label], **more}


def task(text, **layers):
    results = [
        {"from_name": name, "to_name": "text", "type": "labels", "value": value}
        for name, value in layers.items()
    ]
    return {"id": 1, "data": {"text": text}, "annotations": [{"result": results}]}


PLUS = "# global.columns = ID FORM MY:NER\n"
FILES = {
    "pairs.json": json.dumps(PAIRS),
    "indented pairs.json": json.dumps(PAIRS, indent=1),
    "pairs.jsonl": lines(*PAIRS),
    "pair lines.json": lines(*PAIRS),
    "one line.jsonl": json.dumps(PAIRS),
    "annotator.json": json.dumps({"classes": ["ITEM"], "annotations": [None, *PAIRS, None]}),
    "ents.spacy": DocBin(docs=docs("ents")).to_bytes(),
    "sc.spacy": DocBin(docs=docs("sc")).to_bytes(),
    "ents.jsonl": lines(*(doc.to_json() for doc in docs("ents"))),
    "sc.jsonl": lines(*(doc.to_json() for doc in docs("sc"))),
    "ids.csv": table("{s},{word},{tag}", header="sentence_id,words,labels\n"),
    "ids.tsv": table("{s}\t{word}\t{tag}", header="sentence_id\twords\tlabels\n"),
    "no header.tsv": table("{s}\t{word}\t{tag}"),
    "first rows.csv": table("{first},{word},X,{tag}", header="Sentence #,Word,POS,Tag\n"),
    "first rows.tsv": table("{first}\t{word}\tX\t{tag}", header="Sentence #\tWord\tPOS\tTag\n"),
    "empty rows.csv": table("{word};{bare}", header="token;label\n", between="\n;\n"),
    "tags in the middle.txt": table("{word} X {tag} 0.9", between="\n\n"),
    "plus.conllup": table("{i}\t{word}\t{tag}", header=PLUS, between="\n\n"),
    "numbered.cupt": table("{i}\t{word}\t{tag}", header=PLUS, between="\n\n")
    .replace("\tO", "\t*")
    .replace("B-", "1:")
    .replace("I-ITEM", "1"),
    "webanno.tsv": webanno(),
    "three.iob": table("{word}|X|{tag}", within=" "),
    "two.txt": table("{word}|{tag}", within=" "),
    "bare.conll": table("{word} {bare}", between="\n\n"),
    "bare.jsonl": lines(
        *(
            {"tokens": [w for w, _ in rows], "tags": [t.split("-")[-1] for _, t in rows]}
            for rows in ROWS
        )
    ),
    "argilla.json": json.dumps([argilla(TEXT, [SPAN]), argilla(OTHER, [])]),
    "argilla.jsonl": lines(argilla_flat(TEXT, [SPAN]), argilla_flat(OTHER, [])),
    "two annotators.json": json.dumps(
        [
            {"id": 1, "text": TEXT, "label": [region()], "annotation_id": 2, "updated_at": "2"},
            {"id": 1, "text": TEXT, "label": [region(0, 3)], "annotation_id": 1, "updated_at": "1"},
            {"id": 2, "text": OTHER, "annotation_id": 3},
        ]
    ),
    "other regions.json": json.dumps(
        [
            task(TEXT, label=region(), sound=region(1, 2, channel=0)),
            task("<p>No</p>", label={"start": "/p[1]", "startOffset": 0, "hypertextlabels": ["X"]}),
            task(OTHER),
        ]
    ),
}
#: Files with two layers, and the `gold_key` of the one that is wanted.
AMBIGUOUS = {
    "two.csv": (table("{s},{word},{tag},B-X", header="sentence,word,ner,chunk\n"), "ner"),
    "two.conllup": (
        table("{word}\t{tag}\tB-X", header="# global.columns = FORM A:B C:D\n", between="\n\n"),
        "A:B",
    ),
    "two.tsv": (webanno("NAME"), "NamedEntity.value"),
    "layers.json": (
        json.dumps([task(TEXT, items=region(), who=region(0, 3)), task(OTHER)]),
        "items",
    ),
    "questions.json": (
        json.dumps([argilla(TEXT, [SPAN], who=[{"value": [SPAN]}]), argilla(OTHER, [])]),
        "items",
    ),
}

pytestmark = pytest.mark.filterwarnings(
    "ignore::spacy_chunkers.formats.annotations.reading.GoldWarning"
)


def read(folder, name, content, **options):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return [phrases(doc) for doc in read_gold(folder / name, NLP, **options)]


@pytest.mark.parametrize("name", FILES)
def test_each_reads_with_no_flag(tmp_path, name):
    assert read(tmp_path, name, FILES[name]) == EXPECTED


@pytest.mark.parametrize("name", AMBIGUOUS)
def test_two_layers_name_the_flag(tmp_path, name):
    content, key = AMBIGUOUS[name]
    with pytest.raises(ChunkerError, match=f"several .*{key}.*--gold-key"):
        read(tmp_path, name, content, skip_bad=True)
    assert read(tmp_path, name, content, gold_key=key) == EXPECTED


def test_a_docbin_with_two_layers(cli):
    two = docs("ents")
    for doc in two:
        doc.spans["sc"] = [Span(doc, 0, 1, "WHO")]
    content = DocBin(docs=two).to_bytes()
    assert read(Path(), "two.spacy", content, gold_key="ents") == EXPECTED
    message = cli("train", "two.spacy", "--output", "out", fails=True).err
    assert "['sc', 'ents']" in message and "--gold-key" in message


def test_an_empty_group_under_the_spans_key_is_the_gold(tmp_path):
    empty = docs("ents")
    for doc in empty:
        doc.spans["chunks"] = []
    assert read(tmp_path, "a.spacy", DocBin(docs=empty).to_bytes()) == [[], []]


def test_several_tag_columns_are_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match=r"columns \[3, 4\].*--columns.*word,tag,chunks,_"):
        assert read(tmp_path, "a", table("{word} X B-NP {tag}", between="\n\n")) == EXPECTED


def test_quotes_and_commas_are_words_in_a_table(tmp_path):
    content = 'sentence\tword\tpos\ttag\n1\t"\t"\tO\n1\ta\tX\tB-X\n1\t"\tX\tO\n'
    assert read(tmp_path, "a.tsv", content) == [[("a", "X")]]
    assert read(tmp_path, "a.csv", 'sentence,word,tag\n1,",",B-X\n1,"""",I-X\n') == [[(', "', "X")]]


def test_conllu_plus_without_spans_gives_the_trees_chunks(tmp_path):
    header = "# global.columns = ID FORM UPOS HEAD DEPREL\n"
    content = header + "1\tDogs\tNOUN\t2\tnsubj\n2\tbark\tVERB\t0\troot\n"
    assert read(tmp_path, "a.conllu", content) == [[("Dogs", "NP"), ("bark", "VP")]]


def test_an_address_in_place_of_the_text_is_refused(tmp_path):
    content = json.dumps([task("https://example.org/texts/number/1.txt", label=region())])
    with pytest.raises(ChunkerError, match="holds the address.*--text-key"):
        read(tmp_path, "a.json", content)


@pytest.mark.parametrize(
    "names",
    [
        {"I-X": 2, "O": 0, "B-X": 1},
        '{"I-X": 2, "O": 0, "B-X": 1}',
        "{0: 'O', 1: 'B-X', 2: 'I-X'}",
        '{"id2label": {"0": "O", "2": "I-X", "1": "B-X"}, "hidden_size": 8}',
    ],
)
def test_tag_names_as_a_mapping(tmp_path, names):
    content = lines({"tokens": ["a", "b", "c"], "tags": [1, 2, 0]})
    (tmp_path / "names.json").write_text(names if isinstance(names, str) else json.dumps(names))
    for given_as in (names, str(tmp_path / "names.json")):
        assert read(tmp_path, "a.jsonl", content, tag_names=given_as) == [[("a b", "X")]]
    with pytest.raises(ChunkerError, match="from 0 to 1"):
        read(tmp_path, "a.jsonl", content, tag_names={"O": 0, "B-X": 2})


@pytest.mark.parametrize("name", ["spanish.conllu", "trees.mrg"])
def test_raw_text_beside_a_treebank_is_left_out(tmp_path, name):
    expected = read(tmp_path, name, (ROOT / "sample" / name).read_bytes())
    (tmp_path / "raw.txt").write_text(f"{TEXT}\n{OTHER}\n")
    assert [phrases(doc) for doc in read_gold(tmp_path, NLP)] == expected


@pytest.mark.parametrize(
    "name", ["bare.conll", "ids.csv", "three.iob", "webanno.tsv", "plus.conllup", "pairs.json"]
)
def test_one_bad_byte_spoils_one_sentence(tmp_path, name):
    content = FILES[name].encode().replace(b"rained", b"r\xe4ined")
    with pytest.raises(ChunkerError, match="--encoding"):
        read(tmp_path, name, content)
    assert read(tmp_path, name, content, skip_bad=True) == EXPECTED[:1]


@pytest.mark.parametrize("name", ["spanish.conllu", "trees.mrg"])
def test_one_bad_byte_spoils_one_tree(tmp_path, name):
    content = (ROOT / "sample" / name).read_bytes()
    spoiled = content.replace(
        *((b"\tperro", b"\tp\xe9rro") if "conllu" in name else (b" dog", b" d\xf6g")), 1
    )
    assert (
        len(read(tmp_path, name, spoiled, skip_bad=True)) == len(read(tmp_path, name, content)) - 1
    )


@pytest.mark.parametrize("row", ["{word}", "{word} X", "{word} {tag}", "{word} X {tag}"])
def test_chunk_reads_conll(cli, row):
    done = cli("chunk", "--from", "conll", stdin=table(row, between="\n\n").encode())
    assert done.out.startswith("[NP Ivo] [VP mended] [NP two old clocks] . \n[NP It]")


@pytest.mark.parametrize(
    ("content", "seen"),
    [
        (lines(*[{"text": TEXT, "label": [], "marks": [SPAN]}] * 2), "the field marks"),
        (table("{word} {tag} B-X O", between="\n\n"), "column 2"),
        (table("{word} O", between="\n\n"), "none was seen"),
    ],
)
def test_gold_without_spans_stops_train_and_gets_a_warning_in_convert(cli, content, seen):
    Path("gold").write_text(content)
    assert seen in cli("train", "gold", "--output", "out", fails=True).err
    assert seen in cli("convert", "gold", "gold.spacy").err and Path("gold.spacy").exists()


@settings(max_examples=400)
@given(st.sampled_from([n for n in FILES if not n.endswith(".spacy")]), st.data())
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, name, data):
    content = FILES[name]
    start = data.draw(st.integers(0, len(content)))
    end = start + data.draw(st.integers(0, 12))
    new = data.draw(st.sampled_from(["", "\t", "\n", ",", "|", "1", '"', "null", "[]", "-"]))
    format = data.draw(st.sampled_from([None, None, None, *formats.gold_readers()]))
    try:
        read(
            tmp_path_factory.getbasetemp(),
            name,
            content[:start] + new + content[end:],
            format=format,
        )
    except ChunkerError as error:
        assert Path(name).stem in str(error)
