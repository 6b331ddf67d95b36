"""The rules for whether a sentence ends at a gap. Those for abbreviations have their own module."""

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.alphabet import (
    ALPHANUMERICS,
    CAPITALS,
    DIGITS,
    LETTERS,
    SMALLS,
    SPACES,
    STOPS,
    is_at,
    skip,
)
from nltk_dms.tokenize.reference import abbreviations, runs
from nltk_dms.tokenize.reference.runs import Gap, WordLists, first_word, is_capitalised, is_starter

_QUOTES = "\"'`" + alphabet.OPENING_QUOTE + alphabet.CLOSING_QUOTE
_LONGEST_SPEAKER = 4  # In runs, as in "Old Mr. Oak quietly".
_LONGEST_NOTE = 5  # In runs. A longer sentence in small letters is chat, and its "?" a question.
_SHORTEST_RARE_WORD = 4  # A shorter word that is not common is taken for a variable.


def by_rule(gap: Gap, lists: WordLists) -> bool | None:
    """Whether a sentence ends at a gap, or None if that is for the model to say."""
    left = gap.left
    last = len(left) - 1
    if gap.right[0] in ",;" or _only_closes(gap.right) or _is_query_mark(gap, lists):
        return False
    if gap.right[0] == "?" and left[last] not in STOPS:
        return False
    before_capital = is_at(first_word(gap.right), 0, CAPITALS)
    if _only_closes(left) and is_at(gap.earlier, len(gap.earlier) - 1, STOPS):
        return before_capital
    if left[last] == ".":
        word = lists.word_before(left, last)
        if is_at(left, last - 1, LETTERS) or lists.has(word, "user"):
            return abbreviations.after_word(gap, word, lists)
    if gap.suffix:
        return _after_suffix(gap, lists)
    if left[last] == "." and is_at(left, last - 1, DIGITS):
        return _after_number(gap, lists)
    if left == "?" and before_capital:
        return True
    if gap.length > 1 and _ends_in_emoji(left) and is_starter(gap.right, lists):
        return True
    if gap.right[0] in SMALLS and not _may_end_before_small_letter(left):
        return False
    return None


def _only_closes(run: str) -> bool:
    return not run.strip(")]}" + alphabet.CLOSING_QUOTE)


def _after_suffix(gap: Gap, lists: WordLists) -> bool:
    if gap.suffix[0] in DIGITS and is_at(gap.left, len(gap.left) - 2, DIGITS):
        return is_starter(gap.right, lists)  # "in 1990.4 The" may also hold a decimal number.
    return gap.right[0] not in SMALLS or gap.suffix[-1] not in _QUOTES


def _after_number(gap: Gap, lists: WordLists) -> bool | None:
    if is_at(first_word(gap.right), 0, CAPITALS) or runs.precedes_query_mark(gap, lists):
        return True
    is_reference = gap.right[0] in SMALLS and _is_list_mark(gap.left)  # "in 2. above"
    return False if is_reference and not is_at(gap.opening, 0, SMALLS) else None


def _ends_in_emoji(run: str) -> bool:
    return run in (":)", ";)", ":(", ":-)", ";-)", ":-(") or run[-1] == alphabet.EMOJI


def _may_end_before_small_letter(run: str) -> bool:
    """Whether a run ends in a stop or an emoticon, and not in a quote or an ellipsis."""
    if run.endswith(".."):
        return False
    return run[-1] in ".?!" or (run[-1] in "()" and is_at(run, len(run) - 2, ":;-"))


def _is_query_mark(gap: Gap, lists: WordLists) -> bool:
    """Whether the left run casts doubt on a word, as in "Imp: ? CVA", and ends no question."""
    marks = gap.left.removesuffix(")")
    if not marks.endswith("?") or gap.suffix:
        return False
    before_marks = marks.rstrip("?")
    if (before_marks or gap.earlier).endswith(":"):
        return True
    if before_marks:
        return before_marks.endswith("(") and not is_starter(gap.right, lists)
    if not gap.earlier or gap.earlier[-1] in ",;-" + alphabet.DASH:
        return not is_starter(gap.right, lists)
    word = first_word(gap.right)
    is_function_word = lists.has(word, "starters") and not is_at(word, 1, CAPITALS)  # Not "MS".
    if is_function_word or lists.has(gap.opening, "interrogatives"):
        return False
    return is_at(gap.opening, 0, CAPITALS) or gap.length <= _LONGEST_NOTE


# List marks.


def _is_list_mark(run: str) -> bool:
    return bool(runs.LIST_MARK.match(run + " "))


def item_number(run: str) -> int:
    """The place in its list of a mark such as "2." or "(b)", or 0."""
    if not _is_list_mark(run):
        return 0
    label = run.strip("().")
    if label.isdigit():
        return int(label)
    return ord(label.lower()) - ord("a") + 1 if len(label) == 1 else 0


def is_item_mark(gap: Gap, lists: WordLists) -> bool:
    """Whether the left run numbers an item or a section of this sentence, as "2." and "IV." do."""
    left = gap.left
    if gap.suffix:
        return False
    follows_bullet = gap.length == 2 and runs.ending(gap.earlier) == gap.earlier
    if gap.length == 1 or follows_bullet:
        is_lettered = len(left) == 2 and left[0] in CAPITALS and left[1] == "."
        is_roman = len(left) > 1 and left.lstrip("IVX") == "."
        return is_lettered or is_roman or _is_list_mark(left.removeprefix(alphabet.BULLET))
    number = item_number(left)
    if number == 1:
        is_enclosed = left.endswith(")") and not is_starter(gap.right, lists)
        return is_enclosed or gap.earlier.endswith(":")
    is_joined = gap.earlier[-1] in ",;" or lists.has(gap.earlier, "conjunctions")
    return number == gap.last_item + 1 and is_joined


