"""Words as they were written, with their norms and offsets."""

from itertools import chain
from random import Random

import pytest
from hypothesis import given

from nltk_dms import tag_text
from nltk_dms.tokenize import chunks, locate, scan, scan_lines
from nltk_dms.tokenize.reference import layout
from tests.tokenize import awkward


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I can't, she cannot.", "I|ca|n't|,|she|can|not|."),
        ("We’d’ve seen the dogs’ toys", "We|’d|’ve|seen|the|dogs|’|toys"),
        ("\"Go,\" he said, 'now'.", "\"|Go|,|\"|he|said|,|'|now|'|."),
        ("Get 'em in the '90s", "Get|'em|in|the|'90s"),
        ("The U.S.'s and U.K.’s trade", "The|U.S.|'s|and|U.K.|’s|trade"),
        ("See para. 2 and take it b.i.d.", "See|para.|2|and|take|it|b.i.d."),
        ("He has hepatitis C.", "He|has|hepatitis|C|."),
        ("Pay €1,000.50 (5%) at 12:30", "Pay|€|1,000.50|(|5|%|)|at|12:30"),
        ("See (https://a.org/b?c=1&d=2).", "See|(|https://a.org/b?c=1&d=2|)|."),
        ("Mail a.b+c@example.org, AT&T", "Mail|a.b+c@example.org|,|AT&T"),
        ("Fun😀 ok 👩\u200d🔬! ❤\ufe0f :-)", "Fun|😀|ok|👩\u200d🔬|!|❤\ufe0f|:-)"),
        ("Wait…no—yes--maybe", "Wait|…|no|—|yes|--|maybe"),
        ("Saw [**First Name 1**]'s **NAME[A, B].", "Saw|[**First Name 1**]|'s|**NAME[A, B]|."),
        ("-aspirin daily\n-no rash\n•rest", "-|aspirin|daily|-|no|rash|•|rest"),
        ("\x1b[1;32mMara\x1b[0m ran", "\x1b[1;32m|Mara|\x1b[0m|ran"),
        ("·walk, **bold**", "·|walk|,|**|bold|**"),
        ("Run rm -rf at -5 degrees", "Run|rm|-rf|at|-5|degrees"),
        ("2) Rest\n(b) Drink", "2)|Rest|(b)|Drink"),
        ("Both pre-\nand post-war", "Both|pre-|and|post-war"),
        ("a\ud800b \0 𝒳y z", "a\ud800b|\0|𝒳y|z"),
        ("\ufeffNo \u200b gap\u200e.", "No|gap|."),
    ],
)
def test_words(twin, text, words):
    assert list(chain(*twin.scan(text, 0).words)) == words.split("|")


@pytest.mark.parametrize(
    ("text", "norms"),
    [
        *((f"She didn{mark}t", "She did n't") for mark in "’´ʼ′`‘＇"),
        *((f"The ot{mark}ter", "The otter") for mark in "\u200b\u200c\u200d\u2060\ufeff\xad"),
        *(
            (f"We con{cut}firmed it", "We confirmed it")
            for cut in ["-\n", "-\r\n  ", "\xad\n", "‐ \n"]
        ),
        (
            "A well-\nknown anti-\nAmerican COVID-\n19 case",
            "A well-known anti-American COVID-19 case",
        ),
        ("She _did_ _not sleep_, _didn't_ she", "She did not sleep , did n't she"),
        ("_Well,_ he _left._", "Well , he left ."),
        ("Call snake_case or ___", "Call snake_case or ___"),
        ("The oﬃce ｓｔａｆｆ left the café．", "The office staff left the café ."),
        ("\"Go,\" he said, 'now'", "`` Go , '' he said , ` now '"),
    ],
)
def test_the_tagger_sees_plain_norms(twin, text, norms):
    assert twin.scan(text, 0).norms == [norms.split()]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("He _was_ tired and _could_ _not_ eat.", "He was tired and could not eat."),
        ("The nurse re-\nported that he wasn´t ﬁt.", "The nurse reported that he wasn't fit."),
        ("Meds:\n-insulin nightly\n-no fever", "Meds:\n- insulin nightly\n- no fever"),
    ],
)
def test_odd_text_gets_the_tags_of_plain_text(text, plain):
    def tags(text):
        return [[token.tag for token in sentence] for sentence in tag_text(text)]

    assert tags(text) == tags(plain)


@given(awkward.texts())
def test_each_token_is_a_slice_of_the_text(text):
    for token in chain(*tag_text(text)):
        assert text[token.start : token.end] == token.word


@given(awkward.texts())
def test_nothing_that_shows_is_lost(twin, text):
    awkward.check_offsets(twin, text)


def test_each_line_may_be_a_sentence():
    found = scan_lines("Stop. Go\r\n\n on", offset=100)
    assert found.words == [["Stop", ".", "Go"], [], ["on"]]
    assert found.spans() == [[(100, 104), (104, 105), (106, 108)], [], [(112, 114)]]


def test_a_stream_gives_the_same_tokens_however_it_falls_into_pieces():
    random = Random(0)
    for _ in range(300):
        text = awkward.random_text(random, longest=80)
        size = random.randint(1, 20)
        found = list(chunks(text[start : start + size] for start in range(0, len(text), size)))
        assert "".join(found) == text
        assert [words for chunk in found for words in scan(chunk).words] == scan(text).words


@pytest.mark.parametrize("piece", ["and so on ", "and so on\n", "It rained. "])
def test_a_stream_without_paragraphs_is_held_in_bounded_chunks(kernel, piece):
    sizes = [len(chunk) for chunk in chunks([piece * 1000] * 100)]
    assert max(sizes) < 1.5 * layout.TOO_LONG < sum(sizes)


@pytest.mark.parametrize(
    "unit",
    [
        ".",
        '"',
        "'",
        "a",
        "\n",
        " ",
        ". ",
        "a.",
        "(",
        "*",
        "[**",
        "www.",
        "a@",
        "a-\n",
        "\u200b",
        "é",
    ],
)
def test_a_megabyte_of_anything_is_cut(kernel, unit):
    """Were the time quadratic, this would not finish. ``raw_text linear`` measures it."""
    text = unit * (1_000_000 // len(unit))
    assert "".join("".join(kernel.sentences(text)).split()) == "".join(text.split())
    assert bool(kernel.text_words(text)) == bool(text.strip())
    assert len(kernel.scan(text, 0).offsets) <= 16 * len(text)


def test_locating_a_word_that_is_not_there_is_an_error():
    with pytest.raises(ValueError, match="word 1 is not in the text after character 2"):
        locate("ab c", [["ab", "a"]])
