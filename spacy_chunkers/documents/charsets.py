"""Python's codec for a charset that a web page or an e-mail declares."""

import codecs

#: Names that Python does not know.
_ALIASES = {
    **{"windows-874": "cp874", "windows-31j": "cp932", "x-sjis": "cp932", "x-gbk": "gbk"},
    **{"windows-949": "cp949", "iso-8859-8-i": "iso8859-8", "x-mac-roman": "mac-roman"},
    **{"x-mac-cyrillic": "mac-cyrillic", "unicode-1-1-utf-7": "utf-7"},
}
#: Programs label text with an older charset when they use its extension. Browsers and mail
#: clients therefore read the extension.
_EXTENSIONS = {
    **{"iso8859-1": "cp1252", "iso8859-9": "cp1254", "iso8859-11": "cp874", "tis-620": "cp874"},
    **{"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949"},
    "big5": "cp950",
}


def codec_for(charset: str) -> str | None:
    """None if it is not the name of a text encoding."""
    name = _ALIASES.get(charset.strip().lower(), charset)
    try:
        b"\n".decode(name, "ignore")
    except (LookupError, ValueError):
        return None
    codec = codecs.lookup(name).name
    return _EXTENSIONS.get(codec, codec)
