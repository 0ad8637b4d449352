"""Every language's profile. A language with rules of its own has a folder, as English does."""

import re

from .english.profile import ENGLISH
from .interface import LanguageProfile

PROFILES = (
    ENGLISH,
    LanguageProfile("ar", "Arabic", is_head_first=True),
    LanguageProfile("ca", "Catalan", is_head_first=True),
    LanguageProfile("cs", "Czech", aliases=("cz",)),
    LanguageProfile("da", "Danish", aliases=("dk",)),
    LanguageProfile("de", "German"),
    LanguageProfile("es", "Spanish", is_head_first=True),
    LanguageProfile("fa", "Persian", is_head_first=True),
    LanguageProfile("fr", "French", is_head_first=True),
    LanguageProfile("ga", "Irish", is_head_first=True),
    LanguageProfile("gd", "Scottish Gaelic", is_head_first=True),
    LanguageProfile("he", "Hebrew", aliases=("iw",), is_head_first=True),
    LanguageProfile("id", "Indonesian", is_head_first=True),
    LanguageProfile("it", "Italian", is_head_first=True),
    LanguageProfile("la", "Latin", is_head_first=True),
    LanguageProfile("lij", "Ligurian", is_head_first=True),
    LanguageProfile("ms", "Malay", is_head_first=True),
    LanguageProfile("nb", "Norwegian Bokmål", aliases=("no",)),
    LanguageProfile("nl", "Dutch"),
    LanguageProfile("pl", "Polish"),
    LanguageProfile("pt", "Portuguese", is_head_first=True),
    LanguageProfile("ro", "Romanian", is_head_first=True),
    LanguageProfile("ru", "Russian"),
    LanguageProfile("sq", "Albanian", is_head_first=True),
    LanguageProfile("sv", "Swedish"),
    LanguageProfile("th", "Thai", is_head_first=True),
    LanguageProfile("tl", "Tagalog", is_head_first=True),
    LanguageProfile("uk", "Ukrainian", aliases=("ua",)),
    LanguageProfile("vi", "Vietnamese", is_head_first=True),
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
