/* The vector loop of words.h: how many of `count` numbers, a multiple of 64, are less than `limit`. */
#ifndef EXACTLP_COUNT_BELOW_H
#define EXACTLP_COUNT_BELOW_H

#include <stdint.h>

#include "isa.h"

typedef int32_t (*below_counter)(const int32_t *numbers, int64_t count, int32_t limit);

/* BUMP(total, a, b) is `total` plus 1 in each lane where a < b. Four totals keep the steps independent. */
#define COUNT_BELOW(name, LANES, BUMP)                                                         \
    static int32_t name(const int32_t *numbers, int64_t count, int32_t limit) {                \
        typedef int32_t vector __attribute__((vector_size(4 * LANES), aligned(4), may_alias)); \
        vector limits = (vector){0} + limit, a = {0}, b = {0}, c = {0}, d = {0};               \
        for (const vector *at = (const vector *)numbers; count; at += 4, count -= 4 * LANES) { \
            a = BUMP(a, at[0], limits), b = BUMP(b, at[1], limits);                            \
            c = BUMP(c, at[2], limits), d = BUMP(d, at[3], limits);                            \
        }                                                                                      \
        vector all = a + b + c + d;                                                            \
        int32_t total = 0;                                                                     \
        for (int lane = 0; lane < LANES; lane++) total += all[lane];                           \
        return total;                                                                          \
    }

#define BUMP_BY_COMPARISON(total, a, b) (total - (a < b))
COUNT_BELOW(count_below_portable, 4, BUMP_BY_COMPARISON)

#ifdef __x86_64__
TARGET_AVX2 COUNT_BELOW(count_below_avx2, 8, BUMP_BY_COMPARISON)

#define BUMP_BY_MASK(total, a, b)                                                                 \
    (vector) _mm512_mask_add_epi32((__m512i)total, _mm512_cmpgt_epi32_mask((__m512i)b, (__m512i)a), \
                                   (__m512i)total, _mm512_set1_epi32(1))
TARGET_AVX512 COUNT_BELOW(count_below_avx512, 16, BUMP_BY_MASK)
#endif

static below_counter below_counter_for(int isa) {
#ifdef __x86_64__
    if (isa != ISA_PORTABLE) return isa == ISA_AVX512 ? count_below_avx512 : count_below_avx2;
#endif
    return count_below_portable;
}

#endif
