import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers import Document, open_corpus
from nltk_dms import BidirectionalTagger, DMSTagger, lemmatize, pos_tag, tag_text
from nltk_dms.model import file

TAGSETS = [None, "ontonotes", "universal", "upos"]
STORED = Path(__file__).parents[1] / "formats" / "v3-lemmas-DMSTagger.dms"

# An invented language. Its nouns keep their capitals, and its verbs end in -en.
_LINES = [
    "Die/D/der Blumen/N/Blume blinkten/V/blinken",
    "Die/D/der Katzen/N/Katze lachten/V/lachen",
    "Der/D/der Tassen/N/Tasse waren/V/sein",
    "Die/D/der Äpfel/N/Apfel tanzten/V/tanzen",
]


def invented_documents():
    rows = [[token.split("/") for token in line.split()] for line in _LINES]
    sentences = [[(word, tag) for word, tag, _ in row] for row in rows]
    lemmas = [[lemma for _, _, lemma in row] for row in rows]
    return [Document(sentences, lemmas=lemmas)] * 10


@pytest.mark.parametrize("tagset", TAGSETS)
def test_every_tag_set_gives_lemmas(tagset):
    tagged = pos_tag("The mice were n't leaving Paris when I saw them".split(), tagset)
    assert " ".join(lemmatize(tagged)) == "the mouse be not leave Paris when I see they"


@pytest.mark.parametrize("tagset", TAGSETS)
def test_every_tag_is_accepted(tagset):
    tags = DMSTagger(tagset).tags
    assert lemmatize([("xq", tag) for tag in tags]) == ["xq"] * len(tags)


@pytest.mark.parametrize(
    "case",
    """saw/VBD/see saw/NN/saw left/VBD/leave left/JJ/left left/VERB/leave better/JJR/good
    fled/VBD/flee beat/VBN/beat stared/VBD/stare starred/VBD/star zorbled/VBD/zorble
    diagnoses/NNS/diagnosis diagnoses/VBZ/diagnose micrometastases/NNS/micrometastasis
    vertebrae/NOUN/vertebra kinases/NNS/kinase diabetes/NNS/diabetes herpes/NOUN/herpes
    Americans/NNPS/American Zorbs/NNP/Zorbs Wow/UH/wow PAIN/NN/pain BMP2/NN/BMP2 MRIs/NNS/MRI
    water/ADJ/water cooler/ADJ/cool İzmir/NNP/İzmir n’t/RB/not ﬁshes/VBZ/fish
    Hon./NNP/Hon. Nov./NNP/November Reynolds/NNP/Reynolds""".split(),
)
def test_the_lemma_follows_the_word_and_its_tag(case):
    word, tag, lemma = case.split("/")
    assert lemmatize([(word, tag)]) == [lemma]


def test_the_tokens_of_raw_text_are_read_as_the_tagger_read_them():
    [tokens] = tag_text("She con-\nfirmed it wasn’t _working_")
    assert lemmatize(iter(tokens)) == ["she", "confirm", "it", "be", "not", "work"]


@settings(max_examples=200)
@given(
    st.text(min_size=1) | st.text("sİΣ_'\ud800\0 \t", min_size=1), st.sampled_from(["NNPS", "VERB"])
)
def test_any_word_has_a_lemma(word, tag):
    [lemma] = lemmatize([(word, tag)])
    assert lemma


@pytest.mark.parametrize(
    ("tokens", "message"),
    [
        ("Secret words", "tag the text first"),
        (["Secret", "ab"], "token 0 is not a .word, tag. pair; tag the words first"),
        ([[("Secret", "JJ"), ("words", "NNS")]], "one sentence at a time"),
        ([("Go", "VB"), ("Secret", "v")], "token 1 has the unknown tag 'v'"),
        ([("Secret", None)], "token 0 is not"),
    ],
)
def test_bad_input_is_named_and_not_quoted(tokens, message):
    with pytest.raises((TypeError, ValueError), match=message) as caught:
        lemmatize(tokens)
    assert "Secret" not in str(caught.value)


def test_a_saved_or_adapted_english_tagger_still_lemmatises(tmp_path):
    DMSTagger().adapt([[("Give", None), ("nocte", "RB")]]).save(tmp_path / "m")
    assert DMSTagger.load(tmp_path / "m").lemmatize([("mice", "NNS")]) == ["mouse"]


def test_tagging_alone_loads_no_lemmatiser():
    program = "import sys, nltk_dms; nltk_dms.tag_text('Go'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "nltk_dms.english.model" in modules
    assert "nltk_dms.english.lemmas" not in modules


def check_invented_lemmas(tagger):
    tokens = [("Die", "D"), ("Äpfel", "N"), ("Lampen", "N"), ("Waren", "V"), ("Kochten", "V")]
    assert tagger.lemmatize(tokens) == ["der", "Apfel", "Lampe", "sein", "kochen"]


@pytest.mark.parametrize("kind", [DMSTagger, BidirectionalTagger])
def test_a_model_learns_the_lemmas_of_its_corpus_and_keeps_them(kind, tmp_path):
    tagger = kind.train(iter(invented_documents()), progress=False)
    tagger.save(tmp_path / "m")
    assert file.read(tmp_path / "m").version == 3
    for copy in tagger, kind.load(tmp_path / "m"), pickle.loads(pickle.dumps(tagger)):
        check_invented_lemmas(copy)


def test_a_file_of_format_3_keeps_its_lemmas():
    check_invented_lemmas(DMSTagger.load(STORED))


def test_a_model_of_penn_tags_lemmatises_its_universal_tags_too(tmp_path):
    (tmp_path / "a.tsv").write_text(
        "word\tlemma\ttag\n" + "mice\tmouse\tNNS\nran\trun\tVBD\n\n" * 9
    )
    with pytest.warns(UserWarning, match="too few documents"):
        DMSTagger.train(open_corpus(tmp_path / "a.tsv"), progress=False).save(tmp_path / "m")
    tagger = DMSTagger.load(tmp_path / "m", "universal")
    assert tagger.lemmatize(tagger.tag(["mice", "ran"])) == ["mouse", "run"]


def test_a_model_without_lemmas_says_so_and_holds_no_readable_word(tmp_path):
    tagger = DMSTagger.train(invented_documents(), lemmas=False, progress=False)
    with pytest.raises(ValueError, match="no lemmas; train"):
        tagger.lemmatize([("Katzen", "N")])
    tagger.save(tmp_path / "m")
    assert b"katze" not in (tmp_path / "m").read_bytes().lower()
