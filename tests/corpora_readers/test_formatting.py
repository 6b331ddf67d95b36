"""What we write reads back, and our CoNLL-U is valid."""

import shutil
import subprocess
import unicodedata

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import Document, open_corpus, write_corpus
from corpora_readers.formats.conllu import conllu_sentence
from corpora_readers.formats.word_tag import word_tag_line

words = st.text("a猫/\\&_| ", min_size=1, max_size=4) | st.just("[**Known lastname 12**]")
AWKWARD = ["cafe\u0301", "\u3000", "a  b", "a\u00a0", "5 000", "_", "#", "a|b", "\u2028x"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("tag", "layout"), [("NN", "word/TAG"), ("名詞", "kytea"), (None, "kytea")]
)
@given(sentence=st.lists(words, min_size=2, max_size=4))
def test_word_tag_reads_back(tag, layout, sentence, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "line"
    tagged = [(word, tag) for word in sentence]
    path.write_text(word_tag_line(tagged), encoding="utf-8")
    assert open_corpus(path, layout=layout).tagged_sents() == [tagged]


def test_japanese_with_a_slash_is_detected_and_reads_back(write):
    tagged = [("1/2", "名詞"), ("/", "補助記号"), ("だ", "助動詞")]
    assert open_corpus(write(word_tag_line(tagged))).tagged_sents() == [tagged]


def test_conllu_has_upos_beside_xpos_and_the_offsets():
    text = conllu_sentence(
        [("Go", "VB"), ("!", ".")],
        sent_id=7,
        text="Go!",
        upos=["VERB", "PUNCT"],
        offsets=[(10, 12), (12, 13)],
    )
    (sentence,) = conllu.parse(text)
    assert sentence.metadata == {"sent_id": "7", "text": "Go!"}
    assert [(token["upos"], token["xpos"], token["misc"]) for token in sentence] == [
        ("VERB", "VB", {"SpaceAfter": "No", "TokenRange": "10:12"}),
        ("PUNCT", ".", {"TokenRange": "12:13"}),
    ]


def test_conllu_reads_back_with_its_accents_composed(write):
    path = write(conllu_sentence([(word, "NN") for word in AWKWARD], sent_id=1))
    assert open_corpus(path).words() == [unicodedata.normalize("NFC", word) for word in AWKWARD]


@pytest.mark.skipif(not shutil.which("udvalidate"), reason="needs the udtools package")
def test_conllu_passes_the_validator_of_universal_dependencies(tmp_path):
    tagged = [(word, "proper noun") for word in AWKWARD]
    path = tmp_path / "written.conllu"
    write_corpus([Document([tagged, []], "re\u0301sume\u0301 1")], path)
    with open(path, "a", encoding="utf-8", newline="") as file:
        file.write(conllu_sentence(tagged, sent_id=2, text=" cafe\u0301\r\n\tau lait "))
    command = ["udvalidate", "--level", "1", "--lang", "ud", str(path)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
