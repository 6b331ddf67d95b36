/* The sentence model, and what it sees of a gap. The twin of reference/features.py.
 * Each feature is held as the hash of its value. */

#ifndef NLTK_DMS_TOKENIZE_FEATURES_H
#define NLTK_DMS_TOKENIZE_FEATURES_H

#include "runs.h"

enum { SHAPE_SIZE = 4 };
typedef enum { FROM_START, FROM_END } Side;

static uint64_t named_feature(const char *value) {
    return hash_slice((Slice){(const uint8_t *)value, (ptrdiff_t)strlen(value)});
}

/* The value of a feature that would be empty. */
static uint64_t no_feature(void) {
    return named_feature("~");
}

static uint64_t word_feature(Slice word) {
    return word.size ? hash_in_lower_case(word) : no_feature();
}

static uint8_t shape_of(uint8_t char_class) {
    if (is_kind(char_class, CAPITALS)) {
        return 'X';
    }
    if (is_kind(char_class, LETTERS)) {
        return 'x';
    }
    return is_kind(char_class, DIGITS) ? '0' : char_class;
}

/* One side of a run's shape, which has at most two of a kind in a row. */
static uint64_t shape_feature(Slice run, Side side) {
    uint8_t shape[SHAPE_SIZE]; /* In the order of reading. */
    int size = 0;
    for (ptrdiff_t i = 0; i < run.size && size < SHAPE_SIZE; i++) {
        uint8_t next = shape_of(run.items[side == FROM_START ? i : run.size - 1 - i]);
        if (size < 2 || shape[size - 1] != next || shape[size - 2] != next) {
            shape[size] = next;
            size++;
        }
    }
    uint64_t hash = EMPTY_HASH;
    for (int i = 0; i < size; i++) {
        hash = hash_onto(hash, shape[side == FROM_START ? i : size - 1 - i]);
    }
    return size ? hash : no_feature();
}

static uint64_t case_feature(Slice word) {
    return shape_feature(first_character(word), FROM_START);
}

static uint64_t kind_feature(const Tokenizer *tokenizer, Slice word) {
    unsigned lists = lists_of(tokenizer, word);
    if (lists & UNFINISHED) {
        return named_feature("unfinished");
    }
    if (lists & STARTERS) {
        return named_feature("starter");
    }
    if (is_abbreviation(word, lists)) {
        return named_feature("short");
    }
    return named_feature(lists & COMMON ? "common" : "other");
}

static uint64_t stop_feature(Slice ending) {
    for (ptrdiff_t i = 0; i < ending.size; i++) {
        if (is_at(ending, i, STOPS)) {
            return named_feature(".");
        }
    }
    return no_feature();
}

static uint64_t length_feature(const Gap *gap) {
    static const int steps[] = {1, 2, 3, 5, 9, 17};
    const size_t step_count = sizeof steps / sizeof *steps;
    ptrdiff_t length = sentence_length(gap, steps[step_count - 1]);
    char digit[] = "0";
    for (size_t i = 0; i < step_count; i++) {
        digit[0] += length >= steps[i];
    }
    return named_feature(digit);
}

static void read_features(const Tokenizer *tokenizer, const Gap *gap,
                          uint64_t features[FEATURE_COUNT]) {
    Slice ending = ending_of(gap->left);
    Slice left_word = last_word(gap->left);
    Slice right_word = first_word(gap->right);
    Slice right_last = slice(gap->right, gap->right.size - 1, gap->right.size);
    features[FEATURE_STOP] = stop_feature(ending);
    features[FEATURE_ENDING] = shape_feature(ending, FROM_END);
    features[FEATURE_LEFT_WORD] = word_feature(left_word);
    features[FEATURE_LEFT_SHAPE] = shape_feature(gap->left, FROM_END);
    features[FEATURE_LEFT_KIND] = kind_feature(tokenizer, left_word);
    features[FEATURE_RIGHT_WORD] = word_feature(right_word);
    features[FEATURE_RIGHT_SHAPE] = shape_feature(gap->right, FROM_START);
    features[FEATURE_RIGHT_KIND] = kind_feature(tokenizer, right_word);
    features[FEATURE_RIGHT_CASE] = case_feature(right_word);
    features[FEATURE_RIGHT_ENDING] = shape_feature(ending_of(right_last), FROM_END);
    features[FEATURE_EARLIER_CASE] = case_feature(first_word(gap->earlier));
    features[FEATURE_LATER_CASE] = case_feature(first_word(gap->later));
    features[FEATURE_FIRST_CASE] = case_feature(gap->opening);
    features[FEATURE_LENGTH] = length_feature(gap);
    features[FEATURE_BRACKET] = gap->is_bracketed ? named_feature("(") : no_feature();
}

/* Whether the model's weights end the sentence at a gap. */
static bool by_model(const Tokenizer *tokenizer, const Gap *gap) {
    uint64_t features[FEATURE_COUNT];
    read_features(tokenizer, gap, features);
    int64_t total = 0;
    for (size_t i = 0; i < tokenizer->model.size; i++) {
        const WeightedTemplate *table = &tokenizer->model.items[i];
        uint64_t key = EMPTY_HASH;
        for (size_t j = 0; j < table->feature_count; j++) {
            key = hash_onto(key, features[table->features[j]]);
        }
        total += map_get(&table->weights, key);
    }
    return total > 0;
}

#endif
