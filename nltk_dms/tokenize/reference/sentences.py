"""Cutting a block into sentences. Rules judge the clear gaps, and a model judges the rest."""

import re
from collections.abc import Callable, Iterator, Sequence

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.alphabet import ALPHANUMERICS, SPACES, STOPS, is_at, skip, skip_back
from nltk_dms.tokenize.reference import features, rules, runs, stops
from nltk_dms.tokenize.reference.runs import Gap, WordLists
from nltk_dms.tokenize.resources import WeightedTemplate
from nltk_dms.tokenize.results import Span

# Whether a sentence ends at a gap that the rules leave open, and that starts at this position.
Judge = Callable[[Gap, int], bool]

_MARK = re.compile(f"[^{ALPHANUMERICS} \n]")


def sentence_spans(
    block: str, lists: WordLists, model: Sequence[WeightedTemplate]
) -> Iterator[Span]:
    """The span of each sentence of a block whose layout has been marked."""

    def by_model(gap: Gap, _position: int) -> bool:
        return features.by_model(gap, lists, model)

    start = skip(block, 0, SPACES)
    while start < len(block):
        size = sentence_size(block[start:], lists, by_model)
        yield start, start + size
        start = skip(block, start + size, SPACES)


def sentence_size(rest: str, lists: WordLists, judge: Judge) -> int:
    """The size of the sentence with which the rest of a block starts."""
    is_bracketed = False
    last_item = 0
    end = 0
    while (mark := _MARK.search(rest, end)) and mark[0] != alphabet.BREAK:
        if mark[0] == rest[0] == alphabet.BULLET and is_at(rest, mark.start() - 1, SPACES):
            break  # The next item of a list.
        left_end = mark.end()
        end = left_end
        if mark[0] in STOPS:
            left_end = stops.stop_end(rest, mark.start())
            end = stops.suffix_end(rest, mark.start(), left_end, lists)
        is_bracketed = _is_bracketed(rest[mark.start() : left_end], was_bracketed=is_bracketed)
        right = _right_of_gap(rest, mark.start(), end)
        if not right:
            continue

        gap = _gap_at(rest, left_end, end, right, is_bracketed, last_item)
        if rules.is_item_mark(gap, lists):
            last_item = rules.item_number(gap.left)
            continue
        if rules.is_next_item(gap, lists):
            return skip_back(rest, left_end - len(gap.left), SPACES)
        if is_at(rest, end, SPACES):
            goes_on = rules.has_speech_tag(rest, end, gap, lists)
        else:
            goes_on = rules.is_name_in_code(gap, lists)
        verdict = False if goes_on else rules.by_rule(gap, lists)
        if verdict is None:
            verdict = judge(gap, end)
        if verdict:
            return end
    return skip_back(rest, mark.start() if mark else len(rest), SPACES)


def _is_bracketed(marks: str, was_bracketed: bool) -> bool:
    for mark in reversed(marks):
        if mark in "([)]":
            return mark in "(["
    return was_bracketed


def _right_of_gap(rest: str, mark: int, end: int) -> str:
    """What would start the next sentence after the marks that end here. Nothing, if none can."""
    if is_at(rest, end, SPACES) and rest[mark] not in ",;:":
        start = skip(rest, end, " \n")
        return rest[start : runs.run_end(rest, start)]
    return stops.word_after_missing_space(rest, mark, end) if rest[mark] in STOPS else ""


def _gap_at(
    rest: str, left_end: int, end: int, right: str, is_bracketed: bool, last_item: int
) -> Gap:
    left_start = runs.run_start(rest, left_end)
    earlier_end = skip_back(rest, left_start, SPACES)
    right_end = skip(rest, end, SPACES) + len(right)
    later_start = skip(rest, right_end, SPACES)
    later_end = runs.run_end(rest, later_start) if later_start > right_end else later_start
    latest = skip(rest, later_end, SPACES)
    return Gap(
        earlier=rest[runs.run_start(rest, earlier_end) : earlier_end],
        left=rest[left_start:left_end],
        suffix=rest[left_end:end],
        right=right,
        later=rest[later_start:later_end],
        latest=rest[latest : latest + 1],
        opening=runs.first_word(rest),
        length=_count_runs(rest, left_end),
        is_bracketed=is_bracketed,
        last_item=last_item,
    )


def _count_runs(rest: str, end: int) -> int:
    count = 0
    while end > 0 and count < runs.LONGEST_COUNTED:
        end = skip_back(rest, runs.run_start(rest, end), SPACES)
        count += 1
    return count
