/* From a feature's 40-bit key to the number of its row, in a look-up that reads one cache line.

   It works like the table of keytable.h, but stores no number for each key. Rows are in the order
   of their keys, so a bucket needs only that of its first, and holds over twice as many keys:

       | check 0 | check 1 | ... | check 14 | first row, count, spills |
       0         4         8     56         60                         64 bytes

   That matters, since tagging waits for these look-ups more than for anything else, and a smaller
   index stays in the processor's cache. */

#ifndef NLTK_DMS_ROWINDEX_H
#define NLTK_DMS_ROWINDEX_H

#include "keytable.h"

enum {
    INDEX_KEYS = 15,
    MEAN_INDEX_KEYS = 9, /* About one bucket in forty then spills. */
};

typedef struct {
    uint32_t checks[INDEX_KEYS];
    uint32_t count : 7;
    uint32_t spills : 1;
    uint32_t first_row : 24;
} IndexBucket;

typedef struct {
    IndexBucket *buckets;
    uint64_t home_count; /* The buckets that a key can choose. More follow, to spill into. */
    size_t count;        /* Of the keys. */
    Allocation allocation;
} RowIndex;

/* The place of the first check that matches, or INDEX_KEYS. */
INLINE uint32_t index_place(const IndexBucket *bucket, uint32_t check) {
#if defined(HAS_X86)
    const __m128i *quarters = (const __m128i *)bucket;
    __m128i wanted = _mm_set1_epi32((int)check);
    __m128i matches[4];
    for (int i = 0; i < 4; i++) {
        matches[i] = _mm_cmpeq_epi32(_mm_load_si128(quarters + i), wanted);
    }
    __m128i low = _mm_packs_epi32(matches[0], matches[1]);
    __m128i high = _mm_packs_epi32(matches[2], matches[3]);
    uint32_t a_bit_each = (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(low, high));
    return (uint32_t)lowest_bit(a_bit_each | 1u << INDEX_KEYS);
#elif defined(HAS_NEON)
    const uint32_t *checks = (const uint32_t *)bucket;
    uint32x4_t wanted = vdupq_n_u32(check);
    uint16x4_t matches[4];
    for (int i = 0; i < 4; i++) {
        matches[i] = vmovn_u32(vceqq_u32(vld1q_u32(checks + 4 * i), wanted));
    }
    uint8x8_t low = vmovn_u16(vcombine_u16(matches[0], matches[1]));
    uint8x8_t high = vmovn_u16(vcombine_u16(matches[2], matches[3]));
    uint8x8_t halves = vshrn_n_u16(vreinterpretq_u16_u8(vcombine_u8(low, high)), 4);
    uint64_t four_bits_each = vget_lane_u64(vreinterpret_u64_u8(halves), 0);
    return (uint32_t)lowest_bit(four_bits_each | UINT64_C(1) << 4 * INDEX_KEYS) >> 2;
#else
    uint32_t place = 0;
    while (place < INDEX_KEYS && bucket->checks[place] != check) {
        place++;
    }
    return place;
#endif
}

/* The number of the key's row, or 0 if this bucket lacks the key. */
INLINE uint32_t row_in_bucket(const IndexBucket *bucket, uint64_t key) {
    uint32_t place = index_place(bucket, key_check(key));
    uint32_t is_found = place < bucket->count;
    return (bucket->first_row + place) & (0 - is_found);
}

INLINE const IndexBucket *index_home(const RowIndex *index, uint64_t key) {
    return &index->buckets[key_home(key, index->home_count)];
}

/* Start to fetch what `index_find` will read. */
INLINE void index_prefetch(const RowIndex *index, uint64_t key) {
    PREFETCH(index_home(index, key));
}

/* The number of the key's row, counted from 1; or 0. */
INLINE uint32_t index_find(const RowIndex *index, uint64_t key) {
    const IndexBucket *bucket = index_home(index, key);
    uint32_t row = row_in_bucket(bucket, key);
    while (bucket->spills > row) {
        bucket++;
        row = row_in_bucket(bucket, key);
    }
    return row;
}

/* Put in the keys, which are sorted, and so fill the buckets from first to last. */
static void index_fill(RowIndex *index, const char *keys) {
    size_t current = 0; /* The bucket that is being filled, */
    uint32_t taken = 0; /* and how many keys it has. */
    for (size_t i = 0; i < index->count; i++) {
        uint64_t key = load_64(keys + i * sizeof key);
        size_t home = key_home(key, index->home_count);
        taken &= (uint32_t)0 - (home <= current); /* 0 in a new bucket, without a branch. */
        current = home > current ? home : current;
        if (taken == INDEX_KEYS) {
            index->buckets[current].spills = 1;
            current++;
            taken = 0;
        }
        IndexBucket *bucket = &index->buckets[current];
        bucket->checks[taken] = key_check(key);
        bucket->first_row = (i + 1 - taken) & PAYLOAD;
        taken++;
        bucket->count = taken & INDEX_KEYS;
    }
}

static bool index_allocate(RowIndex *index, size_t count) {
    if (count >= PAYLOAD) {
        return malformed("keys");
    }
    size_t most_spilled = count / INDEX_KEYS + 1;
    index->count = count;
    index->home_count = count / MEAN_INDEX_KEYS + FEWEST_BUCKETS;
    index->buckets =
        allocate_aligned(index->home_count + most_spilled, sizeof(IndexBucket), &index->allocation);
    return index->buckets != NULL ? true : no_memory();
}

/* Fill a zeroed index from an array of sorted keys. The caller frees it in any case. */
static bool index_build(RowIndex *index, PyObject *keys) {
    Py_buffer view;
    if (PyObject_GetBuffer(keys, &view, PyBUF_SIMPLE) < 0) {
        return false;
    }
    bool ok = index_allocate(index, (size_t)view.len / sizeof(uint64_t));
    if (ok) {
        index_fill(index, view.buf);
    }
    PyBuffer_Release(&view);
    return ok;
}

static void index_free(RowIndex *index) {
    free(index->allocation);
}

#endif
