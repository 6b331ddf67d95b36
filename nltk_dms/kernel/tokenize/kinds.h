/* The kinds of word that several steps ask about. The twin of reference/kinds.py. */

#ifndef NLTK_DMS_TOKENIZE_KINDS_H
#define NLTK_DMS_TOKENIZE_KINDS_H

#include "knowledge.h"

enum { LONGEST_WORD = 40 }; /* How far back from a stop the start of its word is looked for. */

/* Where the run that starts at the position ends: at a space, a line break or the slice's end. */
static inline ptrdiff_t run_end(Slice sketch, ptrdiff_t position) {
    while (position < sketch.size && !is_kind(sketch.stand_ins[position], SPACES)) {
        position++;
    }
    return position;
}

/* Where the run that ends at the position starts. */
static inline ptrdiff_t run_start(Slice sketch, ptrdiff_t position) {
    while (position > 0 && !is_kind(sketch.stand_ins[position - 1], SPACES)) {
        position--;
    }
    return position;
}

/* Whether a slice is exactly these characters. */
static inline bool equals(Slice sketch, const char *expected) {
    return (size_t)sketch.size == strlen(expected) &&
           memcmp(sketch.stand_ins, expected, strlen(expected)) == 0;
}

/* Whether a word starts with a capital that no other capital or digit follows. */
static inline bool is_capitalised(Slice word) {
    return is_at(word, 0, CAPITALS) && !is_at(word, 1, CAPITALS | DIGITS);
}

static inline bool is_ascii_small(uint8_t stand_in) {
    return stand_in >= 'a' && stand_in <= 'z';
}

static inline bool is_ascii_capital(uint8_t stand_in) {
    return stand_in >= 'A' && stand_in <= 'Z';
}

/* Whether it is "1", "12" or "2.1", with up to four parts. */
static bool is_item_number(Slice label) {
    ptrdiff_t start = 0;
    for (int part = 0; part < 4; part++) {
        ptrdiff_t end = skip(label, start, DIGITS);
        if (end == start || end - start > 2) {
            return false;
        }
        if (at(label, end) != '.') {
            return end == label.size;
        }
        start = end + 1;
    }
    return false;
}

/* Whether it is "ii" or "xiv". */
static bool is_small_roman(Slice label) {
    for (ptrdiff_t i = 0; i < label.size; i++) {
        if (!is_among(label.stand_ins[i], "ivx")) {
            return false;
        }
    }
    return label.size >= 2 && label.size <= 4;
}

/* What a list mark has between its brackets and stops. */
static Slice label_of(Slice run) {
    ptrdiff_t end = run.size;
    if (at(run, end - 1) == ')') {
        end--;
    }
    if (at(run, end - 1) == '.') {
        end--;
    }
    return slice(run, at(run, 0) == '(' ? 1 : 0, end);
}

/* Whether a whole run is "1.", "2.1.", "b)", "3.)", "A)" or "(iv)". */
static bool is_list_mark(Slice run) {
    bool opens = at(run, 0) == '(';
    bool closes = last_of(run) == ')';
    if (run.size < 2 || !(closes || (last_of(run) == '.' && !opens))) {
        return false;
    }
    Slice label = label_of(run);
    if (label.size == 1 && is_ascii_small(closes ? lower(at(label, 0)) : at(label, 0))) {
        return true;
    }
    return is_small_roman(label) || ((label.size <= 2 || !opens) && is_item_number(label));
}

/* The end of the list mark that starts here and has a space after it, or 0. */
static ptrdiff_t list_mark_end(Slice sketch, ptrdiff_t start) {
    ptrdiff_t end = run_end(sketch, start);
    return end < sketch.size && is_list_mark(slice(sketch, start, end)) ? end : 0;
}

/* Whether it is "U.S", "b.i.d" or "Ph.D": an abbreviation by its form, less its last full stop. */
static bool is_dotted(Slice word) {
    int stops = 0;
    int letters = 0; /* Since the last stop. */
    for (ptrdiff_t i = 0; i < word.size; i++) {
        if (word.stand_ins[i] == '.' && letters > 0) {
            stops++;
            letters = 0;
        } else if (is_ascii_small(lower(word.stand_ins[i])) && letters < 2 && stops <= 5) {
            letters++;
        } else {
            return false;
        }
    }
    return stops >= 1 && letters == 1;
}

/* The run that ends here, or its last LONGEST_WORD characters. */
static Slice nearby_run(Slice sketch, ptrdiff_t end) {
    Slice nearby = slice(sketch, GREATER(0, end - LONGEST_WORD), end);
    return slice(nearby, run_start(nearby, nearby.size), nearby.size);
}

/* The letters that end here, with any full stops and slashes among them: "y.o" of "67y.o".
 * One of the user's abbreviations may also hold digits and other marks, as "co-op" does. */
static Slice word_before(const Tokenizer *tokenizer, Slice sketch, ptrdiff_t end) {
    if (tokenizer->has_user_words) {
        Slice run = nearby_run(sketch, end);
        Slice whole = slice(run, skip(run, 0, OPENERS), run.size);
        if (is_listed(tokenizer, whole, USER)) {
            return whole;
        }
    }
    ptrdiff_t start = end;
    while (is_at(sketch, start - 1, LETTERS) || is_among(at(sketch, start - 1), "./")) {
        start--;
    }
    if (at(sketch, start - 1) == '\'' && is_at(sketch, start - 2, LETTERS)) {
        return slice(sketch, start - 1, end); /* The end of "didn't" is no initial. */
    }
    while (start < end && !is_at(sketch, start, LETTERS)) {
        start++;
    }
    return slice(sketch, start, end);
}

/* Whether a word is written like a part of "Fed. R. Civ. P.". `lists` is its lists_of. */
static bool is_citation(Slice word, unsigned lists) {
    return (lists & (CITATIONS | AMBIGUOUS)) && is_capitalised(word);
}

/* Whether a full stop after the word may well belong to it. */
static bool is_abbreviation(Slice word, unsigned lists) {
    unsigned abbreviations = LEADING | TITLES | INNER | CLOSING | TRAILING | USER;
    return word.size == 1 || (lists & abbreviations) || is_citation(word, lists) || is_dotted(word);
}

#endif
