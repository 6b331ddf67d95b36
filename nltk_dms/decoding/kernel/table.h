/* Hashing as in features/hashing.py, and a table from 40-bit keys to 24-bit numbers. */

#define PAYLOAD ((UINT64_C(1) << 24) - 1)
#define ABSENT 0
#define BOUNDARY UINT64_C(0x9E3779B97F4A7C15)
#define PRIME UINT64_C(0xB7E151628AED41)

INLINE uint64_t mix(uint64_t x) {
    for (int round = 0; round < 2; round++) x = (x ^ x >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return x ^ x >> 32;
}

typedef struct { const char *bytes; size_t size; } Text; /* UTF-8 */

static uint64_t hash_text(Text text) {
    uint64_t number = 1;
    for (size_t i = 0; i < text.size; i++) {
        number = number << 8 | (uint8_t)text.bytes[i];
        if (i >= 6) number %= PRIME;
    }
    return text.size ? mix(number) : ABSENT;
}

INLINE int lowest_bit(uint64_t bits) {
#if defined(__GNUC__)
    return __builtin_ctzll(bits);
#else
    int place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
#endif
}

/* One cache line. A key's top bits choose the bucket, and its low 32 bits are the check.
   Comparing all eight checks at once spares the branch, which hit or miss would mispredict. */
typedef struct { uint32_t checks[8], numbers[8]; } Bucket;
typedef struct { Bucket *buckets; void *block; int shift; } Table;

INLINE const Bucket *table_bucket(const Table *table, uint64_t key) {
    return table->buckets + (key >> table->shift);
}

/* The key's number, or 0. */
INLINE uint32_t table_find(const Table *table, uint64_t key) {
    uint32_t check = (uint32_t)(key >> 24);
    for (const Bucket *bucket = table_bucket(table, key);; bucket++) {
#ifdef __SSE2__
        const __m128i *checks = (const __m128i *)bucket->checks, wanted = _mm_set1_epi32((int)check);
        unsigned hits = (unsigned)_mm_movemask_epi8(
            _mm_packs_epi32(_mm_cmpeq_epi32(checks[0], wanted), _mm_cmpeq_epi32(checks[1], wanted)));
        uint32_t number = bucket->numbers[lowest_bit(hits | 1 << 14) / 2] & (0u - (hits != 0));
#else
        uint32_t number = 0;
        for (int i = 0; i < 8; i++) number |= bucket->checks[i] == check ? bucket->numbers[i] : 0;
#endif
        if (!bucket->numbers[7] || number) return number;
    }
}

enum { BY_PLACE = -1 };

/* Fill a table from sorted keys. Each has its number in its low bits, at most `largest`;
   or, if that is BY_PLACE, the keys are numbered from 1. */
static bool table_build(Table *table, PyObject *array, int64_t largest, size_t *count) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) < 0) return false;
    size_t n = (size_t)view.len / 8, place = 0;
    int bits = 8;
    while ((size_t)5 << bits < n) bits++;
    table->shift = 64 - bits;
    size_t buckets = ((size_t)1 << bits) + n / 8 + 2; /* Room for any overflow. */
    bool ok = n < PAYLOAD || malformed("keys");
    ok = ok && ((table->buckets = allocate_aligned(buckets, sizeof(Bucket), &table->block)) ||
                no_memory());
    for (size_t i = 0; ok && i < n; i++, place++) {
        uint64_t key;
        memcpy(&key, (const char *)view.buf + 8 * i, 8);
        uint64_t number = largest == BY_PLACE ? i + 1 : key & PAYLOAD;
        size_t home = 8 * (size_t)(key >> table->shift);
        if (place < home) place = home;
        if (largest != BY_PLACE && (int64_t)number > largest) ok = malformed("word tables");
        table->buckets[place / 8].checks[place % 8] = (uint32_t)(key >> 24);
        table->buckets[place / 8].numbers[place % 8] = (uint32_t)number;
    }
    if (count) *count = n;
    PyBuffer_Release(&view);
    return ok;
}
