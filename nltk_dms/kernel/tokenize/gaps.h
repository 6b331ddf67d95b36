/* The gaps at which a sentence may end. A run is what stands between two spaces.
 * The twin of reference/gaps.py. */

#ifndef NLTK_DMS_TOKENIZE_GAPS_H
#define NLTK_DMS_TOKENIZE_GAPS_H

#include "kinds.h"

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
