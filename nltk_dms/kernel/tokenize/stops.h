/* What may follow a stop before the sentence ends, and stops that lack their space.
 * The twin of reference/stops.py. */

#ifndef NLTK_DMS_TOKENIZE_STOPS_H
#define NLTK_DMS_TOKENIZE_STOPS_H

#include "runs.h"

enum { MOST_DIGITS = 3, LONGEST_BRACKETED = 24 };

/* A function here whose name ends in _end gives its own `start` if nothing of the kind is there. */

/* "12" or "3-5, 8". */
static ptrdiff_t numbers_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = start;
    ptrdiff_t number = start;
    while (is_at(rest, number, DIGITS)) {
        end = number;
        while (end < number + MOST_DIGITS && is_at(rest, end, DIGITS)) {
            end++;
        }
        if (!is_among(at(rest, end), ",-") && at(rest, end) != DASH) {
            break;
        }
        number = end + (matches(rest, end, ", ") ? 2 : 1);
    }
    return end;
}

/* The same, between the two characters of `brackets`. */
static ptrdiff_t enclosed_numbers_end(Slice rest, ptrdiff_t start, const char *brackets) {
    if (at(rest, start) != brackets[0]) {
        return start;
    }
    ptrdiff_t end = numbers_end(rest, start + 1);
    return end > start + 1 && at(rest, end) == brackets[1] ? end + 1 : start;
}

/* "[3]" or "[citation needed]", from its opening bracket. */
static ptrdiff_t bracketed_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = start + 1;
    while (end <= start + LONGEST_BRACKETED && end < rest.size && !is_among(at(rest, end), "[]") &&
           !is_at(rest, end, STOPS | BREAKS)) {
        end++;
    }
    return end > start + 1 && at(rest, end) == ']' ? end + 1 : start;
}

static ptrdiff_t citation_mark_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = start + 1;
    switch (at(rest, start)) {
    case '[':
        return bracketed_end(rest, start);
    case '(':
        return enclosed_numbers_end(rest, start, "()");
    case '^':
        return is_at(rest, end, DIGITS) ? numbers_end(rest, end) : start;
    case SYMBOL: /* Superscripts and daggers. */
        while (at(rest, end) == SYMBOL || at(rest, end) == ',') {
            end++;
        }
        return end;
    default:
        return numbers_end(rest, start);
    }
}

/* "[3]", " [3]", ", [3]" or "-[3]". */
static ptrdiff_t spaced_citation_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t bracket = start;
    if (is_among(at(rest, bracket), ",-") || at(rest, bracket) == DASH) {
        bracket++;
    }
    if (at(rest, bracket) == ' ') {
        bracket++;
    }
    ptrdiff_t end = enclosed_numbers_end(rest, bracket, "[]");
    return end > bracket ? end : start;
}

/* An emoji or an emoticon. */
static ptrdiff_t face_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = start + 1;
    if (at(rest, start) == EMOJI || (at(rest, start) == BULLET && at(rest, end) == ACCENT)) {
        while (at(rest, end) == EMOJI || at(rest, end) == ACCENT) {
            end++;
        }
        return end;
    }
    bool has_eyes = is_among(at(rest, start), ":;");
    if (has_eyes && at(rest, end) == '-') {
        end++;
    }
    bool is_emoticon = has_eyes ? is_among(at(rest, end), "()DP") : matches(rest, start, "<3");
    return is_emoticon && !is_at(rest, end + 1, ALPHANUMERICS) ? end + 1 : start;
}

/* Any number of the things whose ends a function finds. */
static inline ptrdiff_t repeats_end(ptrdiff_t (*end_of)(Slice, ptrdiff_t), Slice rest,
                                    ptrdiff_t start) {
    ptrdiff_t end = end_of(rest, start);
    while (end > start) {
        start = end;
        end = end_of(rest, start);
    }
    return end;
}

/* Emoji in a row, and the quotes and brackets after them. */
static ptrdiff_t faces_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = repeats_end(face_end, rest, start);
    return end > start ? skip(rest, end, CLOSERS) : start;
}

static ptrdiff_t emoji_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = faces_end(rest, start);
    while (at(rest, end) == ' ') {
        ptrdiff_t next = skip_repeats(rest, end, ' ');
        ptrdiff_t next_end = faces_end(rest, next);
        /* One that touches a word is that word's bullet. */
        if (next_end == next || (next_end < rest.size && !is_at(rest, next_end, SPACES))) {
            break;
        }
        end = next_end;
    }
    return end;
}

