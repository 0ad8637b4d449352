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
}
MDX = {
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
