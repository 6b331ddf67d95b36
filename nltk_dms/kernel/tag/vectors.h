/* The loops over all the tags, and the look-up of features, in plain C. vectors_x86.h and
   vectors_neon.h have their twins. They are sums and comparisons of integers, so every twin gives
   the same result.

   Scores and weights come in blocks of 64 tags. With 49 tags, a row of weights is one cache line:

       | tag 0 | tag 1 | ... | tag 48 |  0  | ... |  0  |
       0       1       2     48       49          63    64 bytes

   A block of scores has 16 bits for each tag. In its padding stands NO_SCORE, which never wins. */

#ifndef NLTK_DMS_VECTORS_H
#define NLTK_DMS_VECTORS_H

#include "../common/keytable.h"

typedef int8_t Weight;
typedef int16_t Score; /* A sum of at most 255 weights, which cannot overflow. */

typedef uint8_t Activation; /* Of 7 bits, so that two products with weights add up in 16. */

enum { BLOCK = 64, NO_SCORE = INT16_MIN, HIGHEST_ACTIVATION = 127, QUAD = 4 };

/* Where a matrix with one block of outputs has a weight. Its inputs go in fours, and each output's
   four weights stand together, as the processors' instructions take them. */
INLINE size_t matrix_place(size_t input, size_t output) {
    return (input / QUAD * BLOCK + output) * QUAD + input % QUAD;
}

/* A model's rows. Row 0 is all zeros, so a feature that the model lacks is added like any other. */
typedef struct {
    KeyTable index; /* A key's place is the number of its row. */
    Weight *rows;
    Allocation allocation;
    int tag_count;
    size_t stride; /* The tags of a row, with its padding. */
} Weights;

/* What is to be added up: at least one earlier sum, and any number of rows. */
typedef struct {
    const Score *const *sums;
    const Weight *const *rows;
    int sum_count;
    int row_count;
} Terms;

typedef struct {
    const char *name;
    /* Add up the terms for `stride` tags, a whole number of blocks. Returns the highest score.
       `scores` may be one of the sums. */
    int (*add_up)(const Terms *terms, size_t stride, Score *scores);
    /* A bit for each of a block's scores that is above `floor`, the first tag's lowest. */
    uint64_t (*above)(const Score *block, Score floor);
    /* Find the row of each key, and start to fetch it. Its bucket should have been prefetched. */
    void (*find_rows)(const Weights *weights, const uint64_t *keys, size_t count,
                      const Weight **rows);
    /* One block of outputs, from a whole number of fours of inputs. */
    void (*multiply)(const Activation *inputs, size_t count, const Weight *matrix,
                     int32_t *outputs);
} Vectors;

INLINE const Weight *weights_row(const Weights *weights, uint32_t number) {
    return weights->rows + number * weights->stride;
}

INLINE void find_rows_by(FirstMatch *match, const Weights *weights, const uint64_t *keys,
                         size_t count, const Weight **rows) {
    const Weights local = *weights; /* Writing the rows cannot change a copy. */
    for (size_t i = 0; i < count; i++) {
        rows[i] = weights_row(&local, table_place_by(match, &local.index, keys[i]));
        PREFETCH(rows[i]);
    }
}

/* This uses SSE2 or NEON where the processor always has it. */
static void plain_find_rows(const Weights *weights, const uint64_t *keys, size_t count,
                            const Weight **rows) {
    find_rows_by(first_match, weights, keys, count, rows);
}

static int plain_add_up(const Terms *terms, size_t stride, Score *scores) {
    Score top = NO_SCORE;
    for (size_t block = 0; block < stride; block += BLOCK) {
        Score total[BLOCK];
        memcpy(total, terms->sums[0] + block, sizeof total);
        for (int i = 1; i < terms->sum_count; i++) {
            const Score *sum = terms->sums[i] + block;
            for (int tag = 0; tag < BLOCK; tag++) {
                total[tag] = (Score)(total[tag] + sum[tag]);
            }
        }
        for (int i = 0; i < terms->row_count; i++) {
            const Weight *row = terms->rows[i] + block;
            for (int tag = 0; tag < BLOCK; tag++) {
                total[tag] = (Score)(total[tag] + row[tag]);
            }
        }
        for (int tag = 0; tag < BLOCK; tag++) {
            top = total[tag] > top ? total[tag] : top;
        }
        memcpy(scores + block, total, sizeof total);
    }
    return top;
}

static uint64_t plain_above(const Score *block, Score floor) {
    uint64_t bits = 0;
    for (int tag = 0; tag < BLOCK; tag++) {
        bits |= (uint64_t)(block[tag] > floor) << tag;
    }
    return bits;
}

static void plain_multiply(const Activation *inputs, size_t count, const Weight *matrix,
                           int32_t *outputs) {
    int32_t total[BLOCK] = {0};
    for (size_t input = 0; input < count; input += QUAD) {
        const Weight *weights = matrix + input * BLOCK;
        for (int output = 0; output < BLOCK; output++) {
            for (int i = 0; i < QUAD; i++) {
                total[output] += inputs[input + (size_t)i] * weights[output * QUAD + i];
            }
        }
    }
    memcpy(outputs, total, sizeof total);
}

/* Four inputs as one number, to be copied to every lane of a register. */
INLINE int32_t quad_at(const Activation *inputs) {
    int32_t quad;
    memcpy(&quad, inputs, sizeof quad);
    return quad;
}

static const Vectors PLAIN_VECTORS = {"portable", plain_add_up, plain_above, plain_find_rows,
                                      plain_multiply};

#endif
