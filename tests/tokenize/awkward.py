"""Awkward texts, and what must hold of any text. The tests and the fuzzer share them."""

from itertools import chain, pairwise

from hypothesis import strategies

# Whatever NLTK's patterns treat in a way of their own.
TREEBANK_PIECES = [
    *" \n\t\x1c\xa0\0.,:;'\"`()[]<>-*?!«»“”‘’„—&$_1٣²é\u0301aSſİı\ud800😀",
    *("  ", " ", " ", "'", "'", '"', ".", ". ", "''", "--", "...", "word", "t", "re", "can"),
    *("n't", "'s", "'ll", "'RE", "N'T", "'d", "'M", "'tis", "'twas", "gİmme", "Gotta", "lemme"),
    *("cannot", "wanna", "gonna", "d'ye", "more'n"),
]
# The same for our own rules.
_WORDS = """
    The He It I A C M F x the of and or to otter Otter Treatment Patent ran OK PLAN: Plan: IV. Dr.
    MR. ED. Ms. e.g. etc. mg. Inc. al. y.o. U.S. b.i.d. Ph.D. a.b.c.d.e.f.g. para. No.
    Fig. no. II ?_ vitamin St. \x1b[1;32m \x1b[
    1. 2) 2.1. 1.2.3.4.5. (a) (iv) (12) 98.6 1,000 12:30 '90s '05 'em 'n' con- well- AT&T R&D
    http://a.org/b www. HTTPS:// a@b.org @b. [**Name **] [** **NAME[A ] *** :) :-( ;D ?! .. _did_
    Fed. Civ. R. Ann. Code Neuro. cv. Food Open Wood. & § No. A. B) 1.) 2.) (1.) 2. a. b. ii.
    •1. At a.m. ? ?? (?) Imp: ?UTI What said said. asked, that she Bo quietly had far?" far?”
    so..." "Go until near risk.12 1990.4 .3-5,6 .1, [3] [note (4) ^5 ² † 12 <3 :D 😀 ❤️ free.Dogs
    ran.We ran.I ran?No os.Path Iraq.Bo $4.50.You 4%.It ran."We ran.NASA class cfg.Bo otters.Eat
    `a.The co-op. n°.
    ran. ran? ran! ran." ran.) - -no + # • …
"""
PIECES = [
    *TREEBANK_PIECES,
    *"\r\f\x85\u2028\u200b\u200d\xad\ufeff\ufe0f´ʼ‐．Ｔﬁ°€字/=}{",
    *("\r\n", "\n", "\n", "\n\n", "-\n", " \n ", ".\n", ", ", "a line of prose that runs on "),
    *_WORDS.split(),
    *(f"{word} " for word in _WORDS.split() * 2),
]


def texts(pieces=PIECES, longest=40):
    """A strategy for texts of these pieces, with any other characters among them."""
    piece = strategies.sampled_from(pieces)
    mixed = strategies.one_of(piece, piece, piece, strategies.characters())
    return strategies.lists(mixed, max_size=longest).map("".join)


def random_text(random, pieces=PIECES, longest=40):
    """Much quicker to make than one of `texts`, but a failure is not shrunk."""
    return "".join(random.choices(pieces, k=random.randint(0, longest)))


def check_agreement(kernel, reference, text):
    """Both twins give the same for the text."""
    for method in "sentences", "sentence_words", "text_words", "last_safe_place":
        assert getattr(kernel, method)(text) == getattr(reference, method)(text), (method, text)
    for method in "scan", "scan_lines":
        found = getattr(kernel, method)(text, 7)
        assert found == getattr(reference, method)(text, 7), (method, text)


def check_offsets(tokenizer, text):
    """Words are slices of the text, in order, and nothing that shows is lost."""
    for found in tokenizer.scan(text, 0), tokenizer.scan_lines(text, 0):
        spans = list(chain.from_iterable(found.spans()))
        assert [text[start:end] for start, end in spans] == list(chain(*found.words)), text
        assert all(start < end for start, end in spans), text
        for (_, end), (start, _) in pairwise([(0, 0), *spans, (len(text), len(text))]):
            assert end <= start, text
            assert not any(map(str.isprintable, "".join(text[end:start].split()))), text
        assert all(chain(*found.norms)), text
    assert "".join("".join(tokenizer.sentences(text)).split()) == "".join(text.split()), text


def check_safe_place(tokenizer, text, arrived):
    """Cutting the text where its first `arrived` characters allow it changes no token."""
    cut = tokenizer.last_safe_place(text[:arrived])
    whole = tokenizer.scan(text, 0)
    head = tokenizer.scan(text[:cut], 0)
    tail = tokenizer.scan(text[cut:], cut)
    assert head.norms + tail.norms == whole.norms, (text, arrived)
    assert head.offsets + tail.offsets == whole.offsets, (text, arrived)
