site_name: spacy-chunkers
strict: true
theme: readthedocs
exclude_docs: "*.py"
hooks: [docs/command_options.py]
watch: [spacy_chunkers, CONTRIBUTING.md]
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.snippets:
      check_paths: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false

nav:
  - index.md
  - Guides:
      - guides/choosing.md
      - guides/chunks.md
      - guides/noun-chunks.md
      - guides/terms.md
      - guides/tables.md
      - guides/corrections.md
      - guides/languages.md
      - guides/transformer-chunker.md
      - guides/phrases.md
      - guides/facts.md
      - guides/edges.md
      - guides/documents.md
      - guides/recipes.md
      - guides/own-labels.md
      - guides/training.md
      - guides/partial-gold.md
      - guides/treebanks.md
      - guides/transformers.md
      - guides/deployment.md
  - Reference:
      - reference/api.md
      - reference/cli.md
      - reference/settings.md
      - reference/formats.md
      - reference/limits.md
      - reference/accuracy.md
      - reference/speed.md
      - reference/papers.md
      - "Model card: English chunks": reference/models/english.md
      - "Model card: English phrases": reference/models/phrases.md
      - "Model card: other languages": reference/models/languages.md
  - Development:
      - Contributing: development/contributing.md
      - development/new-learner.md
      - development/new-encoder.md
      - development/models.md
      - development/benchmarks.md
