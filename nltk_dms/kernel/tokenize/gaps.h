/* The gaps at which a sentence may end. A run is what stands between two gaps.
 * The twin of reference/gaps.py. */

#ifndef NLTK_DMS_TOKENIZE_GAPS_H
#define NLTK_DMS_TOKENIZE_GAPS_H

#include "kinds.h"

/* The runs around a gap, and the sentence so far. A run that is not there is empty. */
typedef struct {
    Slice earlier; /* The run before `left`, if it is in the same sentence. */
    Slice left;
    Slice right;
    Slice later;       /* The run after `right`. */
    Slice opening;     /* The first character of the sentence's first word. */
    Slice sentence;    /* From its start to the gap. */
    bool is_bracketed; /* The sentence's last round or square bracket is an opening one. */
} Gap;

/* The last run that ends at or before a position. It is empty at the sentence's start. */
static Span run_before(Slice sentence, ptrdiff_t position) {
    ptrdiff_t end = skip_back(sentence, position, SPACES);
    ptrdiff_t start = end;
    while (start > 0 && !is_at(sentence, start - 1, SPACES)) {
        start--;
    }
    return (Span){start, end};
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

/* Whether a word starts with a capital that no other capital or digit follows. */
static bool is_capitalised(Slice word) {
    return is_at(word, 0, CAPITALS) && !is_at(word, 1, CAPITALS | DIGITS);
}

/* Whether a run begins with a word that shows the start of a sentence, such as "The". */
static bool is_starter(const Tokenizer *tokenizer, Slice run) {
    Slice word = first_word(run);
    if (word.size == 1 && last_of(run) == '.') {
        return false; /* An initial. */
    }
    return is_capitalised(word) && is_listed(tokenizer, word, STARTERS);
}

#endif
