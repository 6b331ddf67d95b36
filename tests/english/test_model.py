"""What users expect of the shipped model, on invented sentences. A new model must keep it."""

import unicodedata

import pytest

from nltk_dms import DMSTagger, pos_tag, tag_text, word_tokenize


def tags(words, tagset=None):
    return [tag for _, tag in pos_tag(words, tagset)]


@pytest.mark.parametrize(
    "sentence, word, tag",
    [
        ("wipe table", "wipe", "VB"),
        ("Season with pepper .", "Season", "VB"),
        ("When does the shop close ?", "close", "VB"),
        ("Nurses demand higher pay", "demand", "VBP"),
        ("we dont need it", "need", "VB"),
        ("They don't work", "work", "VB"),
        ("We don ’ t care .", "care", "VB"),
        ("Geese flew .", "Geese", "NNS"),
        ("Plan - rest and fluids .", "Plan", "NN"),
        ("I read the paper every morning .", "read", "VBP"),
        ("They burn refuse behind the shed .", "refuse", "NN"),
    ],
)
def test_it_tags_text_as_people_type_it(sentence, word, tag):
    assert (word, tag) in pos_tag(sentence.split())


@pytest.mark.parametrize("variant", ["ﬁnd", "ｆｉｎｄ"])
def test_a_ligature_or_wide_letters_get_the_tags_of_the_plain_spelling(variant):
    assert pos_tag(["They", variant, "shells"])[1] == (variant, "VBP")


def test_a_decomposed_accent_changes_no_probability(shipped):
    words = ["A", "naïve", "café", "owner"]
    decomposed = [unicodedata.normalize("NFD", word) for word in words]
    expected = [shares for _, shares in shipped.tag_probs(words)]
    assert [shares for _, shares in shipped.tag_probs(decomposed)] == expected


@pytest.mark.parametrize(
    "sentence, model",
    [
        ("Abdomen soft , nontender , no rebound or guarding .", "domain"),
        ("Mutant embryos expressed the protein in the retina .", "domain"),
        ("We took the early train to the seaside .", "general"),
    ],
)
def test_notes_and_articles_go_to_the_domain_model(shipped, sentence, model):
    assert shipped.select(sentence.split()).model == model


def test_upos_tags_depend_on_the_context():
    text = "They have said that we have that."
    expected = ["PRON", "AUX", "VERB", "SCONJ", "PRON", "VERB", "PRON", "PUNCT"]
    words = word_tokenize(text)
    assert tags(words, "upos") == expected
    assert [token.tag for token in tag_text(text, "upos")[0]] == expected
    likeliest = [max(shares, key=shares.get) for _, shares in DMSTagger("upos").tag_probs(words)]
    assert likeliest == expected


def test_a_passage_gets_the_tags_of_its_sentences():
    first = ["The", "tide", "was", "out", "."]
    second = ["Walk", "to", "the", "rocks", "."]
    assert tags(first + second) == tags(first) + tags(second)
