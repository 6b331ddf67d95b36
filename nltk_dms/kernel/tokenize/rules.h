/* The rules for whether a sentence ends at a gap. Those for abbreviations have their own header.
 * The twin of reference/rules.py. */

#ifndef NLTK_DMS_TOKENIZE_RULES_H
#define NLTK_DMS_TOKENIZE_RULES_H

#include "abbreviations.h"

enum { LONGEST_SPEAKER = 4, LONGEST_NOTE = 5, SHORTEST_RARE_WORD = 4 };

static inline bool is_quote(uint8_t char_class) {
    return is_kind(char_class, QUOTES) || char_class == '\'';
}

static bool only_closes(Slice run) {
    for (ptrdiff_t i = 0; i < run.size; i++) {
        if (!is_among(run.items[i], ")]}") && run.items[i] != CLOSING_QUOTE) {
            return false;
        }
    }
    return true;
}

/* Whether a run ends in a stop or an emoticon, and not in a quote or an ellipsis. */
static bool may_end_before_small_letter(Slice run) {
    if (matches(run, run.size - 2, "..")) {
        return false;
    }
    bool is_emoticon = is_among(last_of(run), "()") && is_among(at(run, run.size - 2), ":;-");
    return is_among(last_of(run), ".?!") || is_emoticon;
}

static bool ends_in_emoji(Slice run) {
    bool is_emoticon = equals(run, ":)") || equals(run, ";)") || equals(run, ":(") ||
                       equals(run, ":-)") || equals(run, ";-)") || equals(run, ":-(");
    return is_emoticon || last_of(run) == EMOJI;
}

/* Whether the left run casts doubt on a word, as in "Imp: ? CVA", and ends no question. */
static bool is_query_mark(const Tokenizer *tokenizer, const Gap *gap) {
    Slice marks = slice(gap->left, 0, gap->left.size - (last_of(gap->left) == ')'));
    if (last_of(marks) != '?' || gap->suffix.size > 0) {
        return false;
    }
    Slice before_marks = slice(marks, 0, skip_repeats_back(marks, marks.size, '?'));
    uint8_t before = last_of(before_marks.size > 0 ? before_marks : gap->earlier);
    if (before == ':') {
        return true;
    }
    if (before_marks.size > 0) {
        return before == '(' && !is_starter(tokenizer, gap->right);
    }
    if (gap->earlier.size == 0 || is_among(before, ",;-") || before == DASH) {
        return !is_starter(tokenizer, gap->right);
    }
    Slice word = first_word(gap->right);
    bool is_in_capitals = is_at(word, 1, CAPITALS); /* "MS" */
    if ((is_listed(tokenizer, word, STARTERS) && !is_in_capitals) ||
        is_listed(tokenizer, gap->opening, INTERROGATIVES)) {
        return false;
    }
    return is_at(gap->opening, 0, CAPITALS) ||
           sentence_length(gap, LONGEST_NOTE + 1) <= LONGEST_NOTE;
}

static bool ends_after_suffix(const Tokenizer *tokenizer, const Gap *gap) {
    if (is_at(gap->suffix, 0, DIGITS) && is_at(gap->left, gap->left.size - 2, DIGITS)) {
        /* "in 1990.4 The" may also hold a decimal number. */
        return is_starter(tokenizer, gap->right);
    }
    return !is_at(gap->right, 0, SMALLS) || !is_quote(last_of(gap->suffix));
}

static Verdict after_number(const Tokenizer *tokenizer, const Gap *gap) {
    if (is_at(first_word(gap->right), 0, CAPITALS) || precedes_query_mark(tokenizer, gap)) {
        return ENDS;
    }
    bool is_reference = is_at(gap->right, 0, SMALLS) && is_list_mark(gap->left); /* "in 2. above" */
    return is_reference && !is_at(gap->opening, 0, SMALLS) ? GOES_ON : ASK_MODEL;
}

