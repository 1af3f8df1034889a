/* Exact bounds on the slack over a box, from its expansion about the box's least corner.
 *
 * With K = k0 + x and O = o0 + y, the slack is a sum of terms t x^i y^j with x, y >= 0. It is at least its
 * constant plus the negative terms at the far corner, and at most its constant plus the positive ones.
 * No sum formed here exceeds that of |coefficient| (k1 + 2)^i o1^j, which sets the width.
 */
#ifndef EXACTLP_BOX_BOUNDS_H
#define EXACTLP_BOX_BOUNDS_H

#include "slack.h"

typedef struct {
    int low, high;  /* The least and greatest sign that a pair of the box can have. */
    int slope;      /* 1 or -1 if every row rises or falls from k0 to k1 + 1; 0 if that is not known. */
    int wider_in_k; /* Whether the slack varies more along K than along O. It only steers the search. */
} box_bounds;

/* How many numbers `bound_box` needs as scratch. */
INLINE int64_t box_scratch(const slack *p) { return slack_terms(p) + 2 * p->k_count + 4; }

INLINE void expand_about(const slack *p, limb *t, int64_t k0, int64_t o0, pulse *pulse, int64_t width) {
    for (int64_t n = 0; n < slack_terms(p); n++)
        wide_copy(t + n * width, p->coefficients + n * p->stride, width);
    for (int64_t i = 0; o0 && i < p->k_count && pulse_beat(pulse, slack_terms(p) * width); i++)
        for (int64_t done = p->starts[i]; done < p->starts[i + 1] - 1; done++)
            for (int64_t n = p->starts[i + 1] - 2; n >= done; n--)
                wide_mul_add(t + n * width, t + (n + 1) * width, o0, t + n * width, width);
    for (int64_t done = 0; k0 && done < p->k_count - 1 && pulse_beat(pulse, slack_terms(p) * width); done++)
        for (int64_t i = p->k_count - 2; i >= done; i--)
            for (int64_t j = 0; j < slack_o_count(p, i + 1); j++) {
                limb *term = t + (p->starts[i] + j) * width;
                wide_mul_add(term, t + (p->starts[i + 1] + j) * width, k0, term, width);
            }
}

/* The constant term, plus the value at x of the other terms that are negative, or that are not. */
INLINE void one_sided(limb *out, const limb *terms, int64_t count, int64_t x, int negative, const limb *zero,
                      int64_t width) {
    wide_clear(out, width);
    for (int64_t n = count - 1; n >= 0; n--) {
        const limb *term = terms + n * width;
        wide_mul_add(out, out, x, n == 0 || wide_negative(term, width) == negative ? term : zero, width);
    }
}

/* The result means nothing if the pulse has stopped. */
INLINE box_bounds bound_box(const slack *p, limb *scratch, box b, pulse *pulse, int64_t width) {
    int64_t count = p->k_count, across = b.k1 - b.k0;
    limb *t = scratch, *lower = t + slack_terms(p) * width, *upper = lower + count * width;
    limb *zero = upper + count * width, *low = zero + width, *high = low + width, *rise = high + width;
    box_bounds result = {0, 0, 0, 0};
    wide_clear(zero, width);
    expand_about(p, t, b.k0, b.o0, pulse, width);

    /* On every row, the coefficient of x^i lies between lower[i] and upper[i]. */
    for (int64_t i = 0; i < count; i++) {
        const limb *terms = t + p->starts[i] * width;
        one_sided(lower + i * width, terms, slack_o_count(p, i), b.o1 - b.o0, 1, zero, width);
        one_sided(upper + i * width, terms, slack_o_count(p, i), b.o1 - b.o0, 0, zero, width);
    }
    one_sided(low, lower, count, across, 1, zero, width);
    one_sided(high, upper, count, across, 0, zero, width);
    result.low = wide_sign(low, p->zone, width);
    result.high = wide_sign(high, p->zone, width);
    if (result.low == result.high) return result;

    wide_sub(rise, upper, lower, width);
    wide_sub(high, high, low, width);
    wide_sub(high, high, rise, width);
    result.wider_in_k = wide_above(high, rise, width);

    for (int64_t i = 2; i < count; i++) {
        wide_mul_add(lower + i * width, lower + i * width, i, zero, width);
        wide_mul_add(upper + i * width, upper + i * width, i, zero, width);
    }
    one_sided(low, lower + width, count - 1, across + 1, 1, zero, width);
    one_sided(high, upper + width, count - 1, across + 1, 0, zero, width);
    result.slope = !wide_negative(low, width) ? 1 : wide_sign(high, zero, width) <= 0 ? -1 : 0;
    return result;
}

#endif
