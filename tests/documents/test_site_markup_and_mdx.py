import pytest

from spacy_chunkers.documents.document import read_prose

from .helpers import blocks, words_in_place

MKDOCS = {
    "!!! note\n    Bees hum.\n\n    Wasps sting.\n\nAnts dig.": [
        "Bees hum.",
        "Wasps sting.",
        "Ants dig.",
    ],
    '??? tip inline end "Read this"\n\n    Bees hum.': ["Read this", "Bees hum."],
    '=== "Linux"\n\n    !!! warning\n\n        Bees hum.\n\n=== "Mac"\n\tAnts dig.': [
        *("Linux", "Bees hum.", "Mac", "Ants dig."),
    ],
    "- Hives\n\n    !!! note\n        Bees hum.": ["Hives", "Bees hum."],
    "!!! note\r\n    Bees hum.\r\n\r\n    ```\r\n    x = 1\r\n    ```\r\n\r\n        y = 2": [
        "Bees hum."
    ],
    "```\n!!! note\n    Bees hum.\n```\nAnts dig.": ["Ants dig."],
    ":::tip[Read this]\nBees hum.\n:::\n/// note | Also\nAnts dig.\n///": [
        *("Read this", "Bees hum.", "Also", "Ants dig."),
    ],
    "Hives\n===\n\n## Bees {#bees}\n\n!!! What a day, said Ann.": [
        "Hives",
        "Bees",
        "!!! What a day, said Ann.",
    ],
    "!!! warning Mind the bees\n    They sting.": ["Mind the bees", "They sting."],
    "[TOC]\n\n![a](b){ width=50% } The set {x=1} and `a`{.b}, `c{.d}`.": [
        "The set {x=1} and a, c{.d}."
    ],
    "{{< b >}}\n{{< b >}}Bees{{< /b >}}": ["{{< b >}}Bees{{< /b >}}"],
}
MDX = {
    "<Tab>Bees</Tab>\n<Tab>Ants</Tab>\n\nPress <Key>Alt</Key><Key>F</Key> now.": [
        *("Bees", "Ants", "Press Alt F now."),
    ],
    "import duties rose.\n\nexport class A {\n\n}\n\nAnts{' '}dig {42} {'<b>*'}.": [
        *("import duties rose.", "Ants dig 42 <b>*."),
    ],
    "Type { here.\n\nBees hum.\n\nType } there.": ["Type { here.", "Bees hum.", "Type } there."],
    "{a && <B>don't</B>}\n\nAnn's bees hum.": ["Ann's bees hum."],
    'import A from "a";\nimport {\n  B,\n} from "b";\n\nBees hum.': ["Bees hum."],
    "export const x = {a: 1};\n\nWe\nimport figs.": ["We import figs."],
    '<Tabs values={[{a: "b"}]}>\n  <Tab label="a > b">\n\n    Bees hum.\n\n  </Tab>\n</Tabs>': [
        "Bees hum."
    ],
    "Bees {/* a note */}<Em>do</Em> hum `{x}` and `<A>`.": ["Bees do hum {x} and <A>."],
    "<div style={{a: 1}}>Bees hum.</div>\n\n```js\nif (a) {\n```\n\nAnts dig.": [
        "Bees hum.",
        "Ants dig.",
    ],
}


@pytest.mark.parametrize("source", [*MKDOCS, *MDX])
def test_the_prose_is_read_and_keeps_its_place(source):
    prose = read_prose(source, "mdx" if source in MDX else "markdown")
    assert blocks(prose) == (MKDOCS | MDX)[source]
    assert words_in_place(prose)


@pytest.mark.parametrize("piece", ["`", "` ``", " ", "{", "{/*", "\n{\n", '<A b="', "{ .a", ":"])
@pytest.mark.parametrize("start", ["", "!!! a", ":::a b"])
def test_long_runs_of_marks_lose_no_text(start, piece):
    """A search that is quadratic in their length would not finish."""
    source = f"Bees hum.\n\n{start}{piece * 20_000}!"
    assert read_prose(source, "mdx").text.startswith("Bees hum.")
