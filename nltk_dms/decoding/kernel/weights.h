/* A model's weights as dense rows, whose layout vectors.h draws. Row 0 is all zeros, so a feature
   that the model lacks is added like any other. */

#ifndef NLTK_DMS_WEIGHTS_H
#define NLTK_DMS_WEIGHTS_H

#include "rowindex.h"
#include "vectors.h"

enum { MOST_TAGS = 4096 };

typedef struct {
    RowIndex index;
    Weight *rows;
    Allocation allocation;
    int tag_count;
    size_t stride; /* The tags of a row, with its padding. */
} Weights;

INLINE const Weight *weights_row(const Weights *weights, uint32_t number) {
    return weights->rows + number * weights->stride;
}

/* Find the row of each key, and start to fetch it. The keys' buckets should have been prefetched.
 */
INLINE void find_rows(const Weights *weights, const uint64_t *keys, size_t count,
                      const Weight **rows) {
    const Weights local = *weights; /* Writing the rows cannot change a copy. */
    for (size_t i = 0; i < count; i++) {
        rows[i] = weights_row(&local, index_find(&local.index, keys[i]));
        PREFETCH(rows[i]);
    }
}

/* The arrays of model/weights.py. From 256 tags on, sizes and columns have 16 bits. */
typedef struct {
    Py_buffer sizes;
    Py_buffer columns;
    Py_buffer values;
    size_t index_size;
} SparseRows;

INLINE size_t sparse_index(const Py_buffer *array, size_t index_size, size_t i) {
    if (index_size == 1) {
        return ((const uint8_t *)array->buf)[i];
    }
    uint16_t index;
    memcpy(&index, (const char *)array->buf + i * sizeof index, sizeof index);
    return index;
}

static bool weights_fill(Weights *weights, const SparseRows sparse) {
    const size_t row_count = weights->index.count;
    const size_t value_count = (size_t)sparse.values.len;
    const size_t tag_count = (size_t)weights->tag_count;
    const size_t stride = weights->stride;
    if ((size_t)sparse.sizes.len != row_count * sparse.index_size ||
        (size_t)sparse.columns.len != value_count * sparse.index_size) {
        return malformed("weights");
    }
    weights->rows = allocate_aligned(row_count + 1, stride, &weights->allocation);
    if (weights->rows == NULL) {
        return no_memory();
    }
    const Weight *values = sparse.values.buf;
    Weight *row = weights->rows;
    size_t start = 0;
    for (size_t i = 0; i < row_count; i++) {
        row += stride;
        size_t end = start + sparse_index(&sparse.sizes, sparse.index_size, i);
        if (end > value_count) {
            return malformed("weights");
        }
        for (size_t j = start; j < end; j++) {
            size_t tag = sparse_index(&sparse.columns, sparse.index_size, j);
            if (tag >= tag_count) {
                return malformed("weights");
            }
            row[tag] = values[j];
        }
        start = end;
    }
    return true;
}

/* Read a WeightsSpec into zeroed weights, which the caller frees whether or not this succeeds. */
static bool weights_read(Weights *weights, PyObject *spec) {
    static char *names[] = {"tag_count", "keys", "sizes", "columns", "values", NULL};
    PyObject *keys;
    SparseRows sparse;
    if (!read_fields(spec, "iOy*y*y*", names, &weights->tag_count, &keys, &sparse.sizes,
                     &sparse.columns, &sparse.values)) {
        return false;
    }
    bool ok;
    if (weights->tag_count < 1 || weights->tag_count > MOST_TAGS) {
        ok = malformed("tags");
    } else {
        weights->stride = (size_t)(weights->tag_count + BLOCK - 1) / BLOCK * BLOCK;
        sparse.index_size = weights->tag_count < 256 ? 1 : 2;
        ok = index_build(&weights->index, keys) && weights_fill(weights, sparse);
    }
    PyBuffer_Release(&sparse.sizes);
    PyBuffer_Release(&sparse.columns);
    PyBuffer_Release(&sparse.values);
    return ok;
}

static void weights_free(Weights *weights) {
    index_free(&weights->index);
    free(weights->allocation);
}

#endif
