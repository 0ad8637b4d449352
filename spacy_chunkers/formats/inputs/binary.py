"""Recognizing files that are not text, to refuse them by name."""

import re

from ...errors import ChunkerError

#: Each kind of file: its suffixes, how its bytes start, and what to do with it.
_SAVE_TEXT, _SAVE_TABLE = "Save it as plain text", "Save it as CSV"
USE_PANDOC = "Convert it first: pandoc FILE --output FILE.md"
_LIBREOFFICE = "Convert it first: libreoffice --headless --convert-to txt FILE"
_READ_PARQUET = "To chunk its texts, pass --from parquet. For gold, export JSON lines"
_KINDS = {
    "a PDF": (".pdf", rb"%PDF-", "Convert it first: pdftotext FILE"),
    "a Word document": (".docx .odt", rb"PK\x03\x04.*word/", USE_PANDOC),
    "an old Word document": (".doc", rb"(?!)", _LIBREOFFICE),
    "an RTF document": (".rtf", rb"\{\\rtf", USE_PANDOC),
    "an Excel workbook": (".xls .xlsx .xlsm .ods", rb"PK\x03\x04.*xl/", _SAVE_TABLE),
    "a PowerPoint presentation": (".ppt .pptx .odp", rb"PK\x03\x04.*ppt/", _SAVE_TEXT),
    "a Word, Excel or other Office file": ("", rb"\xd0\xcf\x11\xe0", f"{_LIBREOFFICE} (or csv)"),
    "a Parquet table": (".parquet", rb"PAR1\x15", _READ_PARQUET),
    "an Arrow table": (".arrow", rb"ARROW1\0", "Export Parquet or JSON lines"),
    "an SQLite database": ("", rb"SQLite format 3\0", "Export JSON lines or CSV"),
    "an Outlook message or mailbox": (".pst .ost", rb"!BDN", "Export it as .eml or .mbox"),
    "an image": (".png .jpg .jpeg .gif", rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "Pass a text file"),
    "an archive": (
        ".zip .tar .bz2 .xz .7z .zst",
        rb"PK\x03\x04|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|.{257}ustar",
        "Unpack it: only gzip is read directly",
    ),
}
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19\x1c-\x1f]")
#: Text has hardly any control characters, and about a tenth of compressed bytes are.
_BINARY_SHARE, _BINARY_COUNT = 0.04, 4


def check_not_binary(name: str, head: bytes, codec: str) -> None:
    """Refuse a file by its name or by its first bytes."""
    lowered = name.lower().removesuffix(".gz")
    by_name = (kind for kind, (ends, *_) in _KINDS.items() if lowered.endswith(tuple(ends.split())))
    by_bytes = (kind for kind, (_, start, _) in _KINDS.items() if re.match(start, head, re.DOTALL))
    kind = next(by_name, None) or next(by_bytes, None)
    if kind is not None:
        raise ChunkerError(f"{name} is {kind}, not text. {_KINDS[kind][2]}.")
    is_wide = re.match("utf.?(16|32)", codec.lower()) is not None
    if not is_wide and len(_CONTROL.findall(head)) > max(_BINARY_SHARE * len(head), _BINARY_COUNT):
        raise ChunkerError(
            f"{name} is a binary file, not text. Pass a text file. A DocBin needs a name that "
            "ends in .spacy. If it is text after all, name its encoding with --encoding."
        )
