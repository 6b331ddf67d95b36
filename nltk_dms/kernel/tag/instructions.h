/* The choice of vector instructions, which is made once. */

#ifndef NLTK_DMS_INSTRUCTIONS_H
#define NLTK_DMS_INSTRUCTIONS_H

#include "tag.h"
#include "vectors.h"
#include "vectors_neon.h"
#include "vectors_x86.h"

static Vectors vectors;

static Vectors widest_vectors(const char *limit) {
    if (strcmp(limit, "portable") == 0) {
        return PLAIN_VECTORS;
    }
#if defined(HAS_X86)
    if (strcmp(limit, "sse2") == 0 || !supports_avx2()) {
        return SSE2_VECTORS;
    }
    if (strcmp(limit, "avx2") == 0 || !supports_avx512()) {
        return AVX2_VECTORS;
    }
    return AVX512_VECTORS;
#elif defined(HAS_NEON)
    return NEON_VECTORS;
#else
    return PLAIN_VECTORS;
#endif
}

const char *choose_instructions(const char *limit) {
    vectors = widest_vectors(limit == NULL ? "" : limit);
    return vectors.name;
}

#endif
