"""Chinese, Japanese, and other scripts that have no spaces or no letter case."""

import pytest
import spacy

from spacy_chunkers import chunk_document, extract, terms

from ...helpers import phrases, pretrained


def noun_phrases(doc):
    return [text for text, label in phrases(doc) if label == "NP"]


@pytest.mark.parametrize("segmenter", ["char", pytest.param("jieba", marks=pytest.mark.slow)])
@pytest.mark.parametrize("text", ["医生测量了血糖水平。", "醫生測量了血糖水平。"])
def test_a_chinese_head_is_a_whole_word(segmenter, text):
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": segmenter}}})
    nlp.add_pipe("pretrained_chunker")
    found = [(term.span.text, term.head.text) for term in terms(nlp(text))]
    assert found == [(text[:2], text[:2]), ("血糖水平", "水平")]
    assert extract([text], "terms", nlp=nlp)["head"] == [text[:2], "水平"]


def test_corner_brackets_are_paired():
    doc = pretrained("zh")("他读了《红楼梦》和「新闻」报道。")
    for text, _ in phrases(doc):
        assert text.count("《") == text.count("》") and text.count("「") == text.count("」")
    assert "红楼梦" in [term.key for term in terms(doc)]


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("zh", "苹果\n香蕉\n咖啡", ["苹果", "香蕉", "咖啡"]),
        pytest.param(
            "zh",
            "产品说明\n手机电池可以使用很多年，请不要担心。",
            ["产品说明", "手机电池"],
            marks=pytest.mark.xfail(reason="the heading's second word is read as a verb"),
        ),
        ("zh", "常见问题\n手机电池可以使用很多年，请不要担心。", ["常见问题", "手机电池"]),
        ("ko", "사과\n우유\n커피", ["사과", "우유", "커피"]),
    ],
)
def test_short_lines_stand_alone(lang, text, expected):
    assert noun_phrases(pretrained(lang)(text))[: len(expected)] == expected


def test_a_wrapped_line_without_letter_case_continues():
    text = "우리 가족은 지난 주말에 시장에서 새\n자전거를 샀다."
    assert noun_phrases(pretrained("ko")(text))[-1] == "새\n자전거를"


def test_a_korean_key_has_no_particle():
    doc = pretrained("ko")("자전거가 비싸다. 나는 자전거를 샀다.")
    assert [term.key for term in terms(doc)] == ["자전거", "자전거"]


def test_own_labels_in_chinese():
    dishes = ["饺子", "面条", "米饭", "包子", "炒饭", "火锅"]
    gold = [(f"我们吃了{dish}。", {"entities": [(4, 6, "DISH")]}) for dish in dishes]
    gold += [(text, {"entities": []}) for text in ("我们看了电影。", "服务员很好。")]
    nlp = spacy.blank("zh")
    nlp.add_pipe("phrase_chunker").fit(gold)
    assert phrases(nlp("他们吃了馒头。")) == [("馒头", "DISH")]


@pytest.mark.slow
def test_a_japanese_text_may_be_longer_than_its_tokenizer_takes():
    text = "医者が自転車を買った。" * 2000
    assert extract([text], "terms", lang="ja")["text"] == ["医者", "自転車"] * 2000
    assert chunk_document(text, pretrained("ja"), markup="none").doc.text == text
