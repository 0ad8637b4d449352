"""Every reader gives each word of a document's body once, in order, and agrees with its peer."""

import csv
import email.policy
import io
import json
import mailbox
from email.message import EmailMessage
from pathlib import Path
from tempfile import TemporaryDirectory

import lxml.html
import markdown
import pytest
import srt
import webvtt
from hypothesis import given
from hypothesis import strategies as st

from .texts import documents, lines_of_words, read, words

LOSSES = Path(__file__).parent / "inputs" / "losses"
DOG, CAT = "The dog barked.", "The cat slept."
EXPECTED = {
    "attributes.md": ["Read the guide first."],
    "bad_address.mbox": [DOG, CAT, DOG],
    "bad_date.mbox": [DOG, CAT, DOG],
    "bare_from.mbox": ["First.", "Second."],
    "blank_line.srt": [f"{DOG} {CAT}"],
    "bom.eml": ["The café closed."],
    "components.mdx": [
        f"One thing\n\nTwo things\n\nType {{ to open a block.\n\n{DOG}\n\nType }} to close it."
    ],
    "empty_plain.eml": [CAT],
    "escaped_from.mbox": ["We bought the old house\nFrom a friend of my\nmother.", "Second."],
    "flowed.eml": ["We signed the new agreement with the old supplier.\nFrom here on we pay."],
    "footnotes.html": [
        "Geese eat grass. The young birds follow their parents.\n\n"
        "Town report. p. 5. Retrieved 9 May 2018."
    ],
    "forward.eml": [f"See below.\n\n{CAT}"],
    "from_line.eml": [
        "Hello all.\n\nFrom 9:00 to 10:30 we meet.\nAgenda: the new budget\n\n"
        "Please bring your badge."
    ],
    "gbk.eml": ["We met 朱镕基 — it’s fine."],
    "names.txt": [
        "The prize was given last year to\nMaria Lopez and John Smith of Northgate University\n"
        "for their work on bees."
    ],
    "no_blank_line.mbox": [DOG, CAT],
    "odd_times.srt": [f"{DOG} {CAT} The cow ran. The pig ate."],
    "one_voice.vtt": ["We repaired the old garden fence, built in 1984"],
    "rolling.vtt": ["the dog barked at the cat"],
    "russian_pages.txt": [
        "Старый пекарь продал свежий хлеб соседям, а потом,\n"
        "когда стемнело, закрыл лавку и отнёс выручку\n"
        "своей жене, которая ждала его дома с ужином и\nгорячим чаем."
    ],
    "slides.txt": ["Revenue grew 5%", "Revenue grew 12%", "Revenue grew 40%"],
    "space_line.vtt": [f"{DOG} {CAT}"],
    "thai_charset.eml": [DOG],
    "two_charsets.mbox": ["The café closed.", "The café opened."],
    "two_parts.eml": [f"{DOG}\n\n{CAT}"],
    "windows_quotes.eml": ["Ann doesn’t sell the “old” boat."],
    "year.txt": ["The firm was founded in\n1998\nand it grew."],
}


@pytest.mark.parametrize("path", sorted(LOSSES.iterdir()), ids=lambda path: path.name)
def test_each_file_is_read_whole(path):
    assert read(path.name, path.read_bytes()) == EXPECTED[path.name]


@given(documents(["%s", "%s\n", "  %s", "\f%s", "\n\f\f%s", "%s\r"], separator="\n"))
def test_plain_text(document):
    source, body = document
    assert words(read("a.txt", source)) == body


@given(
    lines_of_words(min_size=6, max_size=24),
    st.sampled_from(["{}", "- {} -", "Page {} of 90", "Страница {}", "第{}页", "Annual Report"]),
    st.sampled_from(["0123456789", "٠١٢٣٤٥٦٧٨٩", "०१२३४५६७८९"]),
    st.integers(1, 40),
)
def test_pages_with_a_footer(lines, footer, digits, first_number):
    pages = [lines[start : start + 2] for start in range(0, len(lines), 2)]
    footers = (footer.format(first_number + n) for n in range(len(pages)))
    footers = (line.translate(str.maketrans("0123456789", digits)) for line in footers)
    source = "".join("\n".join([*page, "", next(footers), "\f"]) for page in pages)
    assert words(read("a.txt", source)) == words(lines)


@given(lines_of_words())
def test_tables_and_json(lines):
    texts, table = [f'"{line}";\n' for line in lines], io.StringIO()
    csv.writer(table).writerows([["id", "text"], *enumerate(texts)])
    records = "\n".join(json.dumps({"text": text}) for text in texts)
    assert words(read("a.csv", table.getvalue())) == words(read("a.jsonl", records)) == words(lines)


HTML = [
    *("<p>%s</p>", "<h2>%s</h2>", "<ul><li>%s</ul>", "<table><tr><td>%s</table>", "<b>%s</b><br>"),
    *("<p><a href='x'>%s</a><!-- no --></p>", "<div>&quot;%s&quot;</div>", "<p><sup>%s</sup></p>"),
]


@given(documents(HTML))
def test_html(document):
    source, body = document
    peer = lxml.html.fromstring(f"<div>{source}</div>").text_content()
    assert words(read("a.html", source)) == body == words(peer)


