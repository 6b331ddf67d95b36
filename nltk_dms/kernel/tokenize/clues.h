/* The sentence model, and what it sees of a gap. The twin of reference/clues.py.
 * Each clue is held as the hash of its value. */

#ifndef NLTK_DMS_TOKENIZE_CLUES_H
#define NLTK_DMS_TOKENIZE_CLUES_H

#include "gaps.h"

enum { SHAPE_SIZE = 4 };
typedef enum { FROM_START, FROM_END } Side;

static uint64_t named_clue(const char *value) {
    return hash_slice((Slice){(const uint8_t *)value, (ptrdiff_t)strlen(value)});
}

/* The value of a clue that would be empty. */
static uint64_t no_clue(void) {
    return named_clue("~");
}

static uint64_t word_clue(Slice word) {
    return word.size ? hash_in_lower_case(word) : no_clue();
}

static uint8_t shape_of(uint8_t stand_in) {
    if (is_kind(stand_in, CAPITALS)) {
        return 'X';
    }
    if (is_kind(stand_in, LETTERS)) {
        return 'x';
    }
    return is_kind(stand_in, DIGITS) ? '0' : stand_in;
}

/* One side of a run's shape, which has at most two of a kind in a row. */
static uint64_t shape_clue(Slice run, Side side) {
    uint8_t shape[SHAPE_SIZE]; /* In the order of reading. */
    int size = 0;
    for (ptrdiff_t i = 0; i < run.size && size < SHAPE_SIZE; i++) {
        uint8_t next = shape_of(run.stand_ins[side == FROM_START ? i : run.size - 1 - i]);
        if (size < 2 || shape[size - 1] != next || shape[size - 2] != next) {
            shape[size] = next;
            size++;
        }
    }
    uint64_t hash = EMPTY_HASH;
    for (int i = 0; i < size; i++) {
        hash = hash_onto(hash, shape[side == FROM_START ? i : size - 1 - i]);
    }
    return size ? hash : no_clue();
}

static uint64_t case_clue(Slice word) {
    return shape_clue(first_character(word), FROM_START);
}

static uint64_t kind_clue(const Tokenizer *tokenizer, Slice word) {
    unsigned lists = lists_of(tokenizer, word);
    if (lists & UNFINISHED) {
        return named_clue("unfinished");
    }
    if (lists & STARTERS) {
        return named_clue("starter");
    }
    if (is_abbreviation(word, lists)) {
        return named_clue("short");
    }
    return named_clue(lists & COMMON ? "common" : "other");
}

static uint64_t stop_clue(Slice ending) {
    for (ptrdiff_t i = 0; i < ending.size; i++) {
        if (is_at(ending, i, STOPS)) {
            return named_clue(".");
        }
    }
    return no_clue();
}

static uint64_t length_clue(const Gap *gap) {
    static const int steps[] = {1, 2, 3, 5, 9, 17};
    const size_t step_count = sizeof steps / sizeof *steps;
    ptrdiff_t length = sentence_length(gap, steps[step_count - 1]);
    char digit[] = "0";
    for (size_t i = 0; i < step_count; i++) {
        digit[0] += length >= steps[i];
    }
    return named_clue(digit);
}

static void read_clues(const Tokenizer *tokenizer, const Gap *gap, uint64_t clues[CLUE_COUNT]) {
    Slice ending = ending_of(gap->left);
    Slice left_word = last_word(gap->left);
    Slice right_word = first_word(gap->right);
    Slice right_last = slice(gap->right, gap->right.size - 1, gap->right.size);
    clues[CLUE_STOP] = stop_clue(ending);
    clues[CLUE_ENDING] = shape_clue(ending, FROM_END);
    clues[CLUE_LEFT_WORD] = word_clue(left_word);
    clues[CLUE_LEFT_SHAPE] = shape_clue(gap->left, FROM_END);
    clues[CLUE_LEFT_KIND] = kind_clue(tokenizer, left_word);
    clues[CLUE_RIGHT_WORD] = word_clue(right_word);
    clues[CLUE_RIGHT_SHAPE] = shape_clue(gap->right, FROM_START);
    clues[CLUE_RIGHT_KIND] = kind_clue(tokenizer, right_word);
    clues[CLUE_RIGHT_CASE] = case_clue(right_word);
    clues[CLUE_RIGHT_ENDING] = shape_clue(ending_of(right_last), FROM_END);
    clues[CLUE_EARLIER_CASE] = case_clue(first_word(gap->earlier));
    clues[CLUE_LATER_CASE] = case_clue(first_word(gap->later));
    clues[CLUE_FIRST_CASE] = case_clue(gap->opening);
    clues[CLUE_LENGTH] = length_clue(gap);
    clues[CLUE_BRACKET] = gap->is_bracketed ? named_clue("(") : no_clue();
}

/* Whether the model's votes end the sentence at a gap. */
static bool by_model(const Tokenizer *tokenizer, const Gap *gap) {
    uint64_t clues[CLUE_COUNT];
    read_clues(tokenizer, gap, clues);
    int64_t total = 0;
    for (size_t i = 0; i < tokenizer->model.size; i++) {
        const Votes *votes = &tokenizer->model.items[i];
        uint64_t key = EMPTY_HASH;
        for (size_t j = 0; j < votes->clue_count; j++) {
            key = hash_onto(key, clues[votes->clues[j]]);
        }
        total += map_get(&votes->weights, key);
    }
    return total > 0;
}

#endif
