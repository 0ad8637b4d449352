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
