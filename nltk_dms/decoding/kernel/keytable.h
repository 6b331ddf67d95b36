/* A table from 40-bit keys to numbers above 0, in which a look-up reads one cache line.

   The key's top bits choose a bucket, and its low 32 bits are the check:

       | check 0 | ... | check 6 | spills | number 0 | ... | number 6 |    0    |
       0         4     24        28       32         36    56         60       64 bytes

   All the checks are compared at once. The first that matches gives the place of the number, and
   if none does, the place is that of the closing 0. So nothing branches on hit or miss, which no
   processor could predict. A key that finds its bucket full goes to the next, and sets `spills`. */

#ifndef NLTK_DMS_KEYTABLE_H
#define NLTK_DMS_KEYTABLE_H

#include "allocation.h"
#include "arguments.h"
#include "hashing.h"

enum {
    BUCKET_KEYS = 7,
    MEAN_BUCKET_KEYS = 4, /* About one bucket in sixteen then spills. */
    FEWEST_BUCKETS = 256, /* So that the bucket tells the 8 bits of a key that the check lacks. */
};

typedef struct {
    uint32_t checks[BUCKET_KEYS];
    uint32_t spills;
    uint32_t numbers[BUCKET_KEYS + 1];
} Bucket;

typedef struct {
    Bucket *buckets;
    uint64_t home_count; /* The buckets that a key can choose. More follow, to spill into. */
    size_t count;        /* Of the keys. */
    Allocation allocation;
} KeyTable;

/* These functions take a key in the top 40 bits, and ignore what stands below it. */
INLINE size_t key_home(uint64_t key, uint64_t home_count) {
    return (size_t)((key >> 32) * home_count >> 32);
}

INLINE uint32_t key_check(uint64_t key) {
    return (uint32_t)(key >> 24);
}

/* The place of the first check that matches, or BUCKET_KEYS. */
INLINE int bucket_place(const Bucket *bucket, uint32_t check) {
#if defined(HAS_X86)
    const __m128i *halves = (const __m128i *)bucket;
    __m128i wanted = _mm_set1_epi32((int)check);
    __m128i low = _mm_cmpeq_epi32(_mm_load_si128(halves), wanted);
    __m128i high = _mm_cmpeq_epi32(_mm_load_si128(halves + 1), wanted);
    uint32_t two_bits_each = (uint32_t)_mm_movemask_epi8(_mm_packs_epi32(low, high));
    return lowest_bit(two_bits_each | 1u << 2 * BUCKET_KEYS) >> 1;
#elif defined(HAS_NEON)
    const uint32_t *checks = (const uint32_t *)bucket;
    uint32x4_t wanted = vdupq_n_u32(check);
    uint16x4_t low = vmovn_u32(vceqq_u32(vld1q_u32(checks), wanted));
    uint16x4_t high = vmovn_u32(vceqq_u32(vld1q_u32(checks + 4), wanted));
    uint8x8_t matches = vmovn_u16(vcombine_u16(low, high));
    uint64_t a_byte_each = vget_lane_u64(vreinterpret_u64_u8(matches), 0);
    return lowest_bit(a_byte_each | UINT64_C(1) << 8 * BUCKET_KEYS) >> 3;
#else
    int place = BUCKET_KEYS;
    for (int i = BUCKET_KEYS - 1; i >= 0; i--) {
        place = bucket->checks[i] == check ? i : place;
    }
    return place;
#endif
}

/* Start to fetch what `table_find` will read. */
INLINE void table_prefetch(const KeyTable *table, uint64_t key) {
    PREFETCH(&table->buckets[key_home(key, table->home_count)]);
}

/* The key's number, or 0. */
INLINE uint32_t table_find(const KeyTable *table, uint64_t key) {
    const Bucket *bucket = &table->buckets[key_home(key, table->home_count)];
    uint32_t number = bucket->numbers[bucket_place(bucket, key_check(key))];
    /* One comparison for "it spills, and the key was not found", so that it is one rare branch. */
    while (bucket->spills > number) {
        bucket++;
        number = bucket->numbers[bucket_place(bucket, key_check(key))];
    }
    return number;
}

/* Put in the keys, which are sorted, and so fill the buckets from first to last. */
static inline bool table_fill(KeyTable *table, const char *entries, int64_t largest) {
    size_t current = 0; /* The bucket that is being filled, */
    size_t taken = 0;   /* and how many keys it has. */
    for (size_t i = 0; i < table->count; i++) {
        uint64_t entry = load_64(entries + i * sizeof entry);
        uint64_t number = entry & PAYLOAD;
        if ((int64_t)number > largest) {
            return malformed("word tables");
        }
        size_t home = key_home(entry, table->home_count);
        taken &= (size_t)0 - (home <= current); /* 0 in a new bucket, without a branch. */
        current = home > current ? home : current;
        if (taken == BUCKET_KEYS) {
            table->buckets[current].spills = 1;
            current++;
            taken = 0;
        }
        table->buckets[current].checks[taken] = key_check(entry);
        table->buckets[current].numbers[taken] = (uint32_t)number;
        taken++;
    }
    return true;
}

static inline bool table_allocate(KeyTable *table, size_t count) {
    if (count >= PAYLOAD) {
        return malformed("keys");
    }
    size_t home_count = count / MEAN_BUCKET_KEYS + FEWEST_BUCKETS;
    size_t most_spilled = count / BUCKET_KEYS + 1; /* Memory that is never touched costs nothing. */
    table->count = count;
    table->home_count = home_count;
    table->buckets =
        allocate_aligned(home_count + most_spilled, sizeof(Bucket), &table->allocation);
    if (table->buckets == NULL) {
        return no_memory();
    }
    return true;
}

/* Fill a zeroed table from an array of sorted keys. Each has its number in its low bits, at most
   `largest`. The caller frees the table, whether or not this succeeds. */
static inline bool table_build(KeyTable *table, PyObject *array, int64_t largest) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) < 0) {
        return false;
    }
    bool ok = table_allocate(table, (size_t)view.len / sizeof(uint64_t));
    if (ok) {
        ok = table_fill(table, view.buf, largest);
    }
    PyBuffer_Release(&view);
    return ok;
}

static inline void table_free(KeyTable *table) {
    free(table->allocation);
}

#endif
