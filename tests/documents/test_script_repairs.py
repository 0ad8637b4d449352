import pytest

from spacy_chunkers.documents.document import read_prose

WRAPPED = "医生说这位病人最近三个月的血糖水\n平一直很高，所以必须改变饮食习惯。"


@pytest.mark.parametrize(
    ("lang", "text", "fixed"),
    [
        ("zh", WRAPPED, WRAPPED.replace("\n", "")),
        ("zh", "他来了。[3]我们走了。", "他来了。我们走了。"),
        ("ja", "ｶﾒﾗとﾊﾞｯｸﾞ", "カメラとバッグ"),
        ("hi", "वह आया।फिर गया।", "वह आया। फिर गया।"),
        ("ar", "\u200fكتـــاب جديد،قلم؟نعم", "كتاب جديد، قلم؟ نعم"),
        ("ar", "\ufedb\ufe98\ufe8e\ufe8f", "كتاب"),
    ],
)
def test_what_is_repaired(lang, text, fixed):
    assert read_prose(text, lang=lang).text == fixed


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("zh", "苹果\n香蕉\n橙子"),
        ("zh", "常见问题\n医生说这位病人最近三个月的血糖水平一直很高。"),
        ("fa", "کتاب\u200cها را می\u200cخوانم"),
    ],
)
def test_what_is_kept(lang, text):
    assert read_prose(text, lang=lang).text == text
