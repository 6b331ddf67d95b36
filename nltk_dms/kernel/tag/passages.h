/* Cutting the tokens of a passage into sentences: the twin of decoding/passages.py. */

#ifndef NLTK_DMS_PASSAGES_H
#define NLTK_DMS_PASSAGES_H

#include "tokens.h"

/* What a word does to a sentence's end. */
typedef enum { NO_MARK, FINAL_MARK, CLOSER, STRAIGHT_QUOTE } Mark;

static bool is_final_mark(Text word) {
    enum { ELLIPSIS = 0x2026 };
    for (size_t byte = 0; byte < word.size;) {
        Character character = decode_character(word, byte);
        uint32_t mark = character.code_point;
        if (mark != '.' && mark != '?' && mark != '!' && mark != ELLIPSIS) {
            return false;
        }
        byte += character.size;
    }
    return word.size > 0;
}

static Mark mark_of(Text word) {
    static const char *const CLOSERS[] = {
        "''", "'", "”", "’", "»", ")", "]", "}", "-RRB-", "-RSB-", "-RCB-",
    };
    if (word.size == 0 || is_lower(word.bytes[0]) || is_upper(word.bytes[0])) {
        return NO_MARK;
    }
    if (is_final_mark(word)) {
        return FINAL_MARK;
    }
    for (size_t i = 0; i < sizeof CLOSERS / sizeof *CLOSERS; i++) {
        if (are_equal(word, text_of(CLOSERS[i]))) {
            return CLOSER;
        }
    }
    return are_equal(word, text_of("\"")) ? STRAIGHT_QUOTE : NO_MARK;
}

/* The length of the sentence with which these tokens start. `is_quoted` says whether an odd number
   of straight quotes has come before, and is kept up to date. */
static size_t sentence_length(const Token *tokens, size_t count, bool *is_quoted) {
    bool has_ended = false;
    for (size_t i = 0; i < count; i++) {
        Mark mark = (Mark)tokens[i].word->mark;
        bool closes = (mark == CLOSER) | ((mark == STRAIGHT_QUOTE) & *is_quoted);
        if (has_ended & !closes & (mark != FINAL_MARK)) {
            return i;
        }
        *is_quoted ^= mark == STRAIGHT_QUOTE;
        has_ended = (mark == FINAL_MARK) | (has_ended & closes);
    }
    return count;
}

#endif
