/* Dense rows of weights, and the vector loops over them.
   A row is padded to blocks of 64 tags, each one cache line. Row 0 is all zeros. */

enum { BLOCK = 64, MOST_TAGS = 4096, FINE = 256 };

typedef struct {
    Table places; /* From a feature's key to its row. */
    int8_t *rows;
    void *block;
    int tag_count, stride;
} Weights;

static void weights_free(Weights *w) { free(w->places.block), free(w->block); }

/* From the arrays of model/weights.py: keys, sizes, columns and values. */
static bool weights_read(Weights *w, PyObject *spec, size_t tag_count) {
    PyObject *keys;
    Py_buffer sizes, columns, values;
    if (!tag_count || tag_count > MOST_TAGS) return malformed("tags");
    if (!PyArg_ParseTuple(spec, "Oy*y*y*", &keys, &sizes, &columns, &values)) return false;
    w->tag_count = (int)tag_count;
    w->stride = (w->tag_count + BLOCK - 1) / BLOCK * BLOCK;
    size_t count = 0, next = 0, total = (size_t)values.len, wide = tag_count >= 256;
    bool ok = table_build(&w->places, keys, BY_PLACE, &count);
    ok = ok && (((size_t)sizes.len == count << wide && (size_t)columns.len == total << wide) ||
                malformed("weights"));
    ok = ok && ((w->rows = allocate_aligned(count + 1, (size_t)w->stride, &w->block)) || no_memory());
#define INDEX(view, i) (wide ? ((uint16_t *)(view).buf)[i] : ((uint8_t *)(view).buf)[i])
    for (size_t i = 0; ok && i < count; i++) {
        int8_t *row = w->rows + (i + 1) * (size_t)w->stride;
        for (size_t end = next + INDEX(sizes, i); ok && next < end; next++) {
            ok = (next < total && INDEX(columns, next) < tag_count) || malformed("weights");
            if (ok) row[INDEX(columns, next)] = ((int8_t *)values.buf)[next];
        }
    }
#undef INDEX
    PyBuffer_Release(&sizes), PyBuffer_Release(&columns), PyBuffer_Release(&values);
    return ok;
}

INLINE const int8_t *weights_row(const Weights *w, uint32_t row) {
    return w->rows + (size_t)row * (size_t)w->stride;
}

/* scores = start + the sum of the rows. Returns the highest. 255 rows cannot overflow. */
INLINE int add_rows(const Weights *w, const uint32_t *rows, int count, const int16_t *start,
                    int16_t *scores) {
    int16_t top = INT16_MIN;
    for (int block = 0; block < w->stride; block += BLOCK) {
        int16_t sums[BLOCK];
        memcpy(sums, start + block, sizeof sums);
        for (int i = 0; i < count; i++) {
            const int8_t *row = weights_row(w, rows[i]) + block;
            KEEP_APART(row);
            for (int t = 0; t < BLOCK; t++) sums[t] = (int16_t)(sums[t] + row[t]);
        }
        memcpy(scores + block, sums, sizeof sums);
        for (int t = 0; t < BLOCK; t++) top = sums[t] > top ? sums[t] : top;
    }
    return top;
}

/* A bit for each of 64 scores that is above `floor`. */
INLINE uint64_t scores_above(const int16_t *scores, int16_t floor) {
    uint64_t bits = 0;
#ifdef __SSE2__
    const __m128i *parts = (const __m128i *)scores, bound = _mm_set1_epi16(floor);
    for (int i = 0; i < BLOCK / 8; i += 2) {
        __m128i low = _mm_cmpgt_epi16(_mm_loadu_si128(parts + i), bound);
        __m128i high = _mm_cmpgt_epi16(_mm_loadu_si128(parts + i + 1), bound);
        bits |= (uint64_t)(unsigned)_mm_movemask_epi8(_mm_packs_epi16(low, high)) << 8 * i;
    }
#else
    for (int t = 0; t < BLOCK; t++) bits |= (uint64_t)(scores[t] > floor) << t;
#endif
    return bits;
}
