title: spacy-chunkers
description: >
  Train and evaluate chunkers on CoNLL-2000, rebuild the bundled models, and reproduce
  the papers. Override a variable on the command line: spacy project run all . --vars.config svm

vars:
  # The archive's URL, or the path of a local copy.
  conll2000: https://raw.githubusercontent.com/nltk/nltk_data/gh-pages/packages/corpora/conll2000.zip
  # A file in configs/, without .cfg.
  config: phrase
  # For clauses, entities, english, languages, benchmark and papers: a folder of corpora (see docs/development/benchmarks.md).
  data: assets
  # For benchmark and papers: an installed pipeline with a parser.
  pipeline: en_core_web_sm
  # For english (see docs/development/models.md): the teachers' encoder, the one whose word pieces are bundled,
  # and any word vectors to start from.
  english_encoder: assets/roberta-base
  encoder: assets/all-MiniLM-L6-v2
  vectors: ""
  # For languages (see docs/development/models.md): its teacher's encoder.
  multilingual_encoder: assets/xlm-roberta-base

directories: [assets, corpus, training, metrics]

assets:
  - dest: assets/conll2000.zip
    url: ${vars.conll2000}
    checksum: 9529b285edd5fe47271da69df1052301
    description: CoNLL-2000 chunking data (Tjong Kim Sang & Buchholz)

workflows:
  all: [convert, train, evaluate]
  english: [english-convert, phrases-convert, english-teach, english-teacher, phrases-teach, english-label, phrases-label,
    english-shorten, english-distil, english-quantize, english-pieces, phrases-distil, phrases-starts, phrases-quantize]
  languages: [languages-convert, languages-teach, languages-label, languages-augment, languages-pieces, languages-distil, languages-bundle, languages-teachers]

