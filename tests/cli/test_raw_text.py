"""How raw text is cut into sentences and words."""

import textwrap
from itertools import chain, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms.tokenize.tokenizing import sentences
from nltk_dms.tokenize.unwrapping import unwrap

PROSE = (
    "Mr. Oak was seen by Dr. Birch at St. Anne's on Jan. 5 and was sent on to the U.S. Army "
    'hospital in Leeds. He took 5 mg p.o. b.i.d. as told, e.g. on Sundays. "Why not?" she asked. '
    "Pain eased (see Fig. 2) after Nurse J. Ash gave him Tylenol and some water."
)


def split(text):
    passages = chain.from_iterable(unwrap([text.split("\n")]))
    return ["|".join(words) for passage in passages for _, words in sentences(passage)]


@pytest.mark.parametrize(
    "expected",
    [
        ["Dr. Oak came.", "He left."],
        ["Give 5 mg. twice.", "Give 5mg.", "Pain eased."],
        ["Take it p.o. BID with food."],
        ["Take it b.i.d.", "Return soon."],
        ["She said no.", "Room no. 5 is free."],
        ["He takes vitamin D.", "She saw J. Ash."],
        ["They left the U.S.", "The U.S. Army stayed."],
        ["It grew in E. coli cells."],
        ['"Why?" she asked.', '"No."', "Fine!"],
        ["1. Rest for a week."],
        ["pain eased.", "fever rose."],
        ["Weight: 70 kg.", "PLAN: rest."],
        ["We waited...", "He never came…", "“It rained… and rained... London flooded.”"],
    ],
)
def test_sentences_end_where_a_reader_would_end_them(expected):
    assert [text for text, _ in sentences(" ".join(expected))] == expected


@pytest.mark.parametrize(
    "text, words",
    [
        ('He said "don\'t".', 'He|said|"|do|n\'t|"|.'),
        ("“It didn’t.”", "“|It|did|n’t|.|”"),
        ("Saw [**Known lastname 12**] today.", "Saw|[**Known lastname 12**]|today|."),
        ("See https://example.org/a?b=1&c=2.", "See|https://example.org/a?b=1&c=2|."),
        ("Ask a.b@example.org, AT&T", "Ask|a.b@example.org|,|AT&T"),
        ("Paid €4… fine👩‍🔧👍—really", "Paid|€|4|…|fine|👩‍🔧👍|—|really"),
        ("2) Take it q.d.", "2)|Take|it|q.d."),
    ],
)
def test_words_are_spelled_as_written(text, words):
    assert split(text) == [words]


@pytest.mark.parametrize("width", range(50, 101, 3))
def test_hard_wrapping_changes_nothing(width):
    assert len(split(PROSE)) == 4
    assert split(textwrap.fill(PROSE, width)) == split(PROSE)


def test_headings_and_items_stand_alone():
    lines = ["SUMMARY", "Complaint: chest pain", "Plan:", "1. rest", "2. fluids", "- no salt"]
    lines += ["-----", "lungs clear", "abdomen soft", "She is well."]
    assert [words.replace("|", "") for words in split("\n".join(lines))] == [
        line.replace(" ", "") for line in lines
    ]


def test_a_short_line_of_prose_runs_on_but_not_past_a_blank_line():
    assert split("The otter\nswims.") == ["The|otter|swims|."]
    assert split("The otter\n\nswims.") == ["The|otter", "swims|."]


def test_endless_text_without_a_full_stop_still_comes_out():
    assert next(filter(None, unwrap(repeat(["on and on and"]))))


PIECES = [
    *"ab A1.?!\"'’“”`()[]*-:,&@/\n\n\t\xa0\x1c\u2028İ…€😀",
    "... The",
    "''",
    "n't",
    "Dr.",
    "[**a b**]",
    "www.",
]


@given(st.lists(st.sampled_from(PIECES) | st.characters(), max_size=60).map("".join))
def test_no_character_is_lost_or_changed(text):
    passages = chain.from_iterable(unwrap([text.split("\n")]))
    words = [word for passage in passages for _, found in sentences(passage) for word in found]
    assert all(word and word == word.strip() for word in words)
    assert "".join(words).replace(" ", "") == "".join(text.split())


@given(st.integers(1, 8))
def test_how_the_lines_arrive_changes_nothing(size):
    lines = textwrap.wrap(PROSE, 50) + ["", "Plan:", "- rest"]
    blocks = [lines[i : i + size] for i in range(0, len(lines), size)]
    assert list(chain(*unwrap(blocks))) == list(chain(*unwrap([lines])))
