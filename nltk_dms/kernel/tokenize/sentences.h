/* Cutting a passage into sentences. Rules judge the clear gaps, and a model judges the rest.
 * The twin of reference/sentences.py. */

#ifndef NLTK_DMS_TOKENIZE_SENTENCES_H
#define NLTK_DMS_TOKENIZE_SENTENCES_H

#include "clues.h"

typedef enum { GOES_ON, ENDS, ASK_MODEL } Verdict;

static inline Verdict ends_if(bool condition) {
    return condition ? ENDS : GOES_ON;
}

static bool only_closes(Slice run) {
    for (ptrdiff_t i = 0; i < run.size; i++) {
        if (!is_among(run.stand_ins[i], ")]}") && run.stand_ins[i] != CLOSING_QUOTE) {
            return false;
        }
    }
    return true;
}

/* How many Roman numerals a run starts with. */
static ptrdiff_t roman_numerals(Slice run) {
    ptrdiff_t count = 0;
    while (is_among(at(run, count), "IVX")) {
        count++;
    }
    return count;
}

/* Whether the left run numbers an item or a section, as "2." and "IV." do. */
static bool is_item_mark(const Gap *gap) {
    Slice left = gap->left;
    if (gap->earlier.size > 0) {
        return left.size == 2 && matches(left, 0, "1.") && last_of(gap->earlier) == ':';
    }
    ptrdiff_t numerals = roman_numerals(left);
    bool is_roman = numerals > 0 && numerals == left.size - 1 && last_of(left) == '.';
    return is_roman || is_list_mark(left);
}

/* Whether a run ends in a stop or an emoticon, and not in a quote or an ellipsis. */
static bool may_end_before_small_letter(Slice run) {
    if (matches(run, run.size - 2, "..")) {
        return false;
    }
    bool is_emoticon = is_among(last_of(run), "()") && is_among(at(run, run.size - 2), ":;-");
    return is_among(last_of(run), ".?!") || is_emoticon;
}

/* Whether a run starts like "2", "S2", "(b)" or "IV". After "no", it needs a digit. */
static bool is_number(Slice run, Slice after) {
    if (is_at(run, 0, DIGITS) || is_at(run, 1, DIGITS)) {
        return true;
    }
    Slice word = first_word(run);
    bool is_roman = word.size > 1 && roman_numerals(word) == word.size;
    bool is_lettered = at(run, 0) == '(' && at(run, 2) == ')';
    bool is_after_no = after.size == 2 && memcmp(after.stand_ins, "no", 2) == 0;
    return !is_after_no && (is_roman || is_lettered || at(run, 0) == SYMBOL);
}

/* Whether a title's spelling ends a name, as in "Elm Dr. The". */
static bool is_street(const Tokenizer *tokenizer, const Gap *gap) {
    bool follows_name = sentence_length(gap, 3) > 2 && is_capitalised(gap->earlier);
    return follows_name && is_kind(last_of(gap->earlier), SMALLS) &&
           is_starter(tokenizer, gap->right);
}

/* Whether a run is a heading in the line, such as "PLAN:". */
static bool is_label(Slice run) {
    return is_at(run, 0, CAPITALS) && is_at(run, 1, LETTERS) && last_of(run) == ':';
}

/* Whether a word is all capitals among small letters, as in "sent to the ED.". */
static bool is_acronym(const Gap *gap, Slice word) {
    bool is_in_capitals = word.size > 1 && skip(word, 0, CAPITALS) == word.size;
    return is_in_capitals && is_at(gap->earlier, 0, SMALLS);
}

/* Whether a letter may stand for a name, unlike those of "vitamin D." and "98.6 F.". */
static bool may_be_initial(const Tokenizer *tokenizer, const Gap *gap, uint8_t letter) {
    uint8_t before = at(gap->left, gap->left.size - 3);
    if (!is_kind(letter, CAPITALS) || is_kind(before, DIGITS) || before == SYMBOL) {
        return false;
    }
    if (is_among(letter, "CFKLM") && is_kind(last_of(gap->earlier), DIGITS)) {
        return false;
    }
    if (letter == 'I' && is_at(gap->earlier, 0, SMALLS)) {
        return false;
    }
    return !is_listed(tokenizer, gap->earlier, LETTERED);
}

/* Whether the right run has its capital only because it starts a sentence. */
static bool starts_with_common_word(const Tokenizer *tokenizer, const Gap *gap) {
    Slice word = first_word(gap->right);
    if (!is_capitalised(word) || !is_listed(tokenizer, word, COMMON)) {
        return false;
    }
    /* Not in "U.S. Patent Office", or after the initial that opens "A. Introduction". */
    return gap->earlier.size > 0 && !is_at(gap->later, 0, CAPITALS);
}

