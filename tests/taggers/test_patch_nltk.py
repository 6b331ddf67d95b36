import importlib.util
import inspect
import os
import pickle
import subprocess
import sys

import nltk
import pytest
from nltk import pos_tag as imported_before
from nltk.corpus import PlaintextCorpusReader
from nltk.stem import WordNetLemmatizer
from nltk.tag import PerceptronTagger, map_tag
from nltk.tokenize.punkt import PunktLanguageVars, PunktSentenceTokenizer, PunktTokenizer

import nltk_dms
from nltk_dms import patch_nltk

TEXT = "Dr. Oak can't come. He is ill."
SENTENCES = ["Dr. Oak can't come.", "He is ill."]
TAGGED = [("They", "PRP"), ("swim", "VBP")]
FUNCTIONS = [nltk.pos_tag, nltk.word_tokenize, nltk.data.find, PerceptronTagger.tag]
PUNKT_PICKLE = "tokenizers/punkt/english.pickle"
TAGGER_PICKLE = "taggers/averaged_perceptron_tagger/averaged_perceptron_tagger.pickle"


@pytest.fixture(autouse=True)
def data_folder(monkeypatch, tmp_path):
    """NLTK finds none of its data, so whatever reaches its own code raises LookupError."""
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    monkeypatch.setattr(nltk.tag, "_get_tagger", inspect.unwrap(nltk.tag._get_tagger))
    monkeypatch.setattr(nltk.tokenize, "_get_punkt_tokenizer", PunktTokenizer)
    return tmp_path