/* Whether the digits after a stop may be a citation mark, and need not be decimals. */
static bool may_precede_citation(Slice rest, ptrdiff_t stop, ptrdiff_t digits) {
    uint8_t before = at(rest, stop - 1);
    if (digits > stop + 1 || is_kind(before, LETTERS) || is_among(before, "\"')]%") ||
        before == CLOSING_QUOTE) {
        return true;
    }
    bool has_century = matches(rest, stop - 5, " 19") || matches(rest, stop - 5, " 20");
    return has_century && skip(rest, stop - 2, DIGITS) == stop;
}

/* The stops that start here, and the quotes and brackets after them. */
static ptrdiff_t stop_end(Slice rest, ptrdiff_t start) {
    ptrdiff_t end = skip(rest, skip(rest, start, STOPS), CLOSERS);
    if (at(rest, end - 1) == '"' && is_at(rest, end, LETTERS)) {
        /* With no space on either side, it opens a quotation if the next one closes it. */
        ptrdiff_t following = find(rest, end, '"');
        if (following < rest.size && !is_at(rest, following - 1, SPACES)) {
            return end - 1;
        }
    }
    return end;
}

/* A stop's suffix. `start` is the stop_end. */
static ptrdiff_t suffix_end(const Tokenizer *tokenizer, Slice rest, ptrdiff_t stop,
                            ptrdiff_t start) {
    if (is_at(rest, at(rest, start) == ' ' ? start + 1 : start, LETTERS)) {
        return start; /* Nearly always, so this spares the rest. */
    }
    ptrdiff_t end = emoji_end(rest, start);
    if (end > start) {
        return end;
    }
    if (is_at(rest, start, DIGITS) && !may_precede_citation(rest, stop, start)) {
        return start;
    }
    end = repeats_end(citation_mark_end, rest, start);
    /* In a list of references, "[2]" starts an entry. */
    if (at(rest, 0) != '[' && at(rest, start) != ',') {
        end = repeats_end(spaced_citation_end, rest, end);
    }
    if (end > start) {
        ptrdiff_t following = skip(rest, end, SPACES);
        bool may_end =
            following == rest.size || is_at(rest, following, CAPITALS | DIGITS | OPENERS);
        return may_end ? end : start;
    }
    /* In numbered verses, the number starts the next. */
    if (at(rest, start) != ' ' || !is_at(rest, start + 1, DIGITS) || is_at(rest, 0, DIGITS)) {
        return start;
    }
    end = numbers_end(rest, start + 1);
    bool is_footnote =
        at(rest, end) == ' ' && is_starter(tokenizer, slice(rest, end + 1, run_end(rest, end + 1)));
    return is_footnote ? end : start;
}

/* "$4.50", "5:30" or "12%". */
static bool is_amount(Slice word) {
    ptrdiff_t end = 1;
    while (is_at(word, end, DIGITS) || is_among(at(word, end), ".,:")) {
        end++;
    }
    if (at(word, end) == '%') {
        end++;
    }
    return end == word.size && (is_at(word, 0, DIGITS) || at(word, 0) == '$');
}

/* Whether a word may stand before a missing space, unlike an address or a longer dotted name. */
static bool is_plain_word(Slice word) {
    ptrdiff_t end = 0;
    while (is_at(word, end, ALPHANUMERICS) || is_among(at(word, end), "'-")) {
        end++;
    }
    return (end > 0 && end == word.size) || is_amount(word) || is_dotted(word);
}

/* A capitalised word that is no part of such a name either, with a mark on each side. */
static ptrdiff_t capitalised_word_end(Slice rest, ptrdiff_t start) {
    bool has_opener = is_among(at(rest, start), "\"(") || at(rest, start) == OPENING_QUOTE;
    ptrdiff_t first = has_opener ? start + 1 : start;
    if (!is_at(rest, first, CAPITALS)) {
        return start;
    }
    ptrdiff_t end = skip(rest, first, LETTERS);
    uint8_t next = at(rest, end);
    bool is_stop = is_kind(next, STOPS) && !is_at(rest, end + 1, SMALLS | DIGITS);
    if (is_stop || is_among(next, ",;:'\"-") || next == CLOSING_QUOTE) {
        return end + 1;
    }
    return end == rest.size || is_kind(next, SPACES) ? end : start;
}

/* The capitalised word at `start`, if the stop before it follows a plain word. */
static ptrdiff_t word_after_missing_space_end(Slice rest, ptrdiff_t stop, ptrdiff_t start) {
    ptrdiff_t end = capitalised_word_end(rest, start);
    if (end == start || matches(rest, stop, "..")) {
        return start;
    }
    Slice run = nearby_run(rest, stop);
    if (run.size == LONGEST_WORD || at(run, 0) == '`') {
        return start;
    }
    Slice word = slice(run, skip(run, 0, OPENERS), run.size);
    word.size = skip_back(word, word.size, CLOSERS);
    return is_plain_word(word) ? end : start;
}

#endif
