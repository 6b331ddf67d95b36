/* What differs between compilers and processors. Every header starts here. */

#ifndef NLTK_DMS_COMPILER_H
#define NLTK_DMS_COMPILER_H

#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* Strict C11 would hide madvise. */
#endif

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Every x86-64 processor has SSE2, and every 64-bit ARM has NEON. Any other gets plain C, which
   defining NLTK_DMS_PLAIN_C also asks for. */
#if defined(NLTK_DMS_PLAIN_C) || defined(_M_ARM64EC)
#elif defined(__x86_64__) || defined(_M_X64)
#define HAS_X86
#include <immintrin.h>
#elif (defined(__aarch64__) && !defined(__AARCH64EB__)) || defined(_M_ARM64)
#define HAS_NEON
#include <arm_neon.h>
#endif

#if defined(__GNUC__) || defined(__clang__)
#define HAS_GNU_C
#elif defined(_MSC_VER)
#include <intrin.h>
#endif

/* INLINE is for the small functions of the hot path. PREFETCH starts to fetch a cache line. */
#if defined(HAS_GNU_C)
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#elif defined(_MSC_VER) && defined(HAS_X86)
#define INLINE static __forceinline
#define PREFETCH(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#else
#define INLINE static inline
#define PREFETCH(address) ((void)(address))
#endif

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

enum { CACHE_LINE = 64 };

/* The place of the lowest bit that is set. There must be one. */
INLINE int lowest_bit(uint64_t bits) {
#if defined(HAS_GNU_C)
    return __builtin_ctzll(bits);
#elif defined(_MSC_VER) && defined(_WIN64)
    unsigned long place;
    _BitScanForward64(&place, bits);
    return (int)place;
#else
    int place = 0;
    while ((bits >> place & 1) == 0) {
        place++;
    }
    return place;
#endif
}

/* Eight bytes at any address, in the processor's own order. */
INLINE uint64_t load_64(const void *address) {
    uint64_t number;
    memcpy(&number, address, sizeof number);
    return number;
}

/* The same with the first byte lowest, on any processor. Compilers make one load of this. */
INLINE uint64_t load_little_endian(const uint8_t *bytes) {
    return (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
           (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
           (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
}

#endif
