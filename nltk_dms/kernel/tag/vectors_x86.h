/* The loops of vectors.h for x86-64: in SSE2, which every such processor has, AVX2 and AVX-512.
   A block's scores stay in registers while the terms are added. */

#ifndef NLTK_DMS_VECTORS_X86_H
#define NLTK_DMS_VECTORS_X86_H

#include "vectors.h"

#ifdef HAS_X86

/* GCC and Clang must be told which functions may use wider instructions. MSVC lets any. */
#ifdef HAS_GNU_C
#include <cpuid.h>
#define USING(instructions) __attribute__((target(instructions)))
#else
#define USING(instructions)
#endif

/* SSE2: eight scores to a register. */

INLINE __m128i sse2_load(const void *address) {
    return _mm_loadu_si128((const __m128i *)address);
}

INLINE int sse2_highest(__m128i scores) {
    scores = _mm_max_epi16(scores, _mm_srli_si128(scores, 8));
    scores = _mm_max_epi16(scores, _mm_srli_si128(scores, 4));
    scores = _mm_max_epi16(scores, _mm_srli_si128(scores, 2));
    return (Score)_mm_cvtsi128_si32(scores);
}

static int sse2_add_up(const Terms *terms, size_t stride, Score *scores) {
    enum { LANES = 8, PARTS = BLOCK / LANES };
    __m128i top = _mm_set1_epi16(NO_SCORE);
    for (size_t block = 0; block < stride; block += BLOCK) {
        __m128i total[PARTS];
        for (int part = 0; part < PARTS; part++) {
            total[part] = sse2_load(terms->sums[0] + block + part * LANES);
        }
        for (int i = 1; i < terms->sum_count; i++) {
            const Score *sum = terms->sums[i] + block;
            for (int part = 0; part < PARTS; part++) {
                total[part] = _mm_add_epi16(total[part], sse2_load(sum + part * LANES));
            }
        }
        for (int i = 0; i < terms->row_count; i++) {
            const Weight *row = terms->rows[i] + block;
            for (int part = 0; part < PARTS; part += 2) {
                __m128i weights = sse2_load(row + part * LANES);
                __m128i signs = _mm_cmpgt_epi8(_mm_setzero_si128(), weights);
                total[part] = _mm_add_epi16(total[part], _mm_unpacklo_epi8(weights, signs));
                total[part + 1] = _mm_add_epi16(total[part + 1], _mm_unpackhi_epi8(weights, signs));
            }
        }
        for (int part = 0; part < PARTS; part++) {
            _mm_storeu_si128((__m128i *)(scores + block + part * LANES), total[part]);
            top = _mm_max_epi16(top, total[part]);
        }
    }
    return sse2_highest(top);
}

static uint64_t sse2_above(const Score *block, Score floor) {
    __m128i floors = _mm_set1_epi16(floor);
    uint64_t bits = 0;
    for (int tag = 0; tag < BLOCK; tag += 16) {
        __m128i low = _mm_cmpgt_epi16(sse2_load(block + tag), floors);
        __m128i high = _mm_cmpgt_epi16(sse2_load(block + tag + 8), floors);
        bits |= (uint64_t)(uint32_t)_mm_movemask_epi8(_mm_packs_epi16(low, high)) << tag;
    }
    return bits;
}

/* SSE2 multiplies no bytes, so the even and the odd ones are widened, and multiplied apart. */
static void sse2_multiply(const Activation *inputs, size_t count, const Weight *matrix,
                          int32_t *outputs) {
    enum { LANES = 4, PARTS = BLOCK / LANES };
    __m128i total[PARTS];
    for (int part = 0; part < PARTS; part++) {
        total[part] = _mm_setzero_si128();
    }
    for (size_t input = 0; input < count; input += QUAD) {
        __m128i quad = _mm_set1_epi32(quad_at(inputs + input));
        __m128i even_inputs = _mm_and_si128(quad, _mm_set1_epi16(UINT8_MAX));
        __m128i odd_inputs = _mm_srli_epi16(quad, 8);
        for (int part = 0; part < PARTS; part++) {
            __m128i weights = sse2_load(matrix + input * BLOCK + part * LANES * QUAD);
            __m128i even_weights = _mm_srai_epi16(_mm_slli_epi16(weights, 8), 8);
            __m128i even = _mm_madd_epi16(even_inputs, even_weights);
            __m128i odd = _mm_madd_epi16(odd_inputs, _mm_srai_epi16(weights, 8));
            total[part] = _mm_add_epi32(total[part], _mm_add_epi32(even, odd));
        }
    }
    for (int part = 0; part < PARTS; part++) {
        _mm_storeu_si128((__m128i *)(outputs + part * LANES), total[part]);
    }
}

static const Vectors SSE2_VECTORS = {"SSE2", sse2_add_up, sse2_above, plain_find_rows,
                                     sse2_multiply};

/* AVX2: sixteen. */

USING("avx2") INLINE __m256i avx2_load(const Score *scores) {
    return _mm256_loadu_si256((const __m256i *)scores);
}