static Verdict by_rule(const Tokenizer *tokenizer, const Gap *gap) {
    Slice left = gap->left;
    ptrdiff_t last = left.size - 1;
    if (is_among(at(gap->right, 0), ",;") || only_closes(gap->right) ||
        is_query_mark(tokenizer, gap)) {
        return GOES_ON;
    }
    if (at(gap->right, 0) == '?' && !is_at(left, last, STOPS)) {
        return GOES_ON;
    }
    bool before_capital = is_at(gap->right, skip(gap->right, 0, OPENERS), CAPITALS);
    if (only_closes(left) && is_kind(last_of(gap->earlier), STOPS)) {
        return ends_if(before_capital);
    }
    if (at(left, last) == '.') {
        Slice word = word_before(tokenizer, left, last);
        unsigned lists = lists_of(tokenizer, word);
        if (is_at(left, last - 1, LETTERS) || (lists & USER)) {
            return after_word(tokenizer, gap, word, lists);
        }
    }
    if (gap->suffix.size > 0) {
        return ends_if(ends_after_suffix(tokenizer, gap));
    }
    if (at(left, last) == '.' && is_at(left, last - 1, DIGITS)) {
        return after_number(tokenizer, gap);
    }
    if (equals(left, "?") && before_capital) {
        return ENDS;
    }
    if (gap->earlier.size > 0 && ends_in_emoji(left) && is_starter(tokenizer, gap->right)) {
        return ENDS;
    }
    if (is_at(gap->right, 0, SMALLS) && !may_end_before_small_letter(left)) {
        return GOES_ON;
    }
    return ASK_MODEL;
}

/* List marks. */

/* The place in its list of a mark such as "2." or "(b)", or 0. */
static int item_number(Slice run) {
    if (!is_list_mark(run)) {
        return 0;
    }
    Slice label = label_of(run);
    if (skip(label, 0, DIGITS) < label.size) {
        return label.size == 1 ? lower(at(label, 0)) - 'a' + 1 : 0;
    }
    int number = 0;
    for (ptrdiff_t i = 0; i < label.size; i++) {
        number = 10 * number + at(label, i) - '0';
    }
    return number;
}

/* Whether the left run numbers an item or a section of this sentence, as "2." and "IV." do. */
static bool is_item_mark(const Tokenizer *tokenizer, const Gap *gap) {
    Slice left = gap->left;
    if (gap->suffix.size > 0) {
        return false;
    }
    /* It is the first run, or follows only a bullet. */
    if (ending_of(gap->earlier).size == gap->earlier.size && sentence_length(gap, 3) <= 2) {
        bool is_lettered = left.size == 2 && is_at(left, 0, CAPITALS);
        bool is_roman = left.size > 1 && roman_numerals(left) == left.size - 1;
        return ((is_lettered || is_roman) && last_of(left) == '.') ||
               is_list_mark(slice(left, at(left, 0) == BULLET ? 1 : 0, left.size));
    }
    int number = item_number(left);
    if (number == 1) {
        bool is_enclosed = last_of(left) == ')' && !is_starter(tokenizer, gap->right);
        return is_enclosed || last_of(gap->earlier) == ':';
    }
    return number == gap->last_item + 1 && (is_among(last_of(gap->earlier), ",;") ||
                                            is_listed(tokenizer, gap->earlier, CONJUNCTIONS));
}

/* Whether the left run starts a sentence, as "2." does in "1. Boil the rice 2. Serve". */
static bool is_next_item(const Tokenizer *tokenizer, const Gap *gap) {
    if (gap->last_item == 0 || gap->suffix.size > 0 ||
        item_number(gap->left) != gap->last_item + 1) {
        return false;
    }
    bool may_be_name =
        last_of(gap->left) == '.' && !is_at(gap->earlier, 0, SMALLS); /* "Table 2." */
    bool follows_word = is_kind(last_of(gap->earlier), LETTERS) && !may_be_name;
    bool is_reference = is_listed(tokenizer, gap->earlier, UNFINISHED | LETTERED);
    return follows_word && !is_reference && is_at(gap->right, 0, CAPITALS);
}

/* Speech tags. */

/* Whether the quotation that closes here opened after words, as in 'He asked, "Why?"'. */
static bool is_introduced(Slice rest, ptrdiff_t closing) {
    for (ptrdiff_t position = closing - 1; position > 0; position--) {
        if (is_quote(at(rest, position)) && !is_at(rest, position - 1, ALPHANUMERICS)) {
            return is_at(rest, position - 1, SPACES);
        }
    }
    return false;
}

static bool may_be_in_speaker(Slice run, Slice word, unsigned lists, bool is_first) {
    if (run.size == word.size + 1 && last_of(run) == '.') {
        return word.size == 1 || (lists & TITLES);
    }
    if (word.size == 0 || !is_kind(last_of(run), LETTERS)) {
        return false;
    }
    if (!is_at(word, 0, SMALLS)) { /* A pronoun with a capital starts a sentence. */
        return equals(word, "I") || (lists & TITLES) || !(lists & STARTERS);
    }
    if (is_first) {
        return (lists & PRONOUNS) != 0;
    }
    bool is_adverb = at(word, word.size - 2) == 'l' && last_of(word) == 'y';
    return is_adverb || equals(word, "and") || equals(word, "had") || equals(word, "would");
}

