"""The languages that share a network. They are related, or else use similar grammar or scripts."""

FAMILIES = {
    "germanic": ("da", "de", "nb", "nl", "sv"),
    "romance": ("ca", "es", "fr", "it", "pt", "ro"),
    "slavic": ("bg", "cs", "hr", "pl", "ru", "sk", "sl", "sr", "uk"),
    "other_european": ("el", "fi", "hu", "lt", "lv", "tr"),
    "southern_asian": ("ar", "fa", "he", "hi", "id", "vi"),
    "eastern_asian": ("ja", "ko", "zh"),
}
FAMILY_OF = {lang: family for family, languages in FAMILIES.items() for lang in languages}

#: The other languages of XLM-R, by spaCy's codes. `xx` is spaCy's for a mixture of languages.
UNMEASURED = tuple(
    "af am as az be bn br bs cy eo et eu fy ga gd gl gu ha hy is jv ka kk km kmr kn ky la lo mg mk "  # noqa: SIM905
    "ml mn mr ms my ne nn om or pa ps sa sd si so sq su sw ta te th tl ug ur uz xh xx yi".split()
)