commands:
  - name: convert
    help: Unpack CoNLL-2000 and convert it to DocBin
    script:
      - python -m zipfile -e assets/conll2000.zip assets
      - python -m spacy_chunkers convert assets/conll2000/train.txt corpus/train.spacy
      - python -m spacy_chunkers convert assets/conll2000/test.txt corpus/test.spacy
    deps: [assets/conll2000.zip]
    outputs: [assets/conll2000/train.txt, corpus/train.spacy, corpus/test.spacy]

  # Training uses the whole training file with fixed settings. Its log scores a few training
  # sentences only to show progress, so the model to use is model-last.
  - name: train
    help: Train the config that vars.config names
    script:
      - python -m spacy train configs/${vars.config}.cfg --output training/${vars.config} --paths.train corpus/train.spacy --paths.dev corpus/train.spacy --corpora.dev.limit 200
    deps: [corpus/train.spacy, "configs/${vars.config}.cfg"]
    outputs: ["training/${vars.config}/model-last"]

  - name: evaluate
    help: Score that pipeline on the test file
    script:
      - python -m spacy_chunkers evaluate training/${vars.config}/model-last corpus/test.spacy --output metrics/${vars.config}.json
    deps: ["training/${vars.config}/model-last", corpus/test.spacy]
    no_skip: true

  - name: demo
    help: Convert, train and evaluate offline, on a small model-labelled sample
    script:
      - python -m spacy_chunkers convert sample/train.conll corpus/demo.spacy
      - python -m spacy train configs/${vars.config}.cfg --output training/demo --paths.train corpus/demo.spacy --paths.dev corpus/demo.spacy
      - python -m spacy_chunkers evaluate training/demo/model-last sample/test.conll
    no_skip: true

  - name: perceptron
    help: Run `all` with configs/perceptron.cfg
    script: ["python -m spacy project run all . --vars.config perceptron"]
    no_skip: true

  - name: winnow
    help: Run `all` with configs/winnow.cfg
    script: ["python -m spacy project run all . --vars.config winnow"]
    no_skip: true

  - name: svm
    help: Run `all` with configs/svm.cfg
    script: ["python -m spacy project run all . --vars.config svm"]
    no_skip: true

  - name: joint
    help: Run `all` with configs/joint.cfg
    script: ["python -m spacy project run all . --vars.config joint"]
    no_skip: true

  - name: filter-rank
    help: Run `all` with configs/filter_rank.cfg
    script: ["python -m spacy project run all . --vars.config filter_rank"]
    no_skip: true

  - name: transformer
    help: Run `all` with configs/transformer.cfg. It needs the extra `transformers`
    script: ["python -m spacy project run all . --vars.config transformer"]
    no_skip: true

  - name: clauses
    help: Train and evaluate nested clauses on CoNLL-2001
    script:
      - python -m spacy_chunkers convert ${vars.data}/conll2001/train3 corpus/clauses-train.spacy --columns word,tag,chunks,clauses --replace COMMA=,
      - python -m spacy_chunkers convert ${vars.data}/conll2001/testa3 corpus/clauses-dev.spacy --columns word,tag,chunks,clauses --replace COMMA=,
      - python -m spacy_chunkers convert ${vars.data}/conll2001/testb3 corpus/clauses-test.spacy --columns word,tag,chunks,clauses --replace COMMA=,
      - python -m spacy train configs/filter_rank_clauses.cfg --output training/clauses --paths.train corpus/clauses-train.spacy --paths.dev corpus/clauses-dev.spacy
      - python -m spacy_chunkers evaluate training/clauses/model-last corpus/clauses-test.spacy --output metrics/clauses.json
    no_skip: true

  - name: entities
    help: Train and evaluate named entities on CoNLL-2003
    script:
      - python -m spacy_chunkers convert ${vars.data}/conll2003/eng.train corpus/entities-train.spacy --columns word,tag,_,entities
      - python -m spacy_chunkers convert ${vars.data}/conll2003/eng.testa corpus/entities-dev.spacy --columns word,tag,_,entities
      - python -m spacy train configs/filter_rank_ner.cfg --output training/entities --paths.train corpus/entities-train.spacy --paths.dev corpus/entities-dev.spacy
      - python -m spacy_chunkers evaluate training/entities/model-last ${vars.data}/conll2003/eng.testb --columns word,tag,_,entities --output metrics/entities.json
    no_skip: true

  - name: english-convert
    help: Turn the English corpora into natural text on spaCy's tokens
    script: ["python -m scripts.english convert ${vars.data} training/english"]
    no_skip: true

  - name: english-teach
    help: Encode the gold, and train the teacher on its features
    script: ["python -m scripts.english teach training/english ${vars.english_encoder}"]
    no_skip: true

  - name: english-teacher
    help: Calibrate the teacher, and write its layers for transformer_chunker
    script: ["python -m scripts.english teacher training/english ${vars.english_encoder} spacy_chunkers/bundles/english/teacher.bin"]
    no_skip: true

  - name: english-label
    help: Have the teacher label the text
    script: ["python -m scripts.english label training/english ${vars.english_encoder}"]
    no_skip: true

  - name: english-shorten
    help: Cut terse lines out of the labelled text
    script: ["python -m scripts.english shorten training/english"]
    no_skip: true

  - name: english-distil
    help: Train the student on the gold and the teacher's labels
    script: ["python -m scripts.english distil training/english --vectors=${vars.vectors}"]
    no_skip: true

  - name: english-quantize
    help: Calibrate the student, and write the bundled weights
    script: ["python -m scripts.english quantize training/english spacy_chunkers/bundles/english/model.bin"]
    no_skip: true

  - name: english-pieces
    help: Write the bundled word-piece vectors
    script: ["python -m scripts.english pieces ${vars.encoder} spacy_chunkers/bundles/english/pieces.bin"]
    no_skip: true

  - name: phrases-convert
    help: Take the gold phrases, subjects and objects from the corpora
    script: ["python -m scripts.english.phrases convert ${vars.data} training/english"]
    no_skip: true

  - name: phrases-teach
    help: Train a second teacher on the gold phrases
    script: ["python -m scripts.english.phrases teach training/english ${vars.english_encoder}"]
    no_skip: true

  - name: phrases-label
    help: Have that teacher label what english-label has not
    script: ["python -m scripts.english.phrases label training/english ${vars.english_encoder}"]
    no_skip: true

  - name: phrases-distil
    help: Train the phrase layers on the gold and the teacher's labels
    script: ["python -m scripts.english.phrases distil training/english"]
    no_skip: true

  - name: phrases-starts
    help: Train the layer that finds where sentences start
    script: ["python -m scripts.english.phrases starts training/english"]
    no_skip: true

  - name: phrases-quantize
    help: Write the bundled phrase layers
    script: ["python -m scripts.english.phrases quantize training/english spacy_chunkers/bundles/english/phrases.bin"]
    no_skip: true

  - name: languages-convert
    help: Turn each language's treebanks and text into sentences of spaCy's tokens
    script: ["python -m scripts.languages convert ${vars.data}/languages training/languages"]
    no_skip: true

  - name: languages-teach
    help: Encode the gold, and train a teacher for each family on its features
    script: ["python -m scripts.languages teach training/languages ${vars.multilingual_encoder}"]
    no_skip: true

  - name: languages-label
    help: Have the teacher label the text
    script: ["python -m scripts.languages label training/languages ${vars.multilingual_encoder}"]
    no_skip: true

  - name: languages-augment
    help: Make everyday sentences, and copies on other tokens, from the labelled text
    script: ["python -m scripts.languages augment training/languages"]
    no_skip: true

  - name: languages-pieces
    help: Choose the word pieces that the student reads
    script: ["python -m scripts.languages pieces ${vars.data}/languages training/languages ${vars.multilingual_encoder}"]
    no_skip: true

  - name: languages-distil
    help: Train each family's student on the gold and the teacher's labels
    script: ["python -m scripts.languages distil training/languages"]
    no_skip: true

  - name: languages-bundle
    help: Calibrate the students, and write the bundled weights and word lists
    script: ["python -m scripts.languages bundle ${vars.data}/languages training/languages spacy_chunkers/bundles/languages"]
    no_skip: true

  - name: languages-teachers
    help: Calibrate the teachers, and write their layers for transformer_chunker
    script: ["python -m scripts.languages teachers training/languages ${vars.multilingual_encoder} spacy_chunkers/bundles/languages"]
    no_skip: true

  - name: build-english
    help: Run the workflow `english`
    script: ["python -m spacy project run english . --vars.data ${vars.data} --vars.encoder ${vars.encoder} --vars.english_encoder ${vars.english_encoder}"]
    no_skip: true

  - name: papers
    help: Reproduce the five papers' tables, resumably, and write them to docs/reference/papers.md
    script: ["python -m benchmarks papers --data ${vars.data} --pipeline ${vars.pipeline}"]
    no_skip: true

  - name: benchmark
    help: Measure accuracy, speed and memory beside the peers, and update the manual's tables
    script: ["python -m benchmarks figures --data ${vars.data} --pipeline ${vars.pipeline}"]
    no_skip: true
