/* From a model's sparse weights to dense rows, whose layout vectors.h draws. */

#ifndef NLTK_DMS_WEIGHTS_H
#define NLTK_DMS_WEIGHTS_H

#include "tag.h"
#include "vectors.h"

enum { MOST_TAGS = 4096 };

/* An item of the sizes or the columns. */
INLINE size_t sparse_index(Buffer array, size_t index_size, size_t i) {
    if (index_size == 1) {
        return (uint8_t)array.bytes[i];
    }
    uint16_t index;
    memcpy(&index, array.bytes + i * sizeof index, sizeof index);
    return index;
}

INLINE Status weights_fill(Weights *weights, const WeightsSpec sparse, size_t index_size) {
    const size_t row_count = weights->index.count;
    const size_t value_count = sparse.values.size;
    const size_t tag_count = (size_t)weights->tag_count;
    const size_t stride = weights->stride;
    if (sparse.sizes.size != row_count * index_size ||
        sparse.columns.size != value_count * index_size) {
        return MALFORMED;
    }
    weights->rows = allocate_aligned(row_count + 1, stride, &weights->allocation);
    if (weights->rows == NULL) {
        return NO_MEMORY;
    }
    Weight *row = weights->rows;
    size_t start = 0;
    for (size_t i = 0; i < row_count; i++) {
        row += stride;
        size_t end = start + sparse_index(sparse.sizes, index_size, i);
        if (end > value_count) {
            return MALFORMED;
        }
        for (size_t j = start; j < end; j++) {
            size_t tag = sparse_index(sparse.columns, index_size, j);
            if (tag >= tag_count) {
                return MALFORMED;
            }
            row[tag] = (Weight)sparse.values.bytes[j];
        }
        start = end;
    }
    return OK;
}

/* Fill zeroed weights, which the caller frees whether or not this succeeds. */
static Status weights_read(Weights *weights, const WeightsSpec *spec, size_t tag_count) {
    if (tag_count < 1 || tag_count > MOST_TAGS) {
        return MALFORMED;
    }
    weights->tag_count = (int)tag_count;
    weights->stride = (tag_count + BLOCK - 1) / BLOCK * BLOCK;
    Status status = table_build(&weights->index, spec->keys);
    if (status != OK) {
        return status;
    }
    return tag_count < 256 ? weights_fill(weights, *spec, 1) : weights_fill(weights, *spec, 2);
}

static void weights_free(Weights *weights) {
    table_free(&weights->index);
    free(weights->allocation);
}

#endif