/* The verdict after a word and its full stop. */
static Verdict after_word(const Tokenizer *tokenizer, const Gap *gap, Slice word,
                          bool before_capital) {
    unsigned lists = lists_of(tokenizer, word);
    if (((lists & NUMBERING) && is_number(gap->right, word)) || (lists & LEADING)) {
        return GOES_ON;
    }
    if ((lists & TITLES) && is_capitalised(word) && !is_street(tokenizer, gap)) {
        return GOES_ON;
    }
    if (!is_abbreviation(word, lists)) {
        return before_capital ? ENDS : ASK_MODEL;
    }
    if (is_starter(tokenizer, gap->right) || is_label(gap->right)) {
        return ENDS;
    }
    if (lists & TITLES) {
        return GOES_ON;
    }
    if (is_acronym(gap, word)) {
        return ends_if(before_capital);
    }
    if (lists & INNER) {
        return GOES_ON;
    }
    if (lists & TRAILING) {
        Slice following = first_word(gap->right);
        return ends_if(following.size > 1 && is_capitalised(following)); /* Not in "3 yr. M". */
    }
    if (word.size == 1 && !may_be_initial(tokenizer, gap, at(word, 0))) {
        return ends_if(before_capital);
    }
    return ends_if(starts_with_common_word(tokenizer, gap));
}

/* The verdict at a gap after a mark other than a comma, a semicolon or a colon. */
static Verdict by_rule(const Tokenizer *tokenizer, const Gap *gap) {
    Slice left = gap->left;
    ptrdiff_t last = left.size - 1;
    if (is_among(at(gap->right, 0), ",;") || only_closes(gap->right) || is_item_mark(gap)) {
        return GOES_ON;
    }
    bool before_capital = is_at(first_word(gap->right), 0, CAPITALS);
    if (only_closes(left) && is_kind(last_of(gap->earlier), STOPS)) {
        return ends_if(before_capital);
    }
    if (at(left, last) == '.' && is_at(left, last - 1, LETTERS)) {
        return after_word(tokenizer, gap, word_before(left, last), before_capital);
    }
    if (at(left, last) == '.' && is_at(left, last - 1, DIGITS) && before_capital) {
        return ENDS;
    }
    if (is_at(gap->right, 0, SMALLS) && !may_end_before_small_letter(left)) {
        return GOES_ON;
    }
    return ASK_MODEL;
}

/* Whether the model's votes end the sentence at a gap. */
static bool by_model(const Tokenizer *tokenizer, const Gap *gap) {
    uint64_t clues[CLUE_COUNT];
    read_clues(tokenizer, gap, clues);
    int64_t total = 0;
    for (size_t i = 0; i < tokenizer->model.size; i++) {
        const Votes *votes = &tokenizer->model.items[i];
        uint64_t key = EMPTY_HASH;
        for (size_t j = 0; j < votes->clue_count; j++) {
            key = hash_onto(key, clues[votes->clues[j]]);
        }
        total += map_get(&votes->weights, key);
    }
    return total > 0;
}

/* The first run that starts at or after a position. It is empty at the passage's end. */
static Span run_after(Slice passage, ptrdiff_t position) {
    ptrdiff_t start = skip(passage, position, SPACES);
    return (Span){start, run_end(passage, start)};
}

/* Whether the sentence with which `rest` starts ends with the run that ends at `end`.
 * `gap` holds what is known of the sentence so far, and is given the runs here. */
static bool ends_at(const Tokenizer *tokenizer, Slice rest, ptrdiff_t end, Gap *gap) {
    Span left = run_before(rest, end);
    Span earlier = run_before(rest, left.start);
    Span right = run_after(rest, end);
    Span later = run_after(rest, right.end);
    if (right.start == right.end) {
        return true;
    }
    gap->sentence = slice(rest, 0, end);
    gap->earlier = slice(rest, earlier.start, earlier.end);
    gap->left = slice(rest, left.start, left.end);
    gap->right = slice(rest, right.start, right.end);
    gap->later = slice(rest, later.start, later.end);
    Verdict verdict = by_rule(tokenizer, gap);
    return verdict == ASK_MODEL ? by_model(tokenizer, gap) : verdict == ENDS;
}

/* The size of the sentence with which `rest` starts. That is the rest of a passage whose layout has
 * been marked, from a stand-in that is no space.
 *
 * The reference looks at every gap. This passes over those after letters and digits. */
static ptrdiff_t sentence_size(const Tokenizer *tokenizer, Slice rest) {
    Gap gap = {.opening = first_character(first_word(rest))};
    ptrdiff_t position = skip(rest, 0, ALPHANUMERICS | SOFT_SPACES);
    while (position < rest.size && rest.stand_ins[position] != BREAK) {
        uint8_t stand_in = rest.stand_ins[position];
        position++;
        if (is_among(stand_in, "([)]")) {
            gap.is_bracketed = is_among(stand_in, "([");
        }
        bool is_judged = is_at(rest, position, SPACES) && !is_among(stand_in, ",;:");
        if (is_judged && ends_at(tokenizer, rest, position, &gap)) {
            return position;
        }
        position = skip(rest, position, ALPHANUMERICS | SOFT_SPACES);
    }
    return skip_back(rest, position, SPACES);
}

#endif