def is_next_item(gap: Gap, lists: WordLists) -> bool:
    """Whether the left run starts a sentence, as "2." does in "1. Boil the rice 2. Serve"."""
    if gap.last_item == 0 or gap.suffix or item_number(gap.left) != gap.last_item + 1:
        return False
    may_be_name = gap.left[-1] == "." and not is_at(gap.earlier, 0, SMALLS)  # "Table 2."
    follows_word = is_at(gap.earlier, len(gap.earlier) - 1, LETTERS) and not may_be_name
    is_reference = lists.has(gap.earlier, "unfinished", "lettered")
    return follows_word and not is_reference and gap.right[0] in CAPITALS


# Speech tags.


def has_speech_tag(rest: str, end: int, gap: Gap, lists: WordLists) -> bool:
    """Whether the gap that starts at `end` is that of '"Is it far?" I asked'."""
    left = gap.left
    if gap.suffix:
        return False
    if left[-1] in "?!":  # Without quotes, only the likes of "Why? she asked" count.
        return lists.has(gap.right, "pronouns") and _is_speech_tag(rest, end, 1, lists)
    is_open = is_at(left, len(left) - 2, "?!-" + alphabet.DASH + alphabet.ELLIPSIS)
    if left[-1] not in _QUOTES or not (is_open or left[:-1].endswith("..")):
        return False
    return _is_speech_tag(rest, end, _LONGEST_SPEAKER, lists) and not _is_introduced(rest, end - 1)


def _is_speech_tag(rest: str, position: int, longest_speaker: int, lists: WordLists) -> bool:
    """Whether a speaker and a verb of speech follow, and no words of what was said."""
    previous = ""
    for number in range(longest_speaker + 1):
        start = skip(rest, position, " \n")
        position = runs.run_end(rest, start)
        run = rest[start:position]
        word = run[: skip(run, 0, LETTERS)]
        if number > 0 and is_at(word, 0, SMALLS) and lists.has(word, "speech"):
            start = skip(rest, position, " \n")
            has_object = lists.has(rest[start : skip(rest, start, LETTERS)], "reported")
            return run != word or (longest_speaker > 1 and not has_object)
        is_possessed = previous.endswith("'s") and run == word
        if not is_possessed and not _may_be_in_speaker(run, word, number == 0, lists):
            return False
        previous = run
    return False


def _may_be_in_speaker(run: str, word: str, is_first: bool, lists: WordLists) -> bool:
    if run == word + ".":
        return len(word) == 1 or lists.has(word, "titles")
    if not word or run[-1] not in LETTERS:
        return False
    if word[0] not in SMALLS:  # A pronoun with a capital starts a sentence.
        return word == "I" or lists.has(word, "titles") or not lists.has(word, "starters")
    if is_first:
        return lists.has(word, "pronouns")
    return word.endswith("ly") or word in ("and", "had", "would")


def _is_introduced(rest: str, closing: int) -> bool:
    """Whether the quotation that closes here opened after words, as in 'He asked, "Why?"'."""
    for position in reversed(range(1, closing)):
        if rest[position] in _QUOTES and rest[position - 1] not in ALPHANUMERICS:
            return rest[position - 1] in SPACES
    return False


# Missing spaces.


def is_name_in_code(gap: Gap, lists: WordLists) -> bool:
    """Whether a stop with no space after it is like that of "os.Path", and not of "free.Dogs"."""
    left = runs.last_word(gap.left)
    right = first_word(gap.right)
    if len(right) == 1 and (right not in "AI" or len(left) == 1 or gap.right[-1] in ".,-"):
        return True  # "Ph.D" and "B.A"
    if runs.ending(gap.left) != "." or gap.suffix or gap.right[0] not in LETTERS:
        return False
    if is_starter(gap.right, lists):
        return lists.has(left, "modules") and not lists.has(left, "common")
    if lists.has(left, "modules") or lists.has(right, "members"):
        return True
    if lists.has(gap.earlier, "code") or lists.has(first_word(gap.later), "code"):
        return True
    return not _looks_like_prose(gap, left, right, lists)


def _looks_like_prose(gap: Gap, left: str, right: str, lists: WordLists) -> bool:
    """Whether the forms of the words around a stop are those of two sentences."""
    is_common = lists.has(left, "common")
    before_small = is_at(gap.later, 0, SMALLS)
    if skip(right, 1, SMALLS) < len(right):  # "OrderedDict" or "NASA"
        is_acronym = skip(right, 0, CAPITALS) == len(right)
        return is_acronym and is_common and before_small and gap.length > 1
    if gap.length == 1:
        return is_common and is_capitalised(left)
    if is_at(left, 0, DIGITS):
        return True
    if is_at(left, 0, SMALLS):
        return is_common or _SHORTEST_RARE_WORD <= len(left) == skip(left, 0, SMALLS)
    if len(left) == 1 or (is_common and not is_at(gap.earlier, 0, CAPITALS)):
        return False  # "D.Phil" and "Use Color.Red"
    if is_capitalised(left) and lists.has(right, "common"):
        return True
    return before_small and not lists.has(gap.later, "starters", "unfinished")  # Perhaps a verb.
