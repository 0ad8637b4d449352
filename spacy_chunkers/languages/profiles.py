"""Every language's profile. A language with rules of its own has a folder, as English does."""

import re

from . import term_rules
from .english.profile import ENGLISH
from .interface import LanguageProfile

PROFILES = (
    ENGLISH,
    LanguageProfile("ar", "Arabic", is_head_first=True, term_rules=term_rules.ARABIC),
    LanguageProfile("bg", "Bulgarian", term_rules=term_rules.BULGARIAN),
    LanguageProfile("ca", "Catalan", is_head_first=True, term_rules=term_rules.CATALAN),
    LanguageProfile("cs", "Czech", aliases=("cz",), term_rules=term_rules.CZECH),
    LanguageProfile("da", "Danish", aliases=("dk",), term_rules=term_rules.DANISH),
    LanguageProfile("de", "German", term_rules=term_rules.GERMAN),
    LanguageProfile("el", "Greek", aliases=("gr",), term_rules=term_rules.GREEK),
    LanguageProfile("es", "Spanish", is_head_first=True, term_rules=term_rules.SPANISH),
    LanguageProfile("fa", "Persian", is_head_first=True, term_rules=term_rules.PERSIAN),
    LanguageProfile("fi", "Finnish", term_rules=term_rules.FINNISH),
    LanguageProfile("fr", "French", is_head_first=True, term_rules=term_rules.FRENCH),
    LanguageProfile("ga", "Irish", is_head_first=True),
    LanguageProfile("gd", "Scottish Gaelic", is_head_first=True),
    LanguageProfile(
        "he", "Hebrew", aliases=("iw",), is_head_first=True, term_rules=term_rules.HEBREW
    ),
    LanguageProfile("hi", "Hindi", term_rules=term_rules.HINDI),
    LanguageProfile("hr", "Croatian", term_rules=term_rules.CROATIAN),
    LanguageProfile("hu", "Hungarian", term_rules=term_rules.HUNGARIAN),
    LanguageProfile("id", "Indonesian", is_head_first=True, term_rules=term_rules.INDONESIAN),
    LanguageProfile("it", "Italian", is_head_first=True, term_rules=term_rules.ITALIAN),
    LanguageProfile("ja", "Japanese", aliases=("jp",), has_spaces=False, has_split_words=True),
    LanguageProfile(
        "ko", "Korean", aliases=("kr",), prefers_rules=True, term_rules=term_rules.KOREAN
    ),
    LanguageProfile("la", "Latin", is_head_first=True),
    LanguageProfile("lij", "Ligurian", is_head_first=True),
    LanguageProfile("lt", "Lithuanian", term_rules=term_rules.LITHUANIAN),
    LanguageProfile("lv", "Latvian", term_rules=term_rules.LATVIAN),
    LanguageProfile("ms", "Malay", is_head_first=True),
    LanguageProfile("nb", "Norwegian Bokmål", aliases=("no",), term_rules=term_rules.NORWEGIAN),
    LanguageProfile("nl", "Dutch", term_rules=term_rules.DUTCH),
    LanguageProfile("pl", "Polish", term_rules=term_rules.POLISH),
    LanguageProfile("pt", "Portuguese", is_head_first=True, term_rules=term_rules.PORTUGUESE),
    LanguageProfile("ro", "Romanian", is_head_first=True, term_rules=term_rules.ROMANIAN),
    LanguageProfile("ru", "Russian", term_rules=term_rules.RUSSIAN),
    LanguageProfile("sk", "Slovak", term_rules=term_rules.SLOVAK),
    LanguageProfile("sl", "Slovenian", term_rules=term_rules.SLOVENIAN),
    LanguageProfile("sq", "Albanian", is_head_first=True),
    LanguageProfile("sr", "Serbian", term_rules=term_rules.SERBIAN),
    LanguageProfile("sv", "Swedish", term_rules=term_rules.SWEDISH),
    LanguageProfile("th", "Thai", is_head_first=True),
    LanguageProfile("tl", "Tagalog", is_head_first=True),
    LanguageProfile("tr", "Turkish", term_rules=term_rules.TURKISH),
    LanguageProfile("uk", "Ukrainian", aliases=("ua",), term_rules=term_rules.UKRAINIAN),
    LanguageProfile(
        "vi",
        "Vietnamese",
        is_head_first=True,
        has_split_words=True,
        prefers_rules=True,
        term_rules=term_rules.VIETNAMESE,
    ),
    LanguageProfile("zh", "Chinese", aliases=("cn",), has_spaces=False, has_split_words=True),
)
_BY_CODE = {profile.code: profile for profile in PROFILES}


def profile_for(code: str) -> LanguageProfile:
    """A language without a profile gets the defaults."""
    return _BY_CODE.get(code) or LanguageProfile(code, code)


def spacy_code(language: str) -> str:
    """spaCy's code for a language written as `DE`, `pt-BR`, `no` or `German`."""
    primary = re.split("[-_]", language.strip().lower())[0]
    for profile in PROFILES:
        if primary in (*profile.aliases, profile.name.lower()):
            return profile.code
    return primary
