import pytest

from spacy_chunkers.documents.document import read_prose

from .helpers import blocks, words_in_place

CASES = [
    "<title>Site</title><div>Log in</div><main><p>Bees hum.<aside>Ads</aside></main>Contact",
    '<div role="main"><div class="toc">Index</div><section id="search">Bees hum.</section></div>',
    '<body class="menu"><header>Site</header><ul id="menu"><li>Home</ul>Bees hum.<footer>Contact',
    "<nav>Home</nav><main></main><article><header>Bees hum.</header></article>",
    '<main><div id="p-lang-btn">Deutsch</div>Bees hum.<sup><a href="#n"><span>[</span>Anm. 8]</a>'
    '</sup><div class="reflist"><ol class="references"><li>Town report</ol></div></main>',
]


@pytest.mark.parametrize("source", CASES)
def test_menus_and_footers_are_left_out(source):
    prose = read_prose(source, "html-main")
    assert blocks(prose) == ["Bees hum."]
    assert words_in_place(prose)


def test_the_marks_of_site_builders_are_never_read():
    source = (
        '<nav>Home</nav><h2>Hives<a class="headerlink" href="#x">¶</a></h2>'
        '<h2>Bees<span class="mw-editsection">[<a href="#">edit</a>]</span></h2>'
    )
    assert blocks(read_prose(source, "html", repairs=False)) == ["Home", "Hives", "Bees"]
