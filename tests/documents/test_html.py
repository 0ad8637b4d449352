import pytest

from spacy_chunkers.documents.html import read_html


@pytest.mark.parametrize(
    ("source", "blocks"),
    [
        ("<h1>One</h1><p>two <b>th</b>ree\n  four</p>", ["One", "two three four"]),
        ("<ul><li>a<li>b</ul><table><tr><td>c<td>d</table>e", ["a", "b", "c", "d", "e"]),
        ("R&amp;D&nbsp;&#8212;&#x41; &foo; &copy 1 < 2 &amp", ["R&D —A &foo; © 1 < 2 &"]),
        ("a<script>if (a<b) '<p>'</script><style>p {}</style><!-- <p>x --> b", ["a b"]),
        ("a<pre><code>x = 1</code></pre>b<svg><text>c</text></svg>", ["a", "b"]),
        ("<p hidden>a<p>b <span style='display: none'>c</span>d", ["b d"]),
        ("a<br>b<br><br>c<img alt='no'>d<hr/>e", ["a\nb", "c d", "e"]),
        ("5 m<sup>2</sup> on the 1<sup>st</sup>", ["5 m² on the 1st"]),
        ("<div><pre>never closed</div>a</p>b</i><b>c", ["a", "bc"]),
        ("a<![if !IE]> b<![endif]><![what]><?php c ?>", ["a b"]),
        ("a <!-- never closed <p>b", ["a"]),
        ("a <a href='never closed", ["a"]),
        ("", [""]),
    ],
)
def test_it_reads_what_a_browser_shows(source, blocks):
    assert read_html(source).text.split("\n\n") == blocks


def test_inline_code_is_marked_whole():
    prose = read_html("Run  <code> pip <b>install</b> . </code> or <kbd>q</kbd><tt></tt>.")
    assert [prose.text[start:end] for start, end in prose.code] == ["pip install .", "q"]