@pytest.fixture
def installed(data_folder):
    """A Punkt that knows one abbreviation, and a perceptron that knows one tag, as NLTK's data."""
    files = {
        "tokenizers/punkt_tab/english/": {
            "abbrev_types.txt": "come",
            "collocations.tab": "",
            "ortho_context.tab": "",
            "sent_starters.txt": "",
        },
        "taggers/averaged_perceptron_tagger_eng/averaged_perceptron_tagger_eng.": {
            "classes.json": '["FW"]',
            "tagdict.json": '{"They": "FW"}',
            "weights.json": "{}",
        },
    }
    for prefix, contents in files.items():
        for name, content in contents.items():
            path = data_folder / (prefix + name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(content)
    for path in data_folder.rglob("*"):
        path.chmod(0o700)  # NLTK refuses data that others may write.


def test_all_four_functions_reach_us():
    words = nltk_dms.word_tokenize(TEXT)
    with patch_nltk():
        assert nltk.sent_tokenize(TEXT) == ["Dr. Oak can't come.", "He is ill."]
        assert nltk.word_tokenize(text=TEXT) == words
        assert nltk.tag.pos_tag(words, tagset="universal") == nltk_dms.pos_tag(words, "universal")
        assert nltk.pos_tag_sents([words]) == nltk_dms.pos_tag_sents([words])


def test_a_function_imported_before_reaches_us_wherever_it_is_kept():
    def library(words, tagger=imported_before):
        return tagger(words)

    with patch_nltk():
        assert library(["They", "swim"]) == [("They", "PRP"), ("swim", "VBP")]


@pytest.mark.parametrize(
    "call",
    [
        lambda: nltk.pos_tag(["да"], lang="rus"),
        lambda: nltk.pos_tag_sents([["да"]], None, "rus"),
        lambda: nltk.word_tokenize("Ja.", "german"),
        lambda: nltk.sent_tokenize("Ja.", language="german"),
        lambda: PunktTokenizer("german"),
        lambda: PerceptronTagger(lang="rus"),
        lambda: nltk.data.load("tokenizers/punkt/german.pickle"),
        lambda: nltk.data.find("tokenizers/punkt_tab/german/"),
        lambda: nltk.data.find("taggers/averaged_perceptron_tagger_rus"),
        lambda: nltk.data.find("corpora/stopwords"),
        lambda: map_tag("brown", "universal", "NN"),
    ],
)
def test_other_languages_and_resources_stay_with_nltk(call):
    with patch_nltk(), pytest.raises(LookupError):
        call()


def test_the_block_puts_everything_back_even_after_an_error():
    before = [(function.__code__, inspect.signature(function)) for function in FUNCTIONS]
    with pytest.raises(ZeroDivisionError), patch_nltk():
        raise ZeroDivisionError
    assert [(function.__code__, inspect.signature(function)) for function in FUNCTIONS] == before
    with pytest.raises(LookupError):
        nltk.pos_tag(["They"])


def test_an_inner_block_leaves_the_outer_patch_in_place():
    with patch_nltk():
        with patch_nltk():
            pass
        assert nltk.pos_tag(["They"]) == [("They", "PRP")]


def test_a_function_that_another_library_replaced_is_refused_and_nothing_changes(monkeypatch):
    monkeypatch.setattr(nltk.tokenize, "sent_tokenize", str.splitlines)
    with pytest.raises(RuntimeError, match="sent_tokenize is not the function"):
        patch_nltk()
    with pytest.raises(LookupError):
        nltk.pos_tag(["They"])


@pytest.mark.parametrize("make", [PunktTokenizer, lambda: nltk.data.load(PUNKT_PICKLE)])
def test_the_pretrained_punkt_reaches_us_until_the_block_ends(make):
    with patch_nltk():
        punkt = pickle.loads(pickle.dumps(make()))
        assert punkt.tokenize(TEXT) == SENTENCES
        assert list(punkt.span_tokenize(" Go.  Go. ")) == [(1, 4), (6, 9)]
    with pytest.raises(LookupError, match="punkt_tab"):
        punkt.tokenize(TEXT)
    with pytest.raises(LookupError):
        make()


@pytest.mark.parametrize("make", [PerceptronTagger, lambda: nltk.data.load(TAGGER_PICKLE)])
def test_the_pretrained_perceptron_reaches_us_until_the_block_ends(make):
    with patch_nltk():
        tagger = pickle.loads(pickle.dumps(make()))
        assert tagger.tag_sents([["They", "swim"]]) == [TAGGED]
        word, tag, confidence = tagger.tag(["They", "swim"], return_conf=True)[1]
        assert (word, tag) == TAGGED[1]
        assert 0.5 < confidence < 1
        assert "VBP" in tagger.classes
    with pytest.raises(LookupError, match="averaged_perceptron_tagger_eng"):
        tagger.tag(["They"])
    with pytest.raises(LookupError):
        make()


def test_with_nltks_data_installed_objects_are_ours_in_the_block_and_nltks_after(installed):
    with patch_nltk():
        punkt = PunktTokenizer()
        tagger = PerceptronTagger()
        assert punkt.tokenize(TEXT) == SENTENCES
        assert tagger.tag(["They", "swim"]) == TAGGED
        assert "punkt_tab" in nltk.data.find("tokenizers/punkt_tab")
    assert punkt.tokenize(TEXT) == ["Dr.", "Oak can't come. He is ill."]
    assert tagger.tag(["They", "swim"]) == [("They", "FW"), ("swim", "FW")]


def test_abbreviations_added_to_punkt_are_heeded():
    with patch_nltk():
        punkt = PunktTokenizer()
        assert punkt.tokenize("Ask Wdg. Oak.") == ["Ask Wdg.", "Oak."]
        punkt._params.abbrev_types.add("wdg")
        assert punkt.tokenize("Ask Wdg. Oak.") == ["Ask Wdg. Oak."]


def test_words_added_to_the_perceptrons_dictionary_keep_their_tags():
    with patch_nltk():
        tagger = PerceptronTagger()
        tagger.tagdict["swim"] = "SPORT"
        assert tagger.tag(["They", "swim"]) == [("They", "PRP"), ("swim", "SPORT")]
        assert tagger.tag(["swim"], return_conf=True) == [("swim", "SPORT", 1.0)]
        assert tagger.tag(["They", "swim"], use_tagdict=False) == TAGGED


@pytest.mark.parametrize("load", [False, True])
def test_a_perceptron_that_the_user_trains_stays_nltks(installed, load):
    with patch_nltk():
        tagger = PerceptronTagger(load=load)
        tagger.train([[("We", "ONE"), ("swim", "TWO")]])
        assert tagger.tag(["We", "swim"]) == [("We", "ONE"), ("swim", "TWO")]


def test_a_perceptron_that_the_user_loads_stays_nltks(installed, data_folder):
    if "loc" not in inspect.signature(PerceptronTagger.load_from_json).parameters:
        pytest.skip("this NLTK loads only its own models")
    with patch_nltk():
        tagger = PerceptronTagger()
        tagger.load_from_json("eng", str(data_folder / "taggers/averaged_perceptron_tagger_eng"))
        assert tagger.tag(["swim"]) == [("swim", "FW")]


def test_a_punkt_that_the_user_trains_or_alters_stays_nltks(installed):
    class Semicolons(PunktLanguageVars):
        sent_end_chars = (";",)

    with patch_nltk():
        assert PunktSentenceTokenizer("It rained. We left.").tokenize(TEXT)[0] == "Dr."
        retrained = PunktTokenizer()
        retrained._params = retrained.train("It rained. We left.")
        assert retrained.tokenize(TEXT)[0] == "Dr."
        altered = PunktTokenizer()
        altered._lang_vars = Semicolons()
        assert altered.tokenize("Go ; Stop") == ["Go ;", "Stop"]


@pytest.mark.parametrize(
    "name",
    [
        "tokenizers/punkt",
        "tokenizers/punkt.zip",
        "tokenizers/punkt/PY3/english.pickle",
        "tokenizers/punkt_tab/english/",
        "taggers/averaged_perceptron_tagger.zip",
        "taggers/averaged_perceptron_tagger_eng",
    ],
)
def test_a_library_that_checks_before_it_downloads_finds_the_models(name, data_folder):
    with patch_nltk():
        assert os.path.isdir(nltk.data.find(name))
        assert os.path.isdir(nltk.find(name, paths=[str(data_folder)]))
    with pytest.raises(LookupError):
        nltk.data.find(name)


def test_penn_tags_map_to_universal_ones():
    with patch_nltk():
        found = [map_tag("en-ptb", "universal", tag) for tag in ("VBD", "JJ|RB", ",", "-NONE-")]
        assert found == ["VERB", "ADJ", ".", "X"]
        assert map_tag("wsj", "universal", "NNS") == "NOUN"


def test_a_plain_text_corpus_has_sentences(data_folder):
    (data_folder / "a.txt").write_text("Dr. Oak rang. We left.")
    with patch_nltk():
        sentences = list(PlaintextCorpusReader(str(data_folder), ["a.txt"]).sents())
    assert sentences == [["Dr", ".", "Oak", "rang", "."], ["We", "left", "."]]


def test_lemmas_are_answered_only_on_request():
    lemmatize = WordNetLemmatizer().lemmatize
    with patch_nltk():
        with patch_nltk(lemmas=True):
            wordnet = nltk.corpus.wordnet
            assert [wordnet.NOUN, wordnet.VERB, wordnet.ADJ, wordnet.ADV] == ["n", "v", "a", "r"]
            assert lemmatize("mice") == "mouse"
            assert lemmatize("leaves", pos=wordnet.VERB) == "leave"
            assert lemmatize("happier", "a") == "happy"
            with pytest.raises(KeyError, match="pos must be"):
                lemmatize("leaves", "VBZ")
            with pytest.raises(LookupError, match="wordnet"):
                wordnet.synsets("otter")
        with pytest.raises(LookupError, match="wordnet"):
            lemmatize("mice")
        with pytest.raises(LookupError, match="wordnet"):
            _ = nltk.corpus.wordnet.NOUN


@pytest.mark.parametrize("word, pos", [("famous", "n"), ("was", "n"), ("hundred", "v")])
def test_a_word_of_another_part_of_speech_is_its_own_lemma(word, pos):
    with patch_nltk(lemmas=True):
        assert WordNetLemmatizer().lemmatize(word, pos) == word


def test_textblob_finds_lemmas():
    textblob = pytest.importorskip("textblob")
    with patch_nltk(lemmas=True):
        tagged = textblob.TextBlob("The geese were swimming.").tags
        assert [word.lemmatize(tag) for word, tag in tagged[1:]] == ["goose", "be", "swim"]


def test_signatures_read_the_same_under_the_patch():
    before = list(map(inspect.signature, FUNCTIONS))
    with patch_nltk():
        assert list(map(inspect.signature, FUNCTIONS)) == before


OFFLINE = """
import sys
import nltk
from nltk_dms import patch_nltk

def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        sys.exit("the network was used")

sys.addaudithook(refuse)
nltk.data.path[:] = ["."]
nltk.download = lambda name: None
TEXT = "Dr. Oak studies otters. The otters eat fish, and otters sleep. Rain fell on Monday."
{library}
try:
    run()
except Exception as error:
    print(type(error).__name__)
nltk.download = lambda name: sys.exit(name + " was downloaded")
patch_nltk()
print(run())
"""
TEXTBLOB = """
from textblob import TextBlob

def run():
    return [tag for _, tag in TextBlob(TEXT).sentences[2].tags]
"""
SUMY = """
from sumy.nlp.tokenizers import Tokenizer
from sumy.parsers.plaintext import PlaintextParser
from sumy.summarizers.text_rank import TextRankSummarizer

def run():
    document = PlaintextParser.from_string(TEXT, Tokenizer("english")).document
    return str(TextRankSummarizer()(document, 3)[0])
"""
NEWSPAPER = """
from newspaper import Article

def run():
    article = Article("https://example.org/otters", fetch_images=False)
    article.download(input_html=f"<html><title>Otters</title><article><p>{TEXT}</p></article>")
    article.parse()
    article.nlp()
    return article.summary.splitlines()[0]
"""


@pytest.mark.parametrize(
    "module, library, expected",
    [
        ("textblob", TEXTBLOB, ["MissingCorpusError", "['NN', 'VBD', 'IN', 'NNP']"]),
        ("sumy", SUMY, ["LookupError", "Dr. Oak studies otters."]),
        ("newspaper", NEWSPAPER, ["LookupError", "Dr. Oak studies otters."]),
    ],
    ids=["textblob", "sumy", "newspaper4k"],
)
def test_a_real_library_runs_offline_only_after_the_call(module, library, expected, data_folder):
    if not importlib.util.find_spec(module):
        pytest.skip(f"needs {module}")
    root = os.path.dirname(nltk_dms.__path__[0])
    environment = {**os.environ, "PYTHONPATH": root, "NLTK_DATA": str(data_folder)}
    command = [sys.executable, "-c", OFFLINE.format(library=library)]
    done = subprocess.run(command, cwd=data_folder, env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines()[-2:] == expected, done.stderr
