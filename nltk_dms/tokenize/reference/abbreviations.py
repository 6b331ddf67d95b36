"""The rules for a full stop after a word, which may be an abbreviation."""

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.alphabet import CAPITALS, DIGITS, LETTERS, SMALLS, is_at, skip
from nltk_dms.tokenize.reference import runs
from nltk_dms.tokenize.reference.runs import Gap, WordLists, first_word, is_capitalised, is_starter

_LONGEST_ABBREVIATION = 6  # Of those that no list holds.
_LONGEST_SURNAME = 6  # Of those that are also common words, such as "Wood" and "Public".
_LONGEST_OPENING_PHRASE = 3  # In runs, as in "At 5 a.m." and "In the U.S.".


def after_word(gap: Gap, word: str, lists: WordLists) -> bool | None:
    """Whether a sentence ends after a word and its full stop. None leaves it to the model."""
    right = gap.right
    if gap.suffix:
        return _after_suffix(gap, word, lists)
    if lists.has(word, "numbering") and _is_number(right, after=word):
        return False
    if lists.has(word, "leading") or _precedes_serial_number(gap, word, lists):
        return False
    if lists.has(word, "titles") and is_capitalised(word) and not _is_street(gap, lists):
        return False
    if lists.has(word, "user"):
        return is_starter(right, lists) and len(first_word(right)) > 1
    if not _is_ordinary(gap, word, lists):
        return _after_abbreviation(gap, word, lists)
    if is_at(first_word(right), 0, CAPITALS) or runs.precedes_query_mark(gap, lists):
        return True
    return False if _is_unlisted_abbreviation(gap, word, lists) else None


def _after_suffix(gap: Gap, word: str, lists: WordLists) -> bool:
    """A citation mark ends the sentence, unless it is the number of "No.10 Downing Street"."""
    is_number = gap.suffix[-1] in DIGITS + alphabet.SYMBOL
    is_short = lists.is_abbreviation(word) and not lists.has(word, "trailing")
    if is_number and (is_short or lists.has(word, "numbering")):
        return gap.suffix[0] != " " and is_starter(gap.right, lists)
    return True


def _after_abbreviation(gap: Gap, word: str, lists: WordLists) -> bool:
    following = first_word(gap.right)
    if _starts_sentence(gap, lists) or _is_label(gap.right):
        return True
    if lists.has(word, "titles"):
        return False
    if _is_acronym(gap, word):
        return is_at(following, 0, CAPITALS)
    if lists.has(word, "inner") or lists.is_citation(word) or not lists.is_abbreviation(word):
        return False
    if lists.has(word, "trailing"):
        return len(following) > 1 and is_capitalised(following)  # Not in "3 yr. M".
    if len(word) == 1 and not _may_be_initial(gap, word, lists):
        return is_at(following, 0, CAPITALS)
    return _starts_with_common_word(gap, word, lists)


def _is_ordinary(gap: Gap, word: str, lists: WordLists) -> bool:
    """Whether a word is no abbreviation here. In a citation, its neighbours tell."""
    is_ambiguous = is_capitalised(word) and lists.has(word, "ambiguous")
    if lists.is_abbreviation(word) and not is_ambiguous:
        return False
    if not is_capitalised(word):
        return True
    follows_citation = _is_cited(gap.earlier, lists)
    leads_on = _is_cited(gap.right, lists) or gap.right[0] in DIGITS + "&" + alphabet.SYMBOL
    names_code = lists.has(gap.right, "ambiguous") and not is_at(gap.later, 0, SMALLS)
    if is_ambiguous:
        is_in_title = names_code or _is_cited(gap.later, lists)  # "Front. Plant Sci."
        return not (follows_citation or leads_on or is_in_title or gap.right[0] in SMALLS)
    if gap.earlier.isdigit() and _is_cited(gap.right, lists) and _is_cited(gap.later, lists):
        return False  # After the number of a volume.
    return not (follows_citation and (leads_on or names_code or _may_be_cited(gap, lists)))


def _may_be_cited(gap: Gap, lists: WordLists) -> bool:
    """Whether the right run is a rare word with a stop, and a citation goes on after it."""
    word = first_word(gap.right)
    is_rare = is_capitalised(word) and not lists.has(word, "common", "starters")
    goes_on = is_at(gap.later, 0, DIGITS) or _is_cited(gap.later, lists)
    return is_rare and gap.right.endswith(".") and goes_on


def _is_cited(run: str, lists: WordLists) -> bool:
    """Whether a run is an initial, or an abbreviation such as citations hold, with its stop."""
    word = runs.last_word(run)
    if not runs.ending(run).startswith(".") or not is_at(word, 0, CAPITALS):
        return False
    return len(word) == 1 or lists.is_citation(word) or lists.has(word, "inner", "numbering")


