import base64
import json
from pathlib import Path

import pytest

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
    assert done.out.count("[NP The café]") == 2
    assert "only attachments" in done.err and "--encoding" in done.err


@pytest.mark.parametrize(
    ("content", "cure"),
    [
        (HEAD + QUOTED, "--from email"),
        ("1\n00:00:01,000 --> 00:00:03,000\nThe café serves soup.\n", "--markup subtitles"),
    ],
)
def test_under_another_name_it_is_refused_with_the_cure(cli, content, cure):
    done = cli("chunk", stdin=content.encode(), fails=True)
    assert cure in done.err and not done.out
    assert cli("chunk", *cure.split(), stdin=content.encode()).out.startswith("[NP The café]")
    assert cli("chunk", "--from", "text", stdin=content.encode()).out


def test_with_no_markup_it_is_plain_text(cli):
    Path("a.eml").write_text(HEAD + QUOTED)
    assert "=C3=A9" in cli("chunk", "a.eml", "--markup", "none", "--format", "jsonl").out
