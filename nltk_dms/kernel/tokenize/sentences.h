/* Cutting a block into sentences. Rules judge the clear gaps, and a model judges the rest.
 * The twin of reference/sentences.py. */

#ifndef NLTK_DMS_TOKENIZE_SENTENCES_H
#define NLTK_DMS_TOKENIZE_SENTENCES_H

#include "features.h"
#include "rules.h"
#include "stops.h"

/* Where the parts of a gap lie in the rest of a block. */
typedef struct {
    ptrdiff_t mark; /* A mark, or the first of some stops. */
    ptrdiff_t left_end;
    ptrdiff_t end; /* That of the suffix. */
} Marks;

static inline Marks marks_at(const Tokenizer *tokenizer, Slice rest, ptrdiff_t mark) {
    if (!is_at(rest, mark, STOPS)) {
        return (Marks){.mark = mark, .left_end = mark + 1, .end = mark + 1};
    }
    ptrdiff_t left_end = stop_end(rest, mark);
    ptrdiff_t end = suffix_end(tokenizer, rest, mark, left_end);
    return (Marks){.mark = mark, .left_end = left_end, .end = end};
}

static inline bool is_bracketed_after(Slice marks, bool was_bracketed) {
    for (ptrdiff_t i = marks.size - 1; i >= 0; i--) {
        if (is_among(marks.items[i], "([)]")) {
            return is_among(marks.items[i], "([");
        }
    }
    return was_bracketed;
}

/* What would start the next sentence after some marks. It is empty if none can start there. */
static inline Span right_of_gap(Slice rest, Marks marks) {
    Span right = {marks.end, marks.end};
    if (is_at(rest, marks.end, SPACES)) {
        right.start = skip(rest, marks.end, SOFT_SPACES);
        right.end = run_end(rest, right.start);
    } else if (is_at(rest, marks.mark, STOPS)) {
        right.end = word_after_missing_space_end(rest, marks.mark, marks.end);
    }
    return right;
}

/* Give a gap its runs. It already holds what is known of the sentence so far. */
static void find_runs(Gap *gap, Slice rest, Marks marks, Span right) {
    ptrdiff_t left_start = run_start(rest, marks.left_end);
    Span earlier = run_before(rest, left_start);
    ptrdiff_t later_start = skip(rest, right.end, SPACES);
    ptrdiff_t later_end = later_start > right.end ? run_end(rest, later_start) : later_start;
    gap->sentence = slice(rest, 0, marks.left_end);
    gap->earlier = slice(rest, earlier.start, earlier.end);
    gap->left = slice(rest, left_start, marks.left_end);
    gap->suffix = slice(rest, marks.left_end, marks.end);
    gap->right = slice(rest, right.start, right.end);
    gap->later = slice(rest, later_start, later_end);
    gap->latest = at(rest, skip(rest, later_end, SPACES));
}

/* The size of the sentence if it ends at a gap, which starts at `end`, or just before; else 0. */
static ptrdiff_t size_by_gap(const Tokenizer *tokenizer, Slice rest, ptrdiff_t end, Gap *gap) {
    if (is_item_mark(tokenizer, gap)) {
        gap->last_item = item_number(gap->left);
        return 0;
    }
    if (is_next_item(tokenizer, gap)) {
        return skip_back(rest, end - gap->left.size, SPACES);
    }
    bool goes_on = is_at(rest, end, SPACES) ? has_speech_tag(tokenizer, rest, end, gap)
                                            : is_name_in_code(tokenizer, gap);
    Verdict verdict = goes_on ? GOES_ON : by_rule(tokenizer, gap);
    bool ends = verdict == ASK_MODEL ? by_model(tokenizer, gap) : verdict == ENDS;
    return ends ? end : 0;
}

/* The next mark or break, or else the end. */
INLINE ptrdiff_t skip_words(Slice rest, ptrdiff_t position) {
    position = skip_ascii_words(rest, position, true);
    return skip(rest, position, ALPHANUMERICS | SOFT_SPACES);
}

/* The size of the sentence with which `rest` starts. That is the rest of a block whose layout has
 * been marked, from a class that is no space. */
static ptrdiff_t sentence_size(const Tokenizer *tokenizer, Slice rest) {
    Gap gap = {.opening = first_word(rest)};
    ptrdiff_t position = skip_words(rest, 0);
    while (position < rest.size && rest.items[position] != BREAK) {
        if (is_among(rest.items[position], ",;:")) {
            position = skip_words(rest, position + 1);
            continue;
        }
        bool is_bullet = at(rest, position) == BULLET && is_at(rest, position - 1, SPACES);
        if (is_bullet && at(rest, 0) == BULLET) {
            break; /* The next item of a list. */
        }
        Marks marks = marks_at(tokenizer, rest, position);
        gap.is_bracketed =
            is_bracketed_after(slice(rest, position, marks.left_end), gap.is_bracketed);
        Span right = right_of_gap(rest, marks);
        if (right.start < right.end) {
            find_runs(&gap, rest, marks, right);
            ptrdiff_t size = size_by_gap(tokenizer, rest, marks.end, &gap);
            if (size > 0) {
                return size;
            }
        }
        position = skip_words(rest, marks.end);
    }
    return skip_back(rest, position, SPACES);
}

#endif
