/* Runs, the words in them, and the gaps between them. A run stands between two spaces.
 * The twin of reference/runs.py. */

#ifndef NLTK_DMS_TOKENIZE_RUNS_H
#define NLTK_DMS_TOKENIZE_RUNS_H

#include "resources.h"

enum { LONGEST_WORD = 40 }; /* How far back from a stop the start of its word is looked for. */

/* Where the run that starts at the position ends: at a space, a line break or the slice's end. */
static inline ptrdiff_t run_end(Slice classes, ptrdiff_t position) {
    while (position < classes.size && !is_kind(classes.items[position], SPACES)) {
        position++;
    }
    return position;
}

/* Where the run that ends at the position starts. */
static inline ptrdiff_t run_start(Slice classes, ptrdiff_t position) {
    while (position > 0 && !is_kind(classes.items[position - 1], SPACES)) {
        position--;
    }
    return position;
}

/* Whether a slice is exactly these characters. */
static inline bool equals(Slice classes, const char *expected) {
    return (size_t)classes.size == strlen(expected) &&
           memcmp(classes.items, expected, strlen(expected)) == 0;
}

/* Whether a word starts with a capital that no other capital or digit follows. */
static inline bool is_capitalised(Slice word) {
    return is_at(word, 0, CAPITALS) && !is_at(word, 1, CAPITALS | DIGITS);
}

static inline bool is_ascii_small(uint8_t char_class) {
    return char_class >= 'a' && char_class <= 'z';
}

static inline bool is_ascii_capital(uint8_t char_class) {
    return char_class >= 'A' && char_class <= 'Z';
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
        if (!is_among(label.items[i], "ivx")) {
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
static ptrdiff_t list_mark_end(Slice classes, ptrdiff_t start) {
    ptrdiff_t end = run_end(classes, start);
    return end < classes.size && is_list_mark(slice(classes, start, end)) ? end : 0;
}

/* Whether it is "U.S", "b.i.d" or "Ph.D": an abbreviation by its form, less its last full stop. */
static bool is_dotted(Slice word) {
    int stops = 0;
    int letters = 0; /* Since the last stop. */
    for (ptrdiff_t i = 0; i < word.size; i++) {
        if (word.items[i] == '.' && letters > 0) {
            stops++;
            letters = 0;
        } else if (is_ascii_small(lower(word.items[i])) && letters < 2 && stops <= 5) {
            letters++;
        } else {
            return false;
        }
    }
    return stops >= 1 && letters == 1;
}

/* The run that ends here, or its last LONGEST_WORD characters. */
static Slice nearby_run(Slice classes, ptrdiff_t end) {
    Slice nearby = slice(classes, GREATER(0, end - LONGEST_WORD), end);
    return slice(nearby, run_start(nearby, nearby.size), nearby.size);
}

/* The letters that end here, with any full stops and slashes among them: "y.o" of "67y.o".
 * One of the user's abbreviations may also hold digits and other marks, as "co-op" does. */
static Slice word_before(const Tokenizer *tokenizer, Slice classes, ptrdiff_t end) {
    if (tokenizer->has_user_words) {
        Slice run = nearby_run(classes, end);
        Slice whole = slice(run, skip(run, 0, OPENERS), run.size);
        if (is_listed(tokenizer, whole, USER)) {
            return whole;
        }
    }
    ptrdiff_t start = end;
    while (is_at(classes, start - 1, LETTERS) || is_among(at(classes, start - 1), "./")) {
        start--;
    }
    if (at(classes, start - 1) == '\'' && is_at(classes, start - 2, LETTERS)) {
        return slice(classes, start - 1, end); /* The end of "didn't" is no initial. */
    }
    while (start < end && !is_at(classes, start, LETTERS)) {
        start++;
    }
    return slice(classes, start, end);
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

typedef enum { GOES_ON, ENDS, ASK_MODEL } Verdict;

static inline Verdict ends_if(bool condition) {
    return condition ? ENDS : GOES_ON;
}

/* The runs around a gap, and the sentence so far. A run that is not there is empty. */
typedef struct {
    Slice earlier; /* The run before `left`, if it is in the same sentence. */
    Slice left;
    Slice suffix; /* The citation marks or emoji between `left` and the gap. */
    Slice right;
    Slice later;       /* The run after `right`, */
    uint8_t latest;    /* and the first character of the run after that, or 0. */
    Slice opening;     /* The sentence's first word. */
    Slice sentence;    /* From its start to the end of `left`. */
    bool is_bracketed; /* The sentence's last round or square bracket is an opening one. */
    int last_item;     /* The number of the sentence's last list mark before `left`, or 0. */
} Gap;

/* The last run that ends at or before a position. It is empty at the sentence's start. */
static Span run_before(Slice sentence, ptrdiff_t position) {
    ptrdiff_t end = skip_back(sentence, position, SPACES);
    return (Span){run_start(sentence, end), end};
}

/* How many runs the sentence has so far, counting no further than `most`. */
static ptrdiff_t sentence_length(const Gap *gap, ptrdiff_t most) {
    ptrdiff_t length = 0;
    ptrdiff_t position = gap->sentence.size;
    while (position > 0 && length < most) {
        position = run_before(gap->sentence, position).start;
        length++;
    }
    return length;
}

static inline Slice first_character(Slice word) {
    return slice(word, 0, LESSER(word.size, 1));
}

/* The first letters and digits of a run, after any opening marks. */
static Slice first_word(Slice run) {
    ptrdiff_t start = skip(run, 0, OPENERS);
    return slice(run, start, skip(run, start, ALPHANUMERICS));
}

/* What follows the last letter or digit of a run. */
static Slice ending_of(Slice run) {
    ptrdiff_t start = run.size;
    while (start > 0 && !is_at(run, start - 1, ALPHANUMERICS)) {
        start--;
    }
    return slice(run, start, run.size);
}

/* The last letters and digits of a run. */
static Slice last_word(Slice run) {
    ptrdiff_t end = run.size - ending_of(run).size;
    return slice(run, skip_back(run, end, ALPHANUMERICS), end);
}

/* Whether a run begins with a word that shows the start of a sentence, such as "The". */
static bool is_starter(const Tokenizer *tokenizer, Slice run) {
    Slice word = first_word(run);
    if (word.size == 1 && last_of(run) == '.') {
        return false; /* An initial. */
    }
    return is_capitalised(word) && is_listed(tokenizer, word, STARTERS);
}

/* Whether the right run starts like "?UTI" or "? UTI". */
static bool precedes_query_mark(const Tokenizer *tokenizer, const Gap *gap) {
    ptrdiff_t marks = skip_repeats(gap->right, 0, '?');
    Slice doubted =
        marks < gap->right.size ? slice(gap->right, marks, gap->right.size) : gap->later;
    return marks > 0 && is_at(doubted, 0, LETTERS) && !is_starter(tokenizer, doubted);
}

#endif
