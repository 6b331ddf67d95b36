/* The kinds of word that several steps ask about. The twin of reference/kinds.py. */

#ifndef NLTK_DMS_TOKENIZE_KINDS_H
#define NLTK_DMS_TOKENIZE_KINDS_H

#include "knowledge.h"

/* Where the run that starts at the position ends: at a space, a line break or the slice's end. */
static inline ptrdiff_t run_end(Slice sketch, ptrdiff_t position) {
    while (position < sketch.size && !is_kind(sketch.stand_ins[position], SPACES)) {
        position++;
    }
    return position;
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

/* Whether a whole run is "1.", "b)", "(iv)" or "2.1.". */
static bool is_list_mark(Slice run) {
    if (run.size < 2 || !is_among(last_of(run), ".)")) {
        return false;
    }
    bool is_enclosed = at(run, 0) == '(' && last_of(run) == ')';
    Slice label = slice(run, is_enclosed ? 1 : 0, run.size - 1);
    if (label.size == 1 && is_ascii_small(at(label, 0))) {
        return true;
    }
    if (is_enclosed) {
        return is_small_roman(label) || (label.size <= 2 && is_item_number(label));
    }
    return is_item_number(label);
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

/* The letters that end here, with any full stops and slashes among them: "y.o" of "67y.o". */
static Slice word_before(Slice sketch, ptrdiff_t end) {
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

/* Whether a full stop after the word may well belong to it. `lists` is its lists_of. */
static bool is_abbreviation(Slice word, unsigned lists) {
    unsigned abbreviations = LEADING | TITLES | INNER | CLOSING | TRAILING;
    return word.size == 1 || (lists & abbreviations) || is_dotted(word);
}

#endif
