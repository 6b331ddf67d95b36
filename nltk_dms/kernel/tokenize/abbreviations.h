/* The rules for a full stop after a word, which may be an abbreviation.
 * The twin of reference/abbreviations.py. */

#ifndef NLTK_DMS_TOKENIZE_ABBREVIATIONS_H
#define NLTK_DMS_TOKENIZE_ABBREVIATIONS_H

#include "runs.h"

enum { LONGEST_ABBREVIATION = 6, LONGEST_SURNAME = 6, LONGEST_OPENING_PHRASE = 3 };

/* How many Roman numerals a run starts with. */
static ptrdiff_t roman_numerals(Slice run) {
    ptrdiff_t count = 0;
    while (is_among(at(run, count), "IVX")) {
        count++;
    }
    return count;
}

/* Whether a run starts like "2", "S2", "B", "(b)" or "IV". After "no", it needs a digit. */
static bool is_number(Slice run, Slice after) {
    if (is_at(run, 0, DIGITS) || is_at(run, 1, DIGITS)) {
        return true;
    }
    Slice word = first_word(run);
    if (word.size == 1 && is_at(run, 0, CAPITALS) &&
        !(after.size == 2 && matches(after, 0, "no"))) {
        bool is_alone = run.size == 1 && !equals(run, "I");
        return is_among(at(run, 1), ",.;:()-") || (is_alone && is_capitalised(after));
    }
    bool is_roman = word.size > 1 && roman_numerals(word) == word.size;
    bool is_lettered = at(run, 0) == '(' && at(run, 2) == ')';
    return !equals(after, "no") && (is_roman || is_lettered || at(run, 0) == SYMBOL);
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

/* Whether a run is an initial, or an abbreviation such as citations hold, with its stop. */
static bool is_cited(const Tokenizer *tokenizer, Slice run) {
    if (at(ending_of(run), 0) != '.') {
        return false;
    }
    Slice word = last_word(run);
    unsigned lists = lists_of(tokenizer, word);
    bool is_short = word.size == 1 || is_citation(word, lists) || (lists & (INNER | NUMBERING));
    return is_short && is_at(word, 0, CAPITALS);
}

/* Whether a letter may stand for a name, unlike those of "vitamin D." and "98.6 F.". */
static bool may_be_initial(const Tokenizer *tokenizer, const Gap *gap, uint8_t letter) {
    uint8_t before = at(gap->left, gap->left.size - 3);
    if (!is_kind(letter, CAPITALS) || is_kind(before, DIGITS) || before == SYMBOL) {
        return false;
    }
    if (is_among(letter, "CFKLM") && is_kind(last_of(gap->earlier), DIGITS)) {
        Slice word = first_word(gap->right);
        bool is_reporter = letter == 'F' && is_citation(word, lists_of(tokenizer, word));
        return is_reporter || is_cited(tokenizer, gap->right); /* "77 F. App'x" and "98 L. Ed." */
    }
    if (letter == 'I' && is_at(gap->earlier, 0, SMALLS)) {
        return false;
    }
    return !is_listed(tokenizer, gap->earlier, LETTERED);
}

static bool is_opening_phrase(const Gap *gap) {
    return sentence_length(gap, LONGEST_OPENING_PHRASE + 1) <= LONGEST_OPENING_PHRASE;
}

static bool may_join_names(Slice run) {
    return equals(run, "and") || equals(run, "&") || equals(run, "of") || equals(run, "for") ||
           equals(run, "on");
}

/* Whether the right run has its capital only because it starts a sentence. */
static bool starts_with_common_word(const Tokenizer *tokenizer, const Gap *gap,
                                    Slice abbreviation) {
    Slice word = first_word(gap->right);
    unsigned lists = lists_of(tokenizer, word);
    if (!is_capitalised(word) || !(lists & COMMON) || gap->earlier.size == 0) {
        return false;
    }
    bool is_joined = may_join_names(gap->later) && is_kind(gap->latest, CAPITALS);
    if (is_at(gap->later, 0, CAPITALS) || is_joined || is_citation(word, lists)) {
        return false; /* "U.S. Patent Office" and "U.S. Food and Drug" */
    }
    if (!is_kind(last_of(abbreviation), CAPITALS)) {
        return true;
    }
    if (abbreviation.size == 1) {
        bool may_be_name = is_at(gap->earlier, 0, CAPITALS) || gap->right.size != word.size;
        return !may_be_name || word.size > LONGEST_SURNAME;
    }
    bool follows_article = equals(gap->earlier, "a") || equals(gap->earlier, "an");
    return !is_opening_phrase(gap) && !follows_article && !(lists & INSTITUTIONS);
}

/* Whether a starter follows, other than in "At 5 a.m. Mr. Oak left". */
static bool starts_sentence(const Tokenizer *tokenizer, const Gap *gap) {
    if (!is_starter(tokenizer, gap->right)) {
        return false;
    }
    Slice word = first_word(gap->right);
    bool is_phrase = is_opening_phrase(gap) && is_listed(tokenizer, gap->opening, UNFINISHED);
    return !(is_phrase && (equals(word, "I") || is_listed(tokenizer, word, TITLES)));
}

/* In this and the functions below, `lists` is the word's lists_of. */
static bool ends_after_abbreviation(const Tokenizer *tokenizer, const Gap *gap, Slice word,
                                    unsigned lists) {
    Slice following = first_word(gap->right);
    if (starts_sentence(tokenizer, gap) || is_label(gap->right)) {
        return true;
    }
    if (lists & TITLES) {
        return false;
    }
    if (is_acronym(gap, word)) {
        return is_at(following, 0, CAPITALS);
    }
    if ((lists & INNER) || is_citation(word, lists) || !is_abbreviation(word, lists)) {
        return false;
    }
    if (lists & TRAILING) {
        return following.size > 1 && is_capitalised(following); /* Not in "3 yr. M". */
    }
    if (word.size == 1 && !may_be_initial(tokenizer, gap, at(word, 0))) {
        return is_at(following, 0, CAPITALS);
    }
    return starts_with_common_word(tokenizer, gap, word);
}

/* Whether the right run is a rare word with a stop, and a citation goes on after it. */
static bool may_be_cited(const Tokenizer *tokenizer, const Gap *gap) {
    Slice word = first_word(gap->right);
    bool is_rare = is_capitalised(word) && !is_listed(tokenizer, word, COMMON | STARTERS);
    bool goes_on = is_at(gap->later, 0, DIGITS) || is_cited(tokenizer, gap->later);
    return is_rare && last_of(gap->right) == '.' && goes_on;
}

/* Whether a word is no abbreviation here. In a citation, its neighbours tell. */
static bool is_ordinary(const Tokenizer *tokenizer, const Gap *gap, Slice word, unsigned lists) {
    bool is_ambiguous = is_capitalised(word) && (lists & AMBIGUOUS);
    if (is_abbreviation(word, lists) && !is_ambiguous) {
        return false;
    }
    if (!is_capitalised(word)) {
        return true;
    }
    uint8_t next = at(gap->right, 0);
    bool follows_citation = is_cited(tokenizer, gap->earlier);
    bool leads_on =
        is_cited(tokenizer, gap->right) || is_kind(next, DIGITS) || next == '&' || next == SYMBOL;
    bool names_code = is_listed(tokenizer, gap->right, AMBIGUOUS) && !is_at(gap->later, 0, SMALLS);
    if (is_ambiguous) {
        bool is_in_title = names_code || is_cited(tokenizer, gap->later); /* "Front. Plant Sci." */
        return !(follows_citation || leads_on || is_in_title || is_kind(next, SMALLS));
    }
    bool follows_number =
        gap->earlier.size > 0 && skip(gap->earlier, 0, DIGITS) == gap->earlier.size;
    if (follows_number && is_cited(tokenizer, gap->right) && is_cited(tokenizer, gap->later)) {
        return false; /* After the number of a volume. */
    }
    return !(follows_citation && (leads_on || names_code || may_be_cited(tokenizer, gap)));
}

/* Whether a small letter follows a short, rare word, though the writer uses capitals. */
static bool is_unlisted_abbreviation(const Tokenizer *tokenizer, const Gap *gap, Slice word,
                                     unsigned lists) {
    bool is_rare = word.size <= LONGEST_ABBREVIATION && !(lists & COMMON);
    bool is_word = is_kind(last_of(word), SMALLS) && !is_at(gap->left, 0, DIGITS);
    bool goes_on =
        is_at(gap->right, 0, SMALLS) && !is_listed(tokenizer, first_word(gap->right), STARTERS);
    return is_rare && is_word && goes_on && is_at(gap->opening, 0, CAPITALS);
}

/* A citation mark ends the sentence, unless it is the number of "No.10 Downing Street". */
static bool ends_after_word_and_suffix(const Tokenizer *tokenizer, const Gap *gap, Slice word,
                                       unsigned lists) {
    bool is_numeral = is_kind(last_of(gap->suffix), DIGITS) || last_of(gap->suffix) == SYMBOL;
    bool is_short = is_abbreviation(word, lists) && !(lists & TRAILING);
    if (is_numeral && (is_short || (lists & NUMBERING))) {
        return at(gap->suffix, 0) != ' ' && is_starter(tokenizer, gap->right);
    }
    return true;
}

/* Whether the word names a kind of number, as in "Cat. No. 7" and "Pub. L. No. 104". */
static bool precedes_serial_number(const Gap *gap, Slice word, unsigned lists) {
    const char *expected = gap->right.size == 3 ? "no." : "nos.";
    if (gap->right.size > 4 || !matches(gap->right, 0, expected)) {
        return false;
    }
    bool has_digit = is_at(gap->later, 0, DIGITS) || is_at(gap->later, 1, DIGITS);
    return has_digit && (is_abbreviation(word, lists) || (lists & NUMBERING));
}

/* The verdict after a word and its full stop. */
static Verdict after_word(const Tokenizer *tokenizer, const Gap *gap, Slice word, unsigned lists) {
    if (gap->suffix.size > 0) {
        return ends_if(ends_after_word_and_suffix(tokenizer, gap, word, lists));
    }
    if ((lists & NUMBERING) && is_number(gap->right, word)) {
        return GOES_ON;
    }
    if ((lists & LEADING) || precedes_serial_number(gap, word, lists)) {
        return GOES_ON;
    }
    if ((lists & TITLES) && is_capitalised(word) && !is_street(tokenizer, gap)) {
        return GOES_ON;
    }
    if (lists & USER) {
        return ends_if(is_starter(tokenizer, gap->right) && first_word(gap->right).size > 1);
    }
    if (!is_ordinary(tokenizer, gap, word, lists)) {
        return ends_if(ends_after_abbreviation(tokenizer, gap, word, lists));
    }
    if (is_at(first_word(gap->right), 0, CAPITALS) || precedes_query_mark(tokenizer, gap)) {
        return ENDS;
    }
    return is_unlisted_abbreviation(tokenizer, gap, word, lists) ? GOES_ON : ASK_MODEL;
}

#endif
