/* The vector loop of words.h: how many of `count` numbers, a multiple of 64, are less than `limit`.
 * Each version keeps four totals, so that its steps do not wait for each other. */
#ifndef EXACTLP_COUNT_BELOW_H
#define EXACTLP_COUNT_BELOW_H

#include <stdint.h>

#include "isa.h"

typedef int32_t (*below_counter)(const int32_t *numbers, int64_t count, int32_t limit);

/* A comparison of vectors gives -1 in each lane where it holds. */
#define COUNT_BELOW(name, LANES)                                                               \
    static int32_t name(const int32_t *numbers, int64_t count, int32_t limit) {                \
        typedef int32_t vector __attribute__((vector_size(4 * LANES), aligned(4), may_alias)); \
        vector limits = (vector){0} + limit, a = {0}, b = {0}, c = {0}, d = {0};               \
        for (const vector *at = (const vector *)numbers; count; at += 4, count -= 4 * LANES)   \
            a -= at[0] < limits, b -= at[1] < limits, c -= at[2] < limits, d -= at[3] < limits; \
        vector all = a + b + c + d;                                                            \
        int32_t total = 0;                                                                     \
        for (int lane = 0; lane < LANES; lane++) total += all[lane];                           \
        return total;                                                                          \
    }

COUNT_BELOW(count_below_portable, 4)

#ifdef __x86_64__
TARGET_AVX2 COUNT_BELOW(count_below_avx2, 8)

TARGET_AVX512 static int32_t count_below_avx512(const int32_t *numbers, int64_t count, int32_t limit) {
    __m512i limits = _mm512_set1_epi32(limit), one = _mm512_set1_epi32(1), totals[4] = {{0}};
    for (; count; numbers += 64, count -= 64)
        for (int n = 0; n < 4; n++) {
            __mmask16 below = _mm512_cmpgt_epi32_mask(limits, _mm512_loadu_si512(numbers + 16 * n));
            totals[n] = _mm512_mask_add_epi32(totals[n], below, totals[n], one);
        }
    __m512i half = _mm512_add_epi32(totals[0], totals[1]), other = _mm512_add_epi32(totals[2], totals[3]);
    return _mm512_reduce_add_epi32(_mm512_add_epi32(half, other));
}
#endif

static below_counter below_counter_for(int isa) {
#ifdef __x86_64__
    if (isa != ISA_PORTABLE) return isa == ISA_AVX512 ? count_below_avx512 : count_below_avx2;
#endif
    return count_below_portable;
}

#endif
