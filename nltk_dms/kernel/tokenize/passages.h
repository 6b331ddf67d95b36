/* Cutting a sketch into passages, which are tokenised apart from each other.
 * The twin of reference/passages.py, which explains the limits. */

#ifndef NLTK_DMS_TOKENIZE_PASSAGES_H
#define NLTK_DMS_TOKENIZE_PASSAGES_H

#include "kinds.h"

enum { MOST_LINES = 200, LONG_PASSAGE = 100000, TOO_LONG_PASSAGE = 200000, REACH = 64 };

/* Whether a sentence ends with a line so far, whatever may follow. */
static bool surely_ends(const Tokenizer *tokenizer, Slice line) {
    Slice words = slice(line, GREATER(0, line.size - REACH), line.size);
    if (is_among(last_of(words), "?!")) {
        return is_at(words, words.size - 2, ALPHANUMERICS);
    }
    ptrdiff_t stop = skip_back(words, words.size, CLOSERS) - 1;
    if (at(words, stop) != '.') {
        return false;
    }
    Slice word = word_before(tokenizer, words, stop);
    unsigned lists = lists_of(tokenizer, word);
    if (lists & USER) {
        return false;
    }
    if (is_at(words, stop - 1, CLOSERS)) {
        return true;
    }
    if (is_at(words, stop - 1, DIGITS)) {
        /* A number that is alone on its line is a list mark. */
        ptrdiff_t start = stop;
        while (is_at(words, start - 1, DIGITS) || is_among(at(words, start - 1), ". ")) {
            start--;
        }
        return start > 0;
    }
    if (word.size == 0 || last_of(word) == '.') {
        return false;
    }
    return !is_abbreviation(word, lists) && !(lists & NUMBERING);
}

/* The end of a long passage within its line that starts at `line_start`, or 0. */
static ptrdiff_t end_within_line(const Tokenizer *tokenizer, Slice rest, ptrdiff_t line_start) {
    for (ptrdiff_t i = LONG_PASSAGE; i < rest.size; i++) {
        if (rest.stand_ins[i] == '\n') {
            return i + 1;
        }
        if (rest.stand_ins[i] != ' ') {
            continue;
        }
        if (i >= TOO_LONG_PASSAGE || surely_ends(tokenizer, slice(rest, line_start, i))) {
            return i + 1;
        }
    }
    return 0;
}

/* The size of the passage with which `rest` starts, or 0 if it may yet go on. */
static ptrdiff_t passage_size(const Tokenizer *tokenizer, Slice rest) {
    Slice head = slice(rest, 0, LESSER(rest.size, LONG_PASSAGE));
    ptrdiff_t line_start = 0;
    for (int lines = 1;; lines++) {
        ptrdiff_t line_end = find(head, line_start, '\n');
        if (line_end == head.size) {
            return end_within_line(tokenizer, rest, line_start);
        }
        Slice line = slice(head, line_start, line_end);
        line.size = skip_repeats_back(line, line.size, ' ');
        line_start = line_end + 1;
        if (line.size == 0 || lines >= MOST_LINES || surely_ends(tokenizer, line)) {
            return line_start;
        }
    }
}

#endif