MARKDOWN = [
    *("%s", "# %s", "## %s {#id}", "> %s", "- %s", "*%s*{: .red }", "[%s](x){ .button a=b }"),
    *('!!! note "%s"', "!!! tip\n    %s", "%s\n{: .lead }", "`%s`", "{%s}", "<div>%s</div>"),
]


@given(documents(MARKDOWN))
def test_markdown(document):
    source, body = document
    page = markdown.markdown(source, extensions=["admonition", "attr_list"])
    peer = [word for word in words(lxml.html.fromstring(page).text_content()) if word != "Tip"]
    assert words(read("a.md", source)) == body
    assert set(peer) <= set(body)  # it takes a heading's last braces for attributes


MDX = [
    *("%s", "<Tab>%s</Tab>", '<Card title="a > b" n={{a: "}"}}>\n    %s\n</Card>', "{'%s'}"),
    *("{'{'} %s", '%s {"}"}', "%s {/* it's {\n not shown */}", "`{` %s", "%s {props.a}"),
    *("export const f = () => {\n  const a = '}'\n\n  return a\n}\n\n%s", "```\n{\n```\n%s"),
    *("import A, {B} from 'c'\n\n%s", "%s \\{", "%s {", "<A/><B>%s</B><C x />"),
]


@given(documents(MDX))
def test_mdx(document):
    source, body = document
    assert words(read("a.mdx", source)) == body


def times(number, mark):
    return f"00:00:{number:02}{mark}000 --> 00:00:{number + 1:02}{mark}000"


@given(lines_of_words(), st.sampled_from(["\n", "\r\n"]), st.data())
def test_subrip(lines, line_end, data):
    bodies = st.sampled_from(["%s", "\n%s", "<i>%s</i>", "- %s", " \n%s\n", "%s\n\n"])
    cues = [
        f"{n}\n{times(n, ',')}\n{data.draw(bodies) % line}\n" for n, line in enumerate(lines, 1)
    ]
    source = "\n".join(cues).replace("\n", line_end)
    peer = [cue.content.replace("i>", "") for cue in srt.parse(source)]
    assert words(read("a.srt", source)) == words(lines) == words(peer)


@given(lines_of_words(), st.data())
def test_webvtt(lines, data):
    before = st.sampled_from(["", "name\n", "7\n", "NOTE not speech\n\n"])
    bodies = st.sampled_from(["%s", "<v Ann>%s</v>", "<c.red>%s</c>", "<00:00:01.000>%s"])
    cues = [
        f"{data.draw(before)}{times(n, '.')} align:start\n{data.draw(bodies) % line}\n"
        for n, line in enumerate(lines)
    ]
    source = "\n".join(["WEBVTT\n", *cues])
    peer = [cue.text for cue in webvtt.from_string(source)]
    assert words(read("a.vtt", source)) == words(lines) == words(peer)


@given(lines_of_words(min_size=2), st.integers(2, 3))
def test_rolling_captions(lines, n_shown):
    shown = ["\n".join(lines[max(end - n_shown, 0) : end]) for end in range(1, len(lines) + 1)]
    source = "".join(f"\n{times(n, '.')}\n{text}\n" for n, text in enumerate(shown))
    assert words(read("a.vtt", f"WEBVTT\n{source}")) == words(lines)


@st.composite
def messages(draw, lines):
    """A message whose parts hold the lines, in any nesting and encoding."""
    message = EmailMessage()
    message["Subject"] = "Hello"
    if len(lines) > 1:
        message.make_mixed()
        cut = draw(st.integers(1, len(lines) - 1))
        message.attach(draw(messages(lines[:cut])))
        message.add_attachment("not read", filename="a.txt")
        last = draw(messages(lines[cut:]))
        if draw(st.booleans()):
            message.add_attachment(last, disposition="inline")
        else:
            message.attach(last)
        return message
    encoding = {
        "charset": draw(st.sampled_from(["utf-8", "gb18030"])),
        "cte": draw(st.sampled_from(["8bit", "base64", "quoted-printable"])),
    }
    plain = draw(st.sampled_from([lines[0], f"> {lines[0]}", "", None]))
    if plain is not None:
        message.set_content(plain, **encoding)
    if not plain or draw(st.booleans()):
        add = message.set_content if plain is None else message.add_alternative
        add(f"<p>{lines[0]}</p>", subtype="html", **encoding)
    return message


@given(lines_of_words(max_size=4), st.data())
def test_a_message(lines, data):
    content = data.draw(messages(lines)).as_bytes(policy=email.policy.SMTP)
    assert words(read("a.eml", content)) == words(lines)


@given(lines_of_words(), st.data())
def test_an_mbox(lines, data):
    starts = st.sampled_from(["", "From ", "Hi\n\nFrom me 10:30\n", ">From "])
    bodies = [data.draw(starts) + line for line in lines]
    with TemporaryDirectory() as folder:
        peer = mailbox.mbox(Path(folder, "a.mbox"))
        for body in bodies:
            peer.add(f"Subject: Hello\n\n{body}".encode())
        n_messages = len(peer)
        peer.close()
        texts = read("a.mbox", Path(folder, "a.mbox").read_bytes())
    assert len(texts) == n_messages
    assert list(map(words, texts)) == list(map(words, bodies))
