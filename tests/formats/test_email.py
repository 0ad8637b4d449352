import base64
import json
from pathlib import Path

import pytest

from .texts import read

HEAD = "From: ann@example.org\nSubject: =?utf-8?q?Caf=C3=A9?=\nMIME-Version: 1.0\n"
TEXT = "The café serves a wonderful soup."
QUOTED = (
    "Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n"
    "The caf=C3=A9 serves a won=\nderful soup.\n"
)
ENCODED = base64.b64encode(f"<p>{TEXT}</p>".encode("cp1252")).decode()
BODIES = [
    QUOTED,
    f"\n> {TEXT}\n",
    f"Content-Type: text/html; charset=cp1252\nContent-Transfer-Encoding: base64\n\n{ENCODED}\n",
    "Content-Type: multipart/mixed; boundary=b\n\n--b\nContent-Type: image/png\n\nAAAA\n"
    f"--b\n{QUOTED}--b--\n",
]


@pytest.mark.parametrize("body", BODIES)
def test_the_body_is_decoded(cli, body):
    Path("a.eml").write_bytes((HEAD + body).replace("\n", "\r\n").encode())
    record = json.loads(cli("chunk", "a.eml", "--format", "jsonl").out)
    assert [span["phrase"] for span in record["chunks"]] == [
        "The café",
        "serves",
        "a wonderful soup",
    ]
    assert (record["from"], record["subject"]) == ("ann@example.org", "Café")


def test_a_bad_message_of_an_mbox_is_reported_and_the_rest_are_read(cli):
    bodies = [QUOTED, "Content-Type: image/png\n\nAAAA\n", QUOTED.replace("=C3=A9", "=E9"), QUOTED]
    start = "From ann@example.org Mon Jan  5 10:00:00 2026\n"
    Path("a.mbox").write_text("\n".join(start + HEAD + body for body in bodies))
    done = cli("chunk", "a.mbox", fails=True)
    assert done.out.count("[NP The café]") == 3
    assert "only attachments" in done.err and "--encoding" in done.err


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (HEAD + QUOTED, "--from email"),
        ("1\n00:00:01,000 --> 00:00:03,000\nThe café serves soup.\n", "--markup subtitles"),
    ],
)
def test_under_another_name_it_is_text_with_a_warning(cli, content, advice):
    done = cli("chunk", stdin=content.encode())
    assert advice in done.err
    assert cli("chunk", *advice.split(), stdin=content.encode()).out.startswith("[NP The café]")
    assert cli("chunk", "--from", "text", stdin=content.encode()).out == done.out


def test_with_no_markup_it_is_plain_text(cli):
    Path("a.eml").write_text(HEAD + QUOTED)
    assert "=C3=A9" in cli("chunk", "a.eml", "--markup", "none", "--format", "jsonl").out


@pytest.mark.parametrize(
    ("charset", "codec", "option", "text"),
    [
        ("iso-8859-1", "utf-8", None, "Ann doesn’t"),
        ("us-ascii", "cp1252", None, "Ann doesn’t"),
        ("utf-8", "cp1252", None, "Ann doesn’t"),
        ("ks_c_5601-1987", "cp949", None, "똠방각하"),
        ("windows-874", "cp874", None, "สวัสดี…"),
        ("koi8-r", "koi8-r", "cp1251", "Привет"),
        ("unknown-8bit", "cp1251", "cp1251", "Привет"),
    ],
)
def test_charsets_are_read_as_a_mail_client_reads_them(charset, codec, option, text):
    content = f"Content-Type: text/plain; charset={charset}\n\n{text}".encode(codec)
    assert read("a.eml", content, encoding=option) == [text]


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_skipped(codec):
    assert read("a.mbox", f"From a\n{HEAD}\n{TEXT}".encode(codec)) == [TEXT]


@pytest.mark.parametrize("bad", ["no colon here", "To: " + "(" * 5000, "Date: \udce9", "To: =?x?"])
def test_a_bad_header_does_not_cost_the_body(bad):
    assert read("a.eml", f"{bad}\n{HEAD}{QUOTED}".encode(errors="surrogateescape")) == [TEXT]


def test_parts_that_nest_too_deeply_cost_only_their_message(cli):
    deep = "".join(f"Content-Type: multipart/mixed; boundary=b{n}\n\n--b{n}\n" for n in range(1100))
    Path("a.mbox").write_text("".join(f"From a\n{HEAD}{body}\n" for body in (QUOTED, deep, QUOTED)))
    done = cli("chunk", "a.mbox", "--output", "out.txt", fails=True)
    assert "nested too deeply" in done.err
    assert Path("out.txt").read_text("utf-8").count("[NP The café]") == 2


def test_an_unescaped_from_line_splits_an_mbox_and_is_kept(capsys):
    body = "From 9:00 to 10:30 we meet.\nAgenda: the budget"
    assert read("a.mbox", f"From a\n{HEAD}\nHello.\n\n{body}\n") == ["Hello.", body]
    assert "line 8" in capsys.readouterr().err
