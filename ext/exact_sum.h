/* A sum of long integers times words. Positive and negative terms are added up apart, so carries stay short. */
#ifndef EXACTLP_EXACT_SUM_H
#define EXACTLP_EXACT_SUM_H

#include "wide.h"

/* Past the longest integer: one limb for its word, one for all later scalings, and one for the number of terms
 * and the sign. The caller keeps each word, and the product of the scalings, below 2^63. */
enum { SPARE_LIMBS = 3 };

typedef struct {
    limb *sides[2]; /* The positive terms, and the sizes of the negative ones. */
    int64_t width, capacity; /* A width of 0 is the empty sum. */
} exact_sum;

static inline void sum_free(exact_sum *sum) {
    free(sum->sides[0]);
    free(sum->sides[1]);
}

/* Non-zero if memory runs out. */
static inline int sum_widen(exact_sum *sum, int64_t width) {
    for (int side = 0; side < 2; side++) {
        if (width > sum->capacity) {
            limb *grown = realloc(sum->sides[side], (size_t)(2 * width) * sizeof(limb));
            if (!grown) return 1;
            sum->sides[side] = grown;
        }
        wide_clear(sum->sides[side] + sum->width, width - sum->width);
    }
    if (width > sum->capacity) sum->capacity = 2 * width;
    sum->width = width;
    return 0;
}

/* Add word * limbs, or take it away. Non-zero if memory runs out. */
static inline int sum_add(exact_sum *sum, const limb *limbs, int64_t count, uint64_t word, int is_negative) {
    if (count + SPARE_LIMBS > sum->width && sum_widen(sum, count + SPARE_LIMBS)) return 1;
    limb *total = sum->sides[is_negative];
    limb carry = wide_mul_add(total, limbs, word, total, count);
    for (int64_t i = count; carry; i++) carry = __builtin_add_overflow(total[i], carry, &total[i]);
    return 0;
}

static inline void sum_scale(exact_sum *sum, uint64_t factor) {
    for (int side = 0; side < 2; side++) {
        limb *total = sum->sides[side];
        wide_mul_add(total, total, factor - 1, total, sum->width);
    }
}

static inline int sum_sign(const exact_sum *sum) {
    if (wide_above(sum->sides[0], sum->sides[1], sum->width)) return 1;
    return -wide_above(sum->sides[1], sum->sides[0], sum->width);
}

/* The sum in two's complement, at its width. This uses it up. */
static inline limb *sum_limbs(exact_sum *sum) {
    wide_sub(sum->sides[0], sum->sides[0], sum->sides[1], sum->width);
    return sum->sides[0];
}

#endif
