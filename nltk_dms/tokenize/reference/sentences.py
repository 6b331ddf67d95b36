"""Cutting a passage into sentences. Rules judge the clear gaps, and a model judges the rest."""

from collections.abc import Callable, Iterator, Sequence

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.knowledge import Votes
from nltk_dms.tokenize.reference import gaps, kinds
from nltk_dms.tokenize.reference.clues import read_clues
from nltk_dms.tokenize.reference.gaps import Gap
from nltk_dms.tokenize.reference.kinds import ALPHANUMERICS, CAPITALS, DIGITS, SMALLS, is_at
from nltk_dms.tokenize.results import Span


def sentence_spans(passage: str, model: Sequence[Votes]) -> Iterator[Span]:
    """The span of each sentence of a passage whose layout has been marked."""

    def ends(gap: Gap, _position: int) -> bool:
        verdict = by_rule(gap)
        return by_model(gap, model) if verdict is None else verdict

    return walk(passage, ends)


def walk(passage: str, ends: Callable[[Gap, int], bool]) -> Iterator[Span]:
    """The sentences that `ends` chooses. It is asked about each gap, and told where that starts."""
    matches = list(gaps.RUN.finditer(passage))
    runs = [match[0] for match in matches] + [""]
    first = 0
    opening = ""
    is_bracketed = False
    for number, left in enumerate(matches):
        if number == first:
            opening = gaps.first_word(left[0])[:1]
        is_bracketed = _is_bracketed(left[0], was_bracketed=is_bracketed)
        is_last = number + 1 == len(matches)
        if not is_last and alphabet.BREAK not in passage[left.end() : matches[number + 1].start()]:
            gap = Gap(
                earlier=runs[number - 1] if number > first else "",
                left=runs[number],
                right=runs[number + 1],
                later=runs[number + 2],
                opening=opening,
                length=number - first + 1,
                is_bracketed=is_bracketed,
            )
            if not ends(gap, left.end()):
                continue
        yield matches[first].start(), left.end()
        first = number + 1
        is_bracketed = False


def by_model(gap: Gap, model: Sequence[Votes]) -> bool:
    """Whether the model's votes end the sentence at a gap."""
    clues = read_clues(gap)
    total = 0
    for votes in model:
        values = " ".join(getattr(clues, name) for name in votes.clues)
        total += votes.weights.get(values, 0)
    return total > 0


def by_rule(gap: Gap) -> bool | None:
    """Whether a sentence ends at a gap, or None if that is for the model to say."""
    left = gap.left
    last = len(left) - 1
    if left[last] in ALPHANUMERICS or left[last] in ",;:" or gap.right[0] in ",;":
        return False
    if _only_closes(gap.right) or _is_item_mark(gap):
        return False
    before_capital = is_at(gaps.first_word(gap.right), 0, CAPITALS)
    if _only_closes(left) and is_at(gap.earlier, len(gap.earlier) - 1, kinds.STOPS):
        return before_capital
    if left[last] == "." and is_at(left, last - 1, kinds.LETTERS):
        return _after_word(gap, kinds.word_before(left, last), before_capital)
    if left[last] == "." and is_at(left, last - 1, DIGITS) and before_capital:
        return True
    if gap.right[0] in SMALLS and not _may_end_before_small_letter(left):
        return False
    return None


def _is_bracketed(run: str, was_bracketed: bool) -> bool:
    for stand_in in reversed(run):
        if stand_in in "([)]":
            return stand_in in "(["
    return was_bracketed


def _only_closes(run: str) -> bool:
    return not run.strip(")]}" + alphabet.CLOSING_QUOTE)


def _is_item_mark(gap: Gap) -> bool:
    """Whether the left run numbers an item or a section, as "2." and "IV." do."""
    if gap.length > 1:
        return gap.left == "1." and gap.earlier.endswith(":")
    is_roman = len(gap.left) > 1 and gap.left.lstrip("IVX") == "."
    return is_roman or bool(kinds.LIST_MARK.match(gap.left + " "))


def _may_end_before_small_letter(run: str) -> bool:
    """Whether a run ends in a stop or an emoticon, and not in a quote or an ellipsis."""
    if run.endswith(".."):
        return False
    return run[-1] in ".?!" or (run[-1] in "()" and is_at(run, len(run) - 2, ":;-"))


def _after_word(gap: Gap, word: str, before_capital: bool) -> bool | None:
    """The verdict after a word and its full stop."""
    right = gap.right
    if kinds.is_listed(word, "numbering") and _is_number(right, after=word):
        return False
    if kinds.is_listed(word, "leading"):
        return False
    if kinds.is_listed(word, "titles") and gaps.is_capitalised(word) and not _is_street(gap):
        return False
    if not kinds.is_abbreviation(word):
        return True if before_capital else None
    if gaps.is_starter(right) or _is_label(right):
        return True
    if kinds.is_listed(word, "titles"):
        return False
    if _is_acronym(gap, word):
        return before_capital
    if kinds.is_listed(word, "inner"):
        return False
    if kinds.is_listed(word, "trailing"):
        following = gaps.first_word(right)
        return len(following) > 1 and gaps.is_capitalised(following)  # Not in "3 yr. M".
    if len(word) == 1 and not _may_be_initial(gap, word):
        return before_capital
    return _starts_with_common_word(gap)


def _is_number(run: str, after: str) -> bool:
    """Whether a run starts like "2", "S2", "(b)" or "IV". After "no", it needs a digit."""
    if is_at(run, 0, DIGITS) or is_at(run, 1, DIGITS):
        return True
    word = gaps.first_word(run)
    is_roman = len(word) > 1 and not word.strip("IVX")
    is_lettered = run.startswith("(") and run[2:3] == ")"
    return after != "no" and (is_roman or is_lettered or run[0] == alphabet.SYMBOL)


def _is_street(gap: Gap) -> bool:
    """Whether a title's spelling ends a name, as in "Elm Dr. The"."""
    follows_name = gap.length > 2 and gaps.is_capitalised(gap.earlier)
    return follows_name and gap.earlier[-1] in SMALLS and gaps.is_starter(gap.right)


def _is_label(run: str) -> bool:
    """Whether a run is a heading in the line, such as "PLAN:"."""
    return is_at(run, 0, CAPITALS) and is_at(run, 1, kinds.LETTERS) and run.endswith(":")


def _is_acronym(gap: Gap, word: str) -> bool:
    """Whether a word is all capitals among small letters, as in "sent to the ED."."""
    is_in_capitals = len(word) > 1 and kinds.skip(word, 0, CAPITALS) == len(word)
    return is_in_capitals and is_at(gap.earlier, 0, SMALLS)


def _may_be_initial(gap: Gap, letter: str) -> bool:
    """Whether a letter may stand for a name, unlike those of "vitamin D." and "98.6 F."."""
    if letter not in CAPITALS or is_at(gap.left, len(gap.left) - 3, DIGITS + alphabet.SYMBOL):
        return False
    if letter in "CFKLM" and is_at(gap.earlier, len(gap.earlier) - 1, DIGITS):
        return False
    if letter == "I" and is_at(gap.earlier, 0, SMALLS):
        return False
    return not kinds.is_listed(gap.earlier, "lettered")


def _starts_with_common_word(gap: Gap) -> bool:
    """Whether the right run has its capital only because it starts a sentence."""
    word = gaps.first_word(gap.right)
    if not gaps.is_capitalised(word) or not kinds.is_listed(word, "common"):
        return False
    # Not in "U.S. Patent Office", or after the initial that opens "A. Introduction".
    return gap.length > 1 and not is_at(gap.later, 0, CAPITALS)
