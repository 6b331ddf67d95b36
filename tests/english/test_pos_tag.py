import inspect
import os
import subprocess
import sys

import nltk
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk.tokenize import NLTKWordTokenizer

from nltk_dms import DMSTagger, pos_tag, pos_tag_sents
from nltk_dms.english.model import SHIPPED
from nltk_dms.kernel import core

CLASSIC = set(
    "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH "
    "VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB # $ '' `` ( ) , . :".split()
)
UNIVERSAL = set("VERB NOUN PRON ADJ ADV ADP CONJ DET NUM PRT X .".split())

WORDS = ["The", "dog", "barked", "."]


def tags(text, tagset=None):
    return " ".join(tag for _, tag in pos_tag(text.split(), tagset))


def test_the_signatures_are_nltks():
    for ours, theirs in (pos_tag, nltk.pos_tag), (pos_tag_sents, nltk.pos_tag_sents):
        found, wanted = (inspect.signature(f).parameters.values() for f in (ours, theirs))
        assert [(p.name, p.default) for p in found] == [(p.name, p.default) for p in wanted]


def test_the_three_tag_sets():
    text = "She went to a well - known ( old ) inn"
    assert tags(text) == "PRP VBD TO DT RB : VBN ( JJ ) NN"
    assert tags(text, "ontonotes") == "PRP VBD IN DT RB HYPH VBN -LRB- JJ -RRB- NN"
    assert tags(text, "universal") == "PRON VERB PRT DET ADV . VERB . ADJ . NOUN"


def test_the_tag_sets_hold_nothing_else():
    assert set(DMSTagger().tags) == CLASSIC | {"-LRB-", "-RRB-"}
    assert set(DMSTagger("universal").tags) == UNIVERSAL


def test_escaped_brackets_keep_their_spelling():
    assert tags("We like dogs -LRB- and cats -RRB-") == "PRP VBP NNS -LRB- CC NNS -RRB-"


def test_nltks_tokens_are_understood():
    tokens = NLTKWordTokenizer().tokenize('She said, "It isn\'t a long-term plan."')
    assert tags(" ".join(tokens)) == "PRP VBD , `` PRP VBZ RB DT JJ NN . ''"


def test_curly_quotes_and_apostrophes_are_understood():
    assert tags("“ He does n’t like Ann ’s dog ”") == "`` PRP VBZ RB VB NNP POS NN ''"


@pytest.mark.parametrize("recase", [str, str.upper, str.lower, str.title])
def test_capitals_do_not_mislead(recase):
    assert tags(recase("The children were eating apples in London")) == "DT NNS VBD VBG NNS IN NNP"


@pytest.mark.parametrize(
    "wrap",
    [tuple, iter, np.array, pd.Series, lambda words: pd.array(words, "string")]
    + [nltk.Text, nltk.FreqDist, dict.fromkeys, lambda words: dict.fromkeys(words).keys()],
)
def test_any_sequence_of_strings_works(wrap):
    assert pos_tag(wrap(WORDS)) == pos_tag(WORDS)
    assert pos_tag_sents(wrap(words) for words in [WORDS, []]) == [pos_tag(WORDS), []]


def test_a_set_is_tagged_in_its_own_order():
    words = set(WORDS)
    assert pos_tag(words) == pos_tag(list(words))


def test_an_empty_tagset_is_the_default_as_in_nltk():
    assert pos_tag(["to", "(", "swim"], tagset="") == pos_tag(["to", "(", "swim"])


@given(st.lists(st.text(st.characters(exclude_categories=()), max_size=6), max_size=8))
def test_any_tokens_come_back_unchanged(tokens):
    tagged = pos_tag(tokens)
    assert all(pair[0] is token for pair, token in zip(tagged, tokens, strict=True))
    assert {tag for _, tag in tagged} <= CLASSIC | {"-LRB-", "-RRB-"}


def test_a_sentence_of_100_000_tokens_works():
    assert pos_tag(WORDS * 25_000)[-4:] == pos_tag(WORDS)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pos_tag("The dog"), "a string.*word_tokenize"),
        (lambda: pos_tag(None), "tokens is None"),
        (lambda: pos_tag(7), r"tokens is 7 \(int\)"),
        (lambda: pos_tag(b"The dog"), "of type bytes.*decode it"),
        (lambda: pos_tag(["a", None]), "token 1 is None.*missing values"),
        (lambda: pos_tag(pd.Series(["a", np.nan])), r"token 1 is nan \(float\)"),
        (lambda: pos_tag([b"a"]), "decode"),
        (lambda: pos_tag([WORDS]), "token 0.*pos_tag_sents"),
        (lambda: pos_tag_sents("The dog"), "sentences is a string"),
        (lambda: pos_tag_sents(WORDS), "sentence 0 is a string"),
        (lambda: pos_tag_sents([WORDS, iter(["a", 3])]), "sentence 1, token 1 is 3"),
    ],
)
def test_bad_tokens_are_refused_with_the_place_and_the_remedy(call, message):
    with pytest.raises(TypeError, match=message):
        call()


def test_an_unknown_tag_set_or_language_lists_the_choices(tagger, tmp_path):
    for tagset in "brown", ["universal"]:
        with pytest.raises(ValueError, match="None, 'ontonotes', 'universal'"):
            pos_tag(WORDS, tagset)
    with pytest.raises(NotImplementedError, match="'rus'.*DMSTagger.train"):
        pos_tag_sents([], lang="rus")


def run(script):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )


def test_tagging_imports_no_heavy_library_and_no_tokeniser():
    script = "import sys, nltk_dms; nltk_dms.pos_tag(['Hi']); print(*sys.modules)"
    heavy = {"nltk", "scipy", "sklearn", "nltk_dms.tokenize", *(["numpy"] if core() else [])}
    assert heavy.isdisjoint(run(script).stdout.split())


def test_without_the_kernel_one_warning_names_the_remedy(monkeypatch):
    monkeypatch.delenv("NLTK_DMS_DECODER", raising=False)
    done = run(
        "import sys; sys.modules['nltk_dms.kernel._core'] = None; from nltk_dms import pos_tag;"
        f"pos_tag(['Hi'], 'universal'); print(pos_tag({WORDS}))"
    )
    assert done.stdout.strip() == str(pos_tag(WORDS))
    assert done.stderr.count("Install a C compiler") == 1


def test_the_shipped_model_is_at_most_20_mb():
    assert os.path.getsize(SHIPPED) <= 20_000_000


def test_a_corpus_in_place_of_the_tag_set_points_to_train():
    with pytest.raises(ValueError, match=r"DMSTagger.train\(corpus\)"):
        DMSTagger([[("Pain", "N"), ("eased", "V")]])