/* Whether a speaker and a verb of speech follow, and no words of what was said. */
static bool is_speech_tag(const Tokenizer *tokenizer, Slice rest, ptrdiff_t position,
                          int longest_speaker) {
    bool follows_possessive = false;
    for (int number = 0; number <= longest_speaker; number++) {
        ptrdiff_t start = skip(rest, position, SOFT_SPACES);
        position = run_end(rest, start);
        Slice run = slice(rest, start, position);
        Slice word = slice(run, 0, skip(run, 0, LETTERS));
        unsigned lists = lists_of(tokenizer, word);
        if (number > 0 && is_at(word, 0, SMALLS) && (lists & SPEECH)) {
            start = skip(rest, position, SOFT_SPACES);
            bool has_object =
                is_listed(tokenizer, slice(rest, start, skip(rest, start, LETTERS)), REPORTED);
            return run.size != word.size || (longest_speaker > 1 && !has_object);
        }
        bool is_possessed = follows_possessive && run.size == word.size;
        if (!is_possessed && !may_be_in_speaker(run, word, lists, number == 0)) {
            return false;
        }
        follows_possessive = at(run, run.size - 2) == '\'' && last_of(run) == 's';
    }
    return false;
}

/* Whether the gap that starts at `end` is that of '"Is it far?" I asked'. */
static bool has_speech_tag(const Tokenizer *tokenizer, Slice rest, ptrdiff_t end, const Gap *gap) {
    Slice left = gap->left;
    if (gap->suffix.size > 0) {
        return false;
    }
    if (is_among(last_of(left), "?!")) {
        /* Without quotes, only the likes of "Why? she asked" count. */
        return is_listed(tokenizer, gap->right, PRONOUNS) && is_speech_tag(tokenizer, rest, end, 1);
    }
    if (!is_quote(last_of(left))) {
        return false;
    }
    uint8_t mark = at(left, left.size - 2);
    bool is_open = is_among(mark, "?!-") || mark == DASH || mark == ELLIPSIS ||
                   matches(left, left.size - 3, "..");
    return is_open && is_speech_tag(tokenizer, rest, end, LONGEST_SPEAKER) &&
           !is_introduced(rest, end - 1);
}

/* Missing spaces. */

/* Whether the forms of the words around a stop are those of two sentences. */
static bool looks_like_prose(const Tokenizer *tokenizer, const Gap *gap, Slice left, Slice right) {
    bool is_common = is_listed(tokenizer, left, COMMON);
    bool before_small = is_at(gap->later, 0, SMALLS);
    if (skip(right, 1, SMALLS) < right.size) { /* "OrderedDict" or "NASA" */
        bool is_in_capitals = skip(right, 0, CAPITALS) == right.size;
        return is_in_capitals && is_common && before_small && gap->earlier.size > 0;
    }
    if (gap->earlier.size == 0) {
        return is_common && is_capitalised(left);
    }
    if (is_at(left, 0, DIGITS)) {
        return true;
    }
    if (is_at(left, 0, SMALLS)) {
        return is_common || (left.size >= SHORTEST_RARE_WORD && skip(left, 0, SMALLS) == left.size);
    }
    if (left.size == 1 || (is_common && !is_at(gap->earlier, 0, CAPITALS))) {
        return false; /* "D.Phil" and "Use Color.Red" */
    }
    if (is_capitalised(left) && is_listed(tokenizer, right, COMMON)) {
        return true;
    }
    /* Perhaps a verb. */
    return before_small && !is_listed(tokenizer, gap->later, STARTERS | UNFINISHED);
}

/* Whether a stop with no space after it is like that of "os.Path", and not of "free.Dogs". */
static bool is_name_in_code(const Tokenizer *tokenizer, const Gap *gap) {
    Slice left = last_word(gap->left);
    Slice right = first_word(gap->right);
    bool is_word = is_among(at(right, 0), "AI") && !is_among(last_of(gap->right), ".,-");
    if (right.size == 1 && (!is_word || left.size == 1)) {
        return true; /* "Ph.D" and "B.A" */
    }
    if (!equals(ending_of(gap->left), ".") || gap->suffix.size > 0 ||
        !is_at(gap->right, 0, LETTERS)) {
        return false;
    }
    unsigned lists = lists_of(tokenizer, left);
    if (is_starter(tokenizer, gap->right)) {
        return (lists & MODULES) && !(lists & COMMON);
    }
    if ((lists & MODULES) || is_listed(tokenizer, right, MEMBERS)) {
        return true;
    }
    if (is_listed(tokenizer, gap->earlier, CODE) ||
        is_listed(tokenizer, first_word(gap->later), CODE)) {
        return true;
    }
    return !looks_like_prose(tokenizer, gap, left, right);
}

#endif
