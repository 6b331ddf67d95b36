/* A model's table of 40-bit keys, in which a look-up reads one cache line.

   A key's *place* is its position among the sorted keys, counted from 1. Its top bits choose a
   bucket, and its low 32 bits are the check. A bucket needs only the place of its first key:

       | check 0 | check 1 | ... | check 14 | first place, count, spills |
       0         4         8     56         60                           64 bytes

   All the checks are compared at once, so nothing branches on hit or miss, which no processor could
   predict. A key that finds its bucket full goes to the next, and sets `spills`. The table is kept
   small, since tagging waits for these look-ups more than for anything else. */

#ifndef NLTK_DMS_KEYTABLE_H
#define NLTK_DMS_KEYTABLE_H

#include "hashing.h"

enum {
    BUCKET_KEYS = 15,
    MEAN_BUCKET_KEYS = 9, /* About one bucket in forty then spills. */
    FEWEST_BUCKETS = 256, /* So that the bucket tells the 8 bits of a key that the check lacks. */
};

typedef struct {
    uint32_t checks[BUCKET_KEYS];
    uint32_t count : 7;
    uint32_t spills : 1;
    uint32_t first_place : 24;
} Bucket;

typedef struct {
    Bucket *buckets;
    uint64_t home_count; /* The buckets that a key can choose. More follow, to spill into. */
    size_t count;        /* Of the keys. */
    uint32_t *numbers;   /* By place, if the keys have numbers. Place 0 has number 0. */
    Allocation allocation;
} KeyTable;

/* These functions take a key in the top 40 bits, and ignore what stands below it. */
INLINE size_t key_home(uint64_t key, uint64_t home_count) {
    return (size_t)((key >> 32) * home_count >> 32);
}

INLINE uint32_t key_check(uint64_t key) {
    return (uint32_t)(key >> 24);
}

/* Which check is the first that matches, or BUCKET_KEYS. */
static inline uint32_t first_match(const Bucket *bucket, uint32_t check) {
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
    return (uint32_t)lowest_bit(a_bit_each | 1u << BUCKET_KEYS);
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
    return (uint32_t)lowest_bit(four_bits_each | UINT64_C(1) << 4 * BUCKET_KEYS) >> 2;
#else
    uint32_t match = 0;
    while (match < BUCKET_KEYS && bucket->checks[match] != check) {
        match++;
    }
    return match;
#endif
}

/* A key's place from the first check that matches, or 0 if that is no key's. */
INLINE uint32_t place_of_match(const Bucket *bucket, uint32_t match) {
    uint32_t is_found = match < bucket->count;
    return (bucket->first_place + match) & (0 - is_found);
}

INLINE const Bucket *table_home(const KeyTable *table, uint64_t key) {
    return &table->buckets[key_home(key, table->home_count)];
}

/* Start to fetch what `table_place` will read. */
INLINE void table_prefetch(const KeyTable *table, uint64_t key) {
    PREFETCH(table_home(table, key));
}

/* `first_match`, or its twin in wider instructions. */
typedef uint32_t FirstMatch(const Bucket *bucket, uint32_t check);

INLINE uint32_t table_place_by(FirstMatch *match, const KeyTable *table, uint64_t key) {
    const Bucket *bucket = table_home(table, key);
    uint32_t place = place_of_match(bucket, match(bucket, key_check(key)));
    /* One comparison for "it spills, and the key was not found", so that it is one rare branch. */
    while (bucket->spills > place) {
        bucket++;
        place = place_of_match(bucket, match(bucket, key_check(key)));
    }
    return place;
}

/* The key's place, or 0. */
INLINE uint32_t table_place(const KeyTable *table, uint64_t key) {
    return table_place_by(first_match, table, key);
}

/* The key's number, or 0. */
INLINE uint32_t table_number(const KeyTable *table, uint64_t key) {
    return table->numbers[table_place(table, key)];
}

/* Put in the keys, which are sorted, and so fill the buckets from first to last. */
static inline void table_fill(KeyTable *table, const char *keys) {
    const KeyTable local = *table; /* Writing the buckets cannot change a copy. */
    size_t current = 0;            /* The bucket that is being filled, */
    uint32_t taken = 0;            /* and how many keys it has. */
    for (size_t i = 0; i < local.count; i++) {
        uint64_t key = load_64(keys + i * sizeof key);
        size_t home = key_home(key, local.home_count);
        taken &= (uint32_t)0 - (home <= current); /* 0 in a new bucket, without a branch. */
        current = GREATER(home, current);
        if (taken == BUCKET_KEYS) {
            local.buckets[current].spills = 1;
            current++;
            taken = 0;
        }
        Bucket *bucket = &local.buckets[current];
        bucket->checks[taken] = key_check(key);
        bucket->first_place = (i + 1 - taken) & PAYLOAD;
        taken++;
        bucket->count = taken & BUCKET_KEYS;
        bucket->spills = 0; /* With all three set, the old ones need not be read. */
    }
}

/* Fill a zeroed table from sorted 64-bit keys. The caller frees it in any case. */
static inline Status table_build(KeyTable *table, Buffer keys) {
    table->count = keys.size / sizeof(uint64_t);
    if (table->count >= PAYLOAD) {
        return MALFORMED;
    }
    table->home_count = table->count / MEAN_BUCKET_KEYS + FEWEST_BUCKETS;
    size_t most_spilled = table->count / BUCKET_KEYS + 1; /* Untouched memory costs nothing. */
    size_t bucket_count = (size_t)table->home_count + most_spilled;
    table->buckets = allocate_aligned(bucket_count, sizeof(Bucket), &table->allocation);
    if (table->buckets == NULL) {
        return NO_MEMORY;
    }
    table_fill(table, keys.bytes);
    return OK;
}

/* The same for the entries of a word table: keys with a number of at most `largest` below them. */
static inline Status table_build_with_numbers(KeyTable *table, Buffer entries, uint64_t largest) {
    Status status = table_build(table, entries);
    if (status != OK) {
        return status;
    }
    table->numbers = malloc((table->count + 1) * sizeof *table->numbers);
    if (table->numbers == NULL) {
        return NO_MEMORY;
    }
    table->numbers[0] = 0;
    uint32_t highest = 0;
    for (size_t i = 0; i < table->count; i++) {
        uint32_t number = (uint32_t)(load_64(entries.bytes + i * sizeof(uint64_t)) & PAYLOAD);
        table->numbers[i + 1] = number;
        highest = GREATER(highest, number);
    }
    return highest <= largest ? OK : MALFORMED;
}

static inline void table_free(KeyTable *table) {
    free(table->allocation);
    free(table->numbers);
}

#endif
