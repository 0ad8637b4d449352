"""The English bundle."""

from ...features.text_rules import RulesVersion, TextRules
from ...languages.english.profile import ENGLISH
from .. import Bundle

BUNDLE = Bundle(
    name="english",
    languages=(ENGLISH.code,),
    chunker="english_chunker",
    phrases="english_phrases",
    rules_version=RulesVersion.LINES,
    text_rules=TextRules(reads_paragraphs=True, line_words=ENGLISH.line_words),
    word_lists=ENGLISH.word_lists,
)
