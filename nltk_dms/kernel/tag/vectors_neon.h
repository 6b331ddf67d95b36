/* The loops of vectors.h for 64-bit ARM, with eight scores to a register. */

#ifndef NLTK_DMS_VECTORS_NEON_H
#define NLTK_DMS_VECTORS_NEON_H

#include "vectors.h"

#ifdef HAS_NEON

static int neon_add_up(const Terms *terms, size_t stride, Score *scores) {
    enum { LANES = 8, PARTS = BLOCK / LANES };
    int16x8_t top = vdupq_n_s16(NO_SCORE);
    for (size_t block = 0; block < stride; block += BLOCK) {
        int16x8_t total[PARTS];
        for (int part = 0; part < PARTS; part++) {
            total[part] = vld1q_s16(terms->sums[0] + block + part * LANES);
        }
        for (int i = 1; i < terms->sum_count; i++) {
            const Score *sum = terms->sums[i] + block;
            for (int part = 0; part < PARTS; part++) {
                total[part] = vaddq_s16(total[part], vld1q_s16(sum + part * LANES));
            }
        }
        for (int i = 0; i < terms->row_count; i++) {
            const Weight *row = terms->rows[i] + block;
            for (int part = 0; part < PARTS; part += 2) {
                int8x16_t weights = vld1q_s8(row + part * LANES);
                total[part] = vaddw_s8(total[part], vget_low_s8(weights));
                total[part + 1] = vaddw_high_s8(total[part + 1], weights);
            }
        }
        for (int part = 0; part < PARTS; part++) {
            vst1q_s16(scores + block + part * LANES, total[part]);
            top = vmaxq_s16(top, total[part]);
        }
    }
    return vmaxvq_s16(top);
}

/* NEON cannot gather a bit from each lane. So each lane keeps its own bit, and they are summed. */
static uint64_t neon_above(const Score *block, Score floor) {
    static const uint16_t LANE_BITS[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    uint16x8_t lane_bits = vld1q_u16(LANE_BITS);
    int16x8_t floors = vdupq_n_s16(floor);
    uint64_t bits = 0;
    for (int tag = 0; tag < BLOCK; tag += 16) {
        uint16x8_t low = vandq_u16(vcgtq_s16(vld1q_s16(block + tag), floors), lane_bits);
        uint16x8_t high = vandq_u16(vcgtq_s16(vld1q_s16(block + tag + 8), floors), lane_bits);
        bits |= (uint64_t)vaddvq_u16(vorrq_u16(low, vshlq_n_u16(high, 8))) << tag;
    }
    return bits;
}

/* An activation has 7 bits, so it can be read as a signed byte. */
static void neon_multiply(const Activation *inputs, size_t count, const Weight *matrix,
                          int32_t *outputs) {
    enum { LANES = 4, PARTS = BLOCK / LANES };
    int32x4_t total[PARTS];
    for (int part = 0; part < PARTS; part++) {
        total[part] = vdupq_n_s32(0);
    }
    for (size_t input = 0; input < count; input += QUAD) {
        int8x16_t quad = vreinterpretq_s8_s32(vdupq_n_s32(quad_at(inputs + input)));
        for (int part = 0; part < PARTS; part++) {
            int8x16_t weights = vld1q_s8(matrix + input * BLOCK + part * LANES * QUAD);
            int16x8_t low = vmull_s8(vget_low_s8(quad), vget_low_s8(weights));
            int16x8_t high = vmull_high_s8(quad, weights);
            total[part] = vpadalq_s16(total[part], vpaddq_s16(low, high));
        }
    }
    for (int part = 0; part < PARTS; part++) {
        vst1q_s32(outputs + part * LANES, total[part]);
    }
}

static const Vectors NEON_VECTORS = {"NEON", neon_add_up, neon_above, plain_find_rows,
                                     neon_multiply};

#endif

#endif