def _is_unlisted_abbreviation(gap: Gap, word: str, lists: WordLists) -> bool:
    """Whether a small letter follows a short, rare word, though the writer uses capitals."""
    is_rare = len(word) <= _LONGEST_ABBREVIATION and not lists.has(word, "common")
    is_word = word[-1] in SMALLS and gap.left[0] not in DIGITS
    goes_on = gap.right[0] in SMALLS and not lists.has(first_word(gap.right), "starters")
    return is_rare and is_word and goes_on and is_at(gap.opening, 0, CAPITALS)


def _starts_sentence(gap: Gap, lists: WordLists) -> bool:
    """Whether a starter follows, other than in "At 5 a.m. Mr. Oak left"."""
    if not is_starter(gap.right, lists):
        return False
    word = first_word(gap.right)
    is_phrase = gap.length <= _LONGEST_OPENING_PHRASE and lists.has(gap.opening, "unfinished")
    return not (is_phrase and (word == "I" or lists.has(word, "titles")))


def _is_number(run: str, after: str) -> bool:
    """Whether a run starts like "2", "S2", "B", "(b)" or "IV". After "no", it needs a digit."""
    if is_at(run, 0, DIGITS) or is_at(run, 1, DIGITS):
        return True
    word = first_word(run)
    if len(word) == 1 and run[0] in CAPITALS and runs.lower(after) != "no":
        return is_at(run, 1, ",.;:()-") or (len(run) == 1 and run != "I" and is_capitalised(after))
    is_roman = len(word) > 1 and not word.strip("IVX")
    is_lettered = run.startswith("(") and run[2:3] == ")"
    return after != "no" and (is_roman or is_lettered or run[0] == alphabet.SYMBOL)


def _precedes_serial_number(gap: Gap, word: str, lists: WordLists) -> bool:
    """Whether the word names a kind of number, as in "Cat. No. 7" and "Pub. L. No. 104"."""
    is_short = lists.is_abbreviation(word) or lists.has(word, "numbering")
    has_digit = is_at(gap.later, 0, DIGITS) or is_at(gap.later, 1, DIGITS)
    return is_short and has_digit and runs.lower(gap.right) in ("no.", "nos.")


def _is_street(gap: Gap, lists: WordLists) -> bool:
    """Whether a title's spelling ends a name, as in "Elm Dr. The"."""
    follows_name = gap.length > 2 and is_capitalised(gap.earlier)
    return follows_name and gap.earlier[-1] in SMALLS and is_starter(gap.right, lists)


def _is_label(run: str) -> bool:
    """Whether a run is a heading in the line, such as "PLAN:"."""
    return is_at(run, 0, CAPITALS) and is_at(run, 1, LETTERS) and run.endswith(":")


def _is_acronym(gap: Gap, word: str) -> bool:
    """Whether a word is all capitals among small letters, as in "sent to the ED."."""
    is_in_capitals = len(word) > 1 and skip(word, 0, CAPITALS) == len(word)
    return is_in_capitals and is_at(gap.earlier, 0, SMALLS)


def _may_be_initial(gap: Gap, letter: str, lists: WordLists) -> bool:
    """Whether a letter may stand for a name, unlike those of "vitamin D." and "98.6 F."."""
    if letter not in CAPITALS or is_at(gap.left, len(gap.left) - 3, DIGITS + alphabet.SYMBOL):
        return False
    if letter in "CFKLM" and is_at(gap.earlier, len(gap.earlier) - 1, DIGITS):
        is_reporter = letter == "F" and lists.is_citation(first_word(gap.right))
        return is_reporter or _is_cited(gap.right, lists)  # "77 F. App'x" and "98 L. Ed."
    if letter == "I" and is_at(gap.earlier, 0, SMALLS):
        return False
    return not lists.has(gap.earlier, "lettered")


def _starts_with_common_word(gap: Gap, abbreviation: str, lists: WordLists) -> bool:
    """Whether the right run has its capital only because it starts a sentence."""
    word = first_word(gap.right)
    if not is_capitalised(word) or not lists.has(word, "common") or gap.length == 1:
        return False
    is_joined = gap.later in ("and", "&", "of", "for", "on") and is_at(gap.latest, 0, CAPITALS)
    if is_at(gap.later, 0, CAPITALS) or is_joined or lists.is_citation(word):
        return False  # "U.S. Patent Office" and "U.S. Food and Drug"
    if abbreviation[-1] not in CAPITALS:
        return True
    if len(abbreviation) == 1:
        may_be_name = is_at(gap.earlier, 0, CAPITALS) or gap.right != word
        return not may_be_name or len(word) > _LONGEST_SURNAME
    needs_noun = gap.length <= _LONGEST_OPENING_PHRASE or gap.earlier in ("a", "an")
    return not needs_noun and not lists.has(word, "institutions")