USING("avx2") INLINE int avx2_highest(__m256i scores) {
    __m128i low = _mm256_castsi256_si128(scores);
    __m128i high = _mm256_extracti128_si256(scores, 1);
    return sse2_highest(_mm_max_epi16(low, high));
}

USING("avx2") static int avx2_add_up(const Terms *terms, size_t stride, Score *scores) {
    enum { LANES = 16, PARTS = BLOCK / LANES };
    __m256i top = _mm256_set1_epi16(NO_SCORE);
    for (size_t block = 0; block < stride; block += BLOCK) {
        __m256i total[PARTS];
        for (int part = 0; part < PARTS; part++) {
            total[part] = avx2_load(terms->sums[0] + block + part * LANES);
        }
        for (int i = 1; i < terms->sum_count; i++) {
            const Score *sum = terms->sums[i] + block;
            for (int part = 0; part < PARTS; part++) {
                total[part] = _mm256_add_epi16(total[part], avx2_load(sum + part * LANES));
            }
        }
        for (int i = 0; i < terms->row_count; i++) {
            const Weight *row = terms->rows[i] + block;
            for (int part = 0; part < PARTS; part++) {
                __m256i weights = _mm256_cvtepi8_epi16(sse2_load(row + part * LANES));
                total[part] = _mm256_add_epi16(total[part], weights);
            }
        }
        for (int part = 0; part < PARTS; part++) {
            _mm256_storeu_si256((__m256i *)(scores + block + part * LANES), total[part]);
            top = _mm256_max_epi16(top, total[part]);
        }
    }
    return avx2_highest(top);
}

USING("avx2") static uint64_t avx2_above(const Score *block, Score floor) {
    __m256i floors = _mm256_set1_epi16(floor);
    uint64_t bits = 0;
    for (int tag = 0; tag < BLOCK; tag += 32) {
        __m256i low = _mm256_cmpgt_epi16(avx2_load(block + tag), floors);
        __m256i high = _mm256_cmpgt_epi16(avx2_load(block + tag + 16), floors);
        /* Packing interleaves the halves of the two, so the quarters are put back in order. */
        __m256i packed = _mm256_packs_epi16(low, high);
        __m256i ordered = _mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0));
        bits |= (uint64_t)(uint32_t)_mm256_movemask_epi8(ordered) << tag;
    }
    return bits;
}

USING("avx2") static inline uint32_t avx2_first_match(const Bucket *bucket, uint32_t check) {
    const __m256i *halves = (const __m256i *)bucket;
    __m256i wanted = _mm256_set1_epi32((int)check);
    __m256 low = _mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_load_si256(halves), wanted));
    __m256 high = _mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_load_si256(halves + 1), wanted));
    uint32_t a_bit_each = (uint32_t)(_mm256_movemask_ps(high) << 8 | _mm256_movemask_ps(low));
    return (uint32_t)lowest_bit(a_bit_each | 1u << BUCKET_KEYS);
}

USING("avx2")
static void avx2_find_rows(const Weights *weights, const uint64_t *keys, size_t count,
                           const Weight **rows) {
    find_rows_by(avx2_first_match, weights, keys, count, rows);
}

USING("avx2")
static void avx2_multiply(const Activation *inputs, size_t count, const Weight *matrix,
                          int32_t *outputs) {
    enum { LANES = 8, PARTS = BLOCK / LANES };
    const __m256i ones = _mm256_set1_epi16(1);
    __m256i total[PARTS];
    for (int part = 0; part < PARTS; part++) {
        total[part] = _mm256_setzero_si256();
    }
    for (size_t input = 0; input < count; input += QUAD) {
        const __m256i *weights = (const __m256i *)(matrix + input * BLOCK);
        __m256i quad = _mm256_set1_epi32(quad_at(inputs + input));
        for (int part = 0; part < PARTS; part++) {
            __m256i pairs = _mm256_maddubs_epi16(quad, _mm256_loadu_si256(weights + part));
            total[part] = _mm256_add_epi32(total[part], _mm256_madd_epi16(pairs, ones));
        }
    }
    for (int part = 0; part < PARTS; part++) {
        _mm256_storeu_si256((__m256i *)(outputs + part * LANES), total[part]);
    }
}

static const Vectors AVX2_VECTORS = {"AVX2", avx2_add_up, avx2_above, avx2_find_rows,
                                     avx2_multiply};

/* AVX-512: thirty-two. */

USING("avx512f,avx512bw")
static int avx512_add_up(const Terms *terms, size_t stride, Score *scores) {
    enum { LANES = 32, PARTS = BLOCK / LANES };
    __m512i top = _mm512_set1_epi16(NO_SCORE);
    for (size_t block = 0; block < stride; block += BLOCK) {
        __m512i total[PARTS];
        for (int part = 0; part < PARTS; part++) {
            total[part] = _mm512_loadu_si512(terms->sums[0] + block + part * LANES);
        }
        for (int i = 1; i < terms->sum_count; i++) {
            const Score *sum = terms->sums[i] + block;
            for (int part = 0; part < PARTS; part++) {
                total[part] = _mm512_add_epi16(total[part], _mm512_loadu_si512(sum + part * LANES));
            }
        }
        for (int i = 0; i < terms->row_count; i++) {
            const Weight *row = terms->rows[i] + block;
            for (int part = 0; part < PARTS; part++) {
                __m256i weights = _mm256_loadu_si256((const __m256i *)(row + part * LANES));
                total[part] = _mm512_add_epi16(total[part], _mm512_cvtepi8_epi16(weights));
            }
        }
        for (int part = 0; part < PARTS; part++) {
            _mm512_storeu_si512(scores + block + part * LANES, total[part]);
            top = _mm512_max_epi16(top, total[part]);
        }
    }
    __m256i low = _mm512_castsi512_si256(top);
    __m256i high = _mm512_extracti64x4_epi64(top, 1);
    return avx2_highest(_mm256_max_epi16(low, high));
}

USING("avx512f,avx512bw") static uint64_t avx512_above(const Score *block, Score floor) {
    __m512i floors = _mm512_set1_epi16(floor);
    uint64_t low = _mm512_cmpgt_epi16_mask(_mm512_loadu_si512(block), floors);
    uint64_t high = _mm512_cmpgt_epi16_mask(_mm512_loadu_si512(block + 32), floors);
    return high << 32 | low;
}

USING("avx512f,avx512bw")
static inline uint32_t avx512_first_match(const Bucket *bucket, uint32_t check) {
    __m512i wanted = _mm512_set1_epi32((int)check);
    uint32_t a_bit_each = _mm512_cmpeq_epi32_mask(_mm512_load_si512(bucket), wanted);
    return (uint32_t)lowest_bit(a_bit_each | 1u << BUCKET_KEYS);
}

USING("avx512f,avx512bw")
static void avx512_find_rows(const Weights *weights, const uint64_t *keys, size_t count,
                             const Weight **rows) {
    find_rows_by(avx512_first_match, weights, keys, count, rows);
}

USING("avx512f,avx512bw")
static void avx512_multiply(const Activation *inputs, size_t count, const Weight *matrix,
                            int32_t *outputs) {
    enum { LANES = 16, PARTS = BLOCK / LANES };
    const __m512i ones = _mm512_set1_epi16(1);
    __m512i total[PARTS];
    for (int part = 0; part < PARTS; part++) {
        total[part] = _mm512_setzero_si512();
    }
    for (size_t input = 0; input < count; input += QUAD) {
        __m512i quad = _mm512_set1_epi32(quad_at(inputs + input));
        for (int part = 0; part < PARTS; part++) {
            __m512i weights = _mm512_loadu_si512(matrix + input * BLOCK + part * LANES * QUAD);
            __m512i pairs = _mm512_maddubs_epi16(quad, weights);
            total[part] = _mm512_add_epi32(total[part], _mm512_madd_epi16(pairs, ones));
        }
    }
    for (int part = 0; part < PARTS; part++) {
        _mm512_storeu_si512(outputs + part * LANES, total[part]);
    }
}

static const Vectors AVX512_VECTORS = {"AVX-512", avx512_add_up, avx512_above, avx512_find_rows,
                                       avx512_multiply};

/* Which of them may be used. */

typedef struct {
    uint32_t eax;
    uint32_t ebx;
    uint32_t ecx;
    uint32_t edx;
} Cpuid;

static Cpuid ask_processor(int leaf) {
    Cpuid answer;
#ifdef HAS_GNU_C
    __cpuid_count(leaf, 0, answer.eax, answer.ebx, answer.ecx, answer.edx);
#else
    int registers[4];
    __cpuidex(registers, leaf, 0);
    memcpy(&answer, registers, sizeof answer);
#endif
    return answer;
}

/* A bit for each kind of register that the operating system saves between threads. */
static uint64_t saved_registers(void) {
    const uint32_t may_ask = 1u << 27;
    if ((ask_processor(1).ecx & may_ask) == 0) {
        return 0;
    }
#ifdef HAS_GNU_C
    uint32_t low;
    uint32_t high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return (uint64_t)high << 32 | low;
#else
    return _xgetbv(0);
#endif
}

static bool x86_supports(uint32_t instructions, uint64_t registers) {
    enum { INSTRUCTIONS_LEAF = 7 };
    return ask_processor(0).eax >= INSTRUCTIONS_LEAF &&
           (ask_processor(INSTRUCTIONS_LEAF).ebx & instructions) == instructions &&
           (saved_registers() & registers) == registers;
}

static bool supports_avx2(void) {
    const uint32_t avx2 = 1u << 5;
    const uint64_t xmm_and_ymm = 0x06;
    return x86_supports(avx2, xmm_and_ymm);
}

static bool supports_avx512(void) {
    const uint32_t foundation = 1u << 16;
    const uint32_t bytes_and_words = 1u << 30;
    const uint64_t masks_and_zmm = 0xE0;
    return supports_avx2() && x86_supports(foundation | bytes_and_words, masks_and_zmm);
}

#endif

#endif
