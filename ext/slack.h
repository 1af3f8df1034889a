/* What the two pair kernels share: the slack polynomial, the admissible pairs, and the tally. */
#ifndef EXACTLP_SLACK_H
#define EXACTLP_SLACK_H

#include "pulse.h"
#include "wide.h"

/* The pairs k0 <= K <= k1, o0 <= O <= o1, with every load from 0 to 2^62. */
typedef struct {
    int64_t k0, k1, o0, o1;
} box;

/* aK + bO + c >= 0, with |a|, |b| < 2^62 and |c| < 2^125, so that the sum fits 128 bits. */
typedef struct {
    int64_t a, b, c_high, c_low; /* c = c_high 2^63 + c_low */
} condition;

/* The coefficient of K^i O^j is number starts[i] + j. The count of them never grows with i, so a change
 * of origin keeps the shape. */
typedef struct {
    int64_t k_count;
    const int64_t *starts;  /* k_count + 1 of them */
    const int64_t *lengths; /* Of each coefficient's absolute value, in bits. */
    const limb *coefficients, *zone;
    int64_t stride; /* Limbs in each of those: at least slack_width of any box. */
    int64_t condition_count;
    const condition *conditions; /* A pair is admissible if it meets them all. */
} slack;

INLINE int64_t slack_terms(const slack *p) { return p->starts[p->k_count]; }
INLINE int64_t slack_o_count(const slack *p, int64_t i) { return p->starts[i + 1] - p->starts[i]; }

/* Limbs that hold, with a sign and `spare` more bits, the zone and the sum of |coefficient| k^i o^j. */
static int64_t slack_width(const slack *p, int64_t k, int64_t o, int64_t spare) {
    int64_t bits = wide_length(p->zone, p->stride), k_bits = bit_length(k), o_bits = bit_length(o);
    for (int64_t i = 0; i < p->k_count; i++)
        for (int64_t j = 0; j < slack_o_count(p, i); j++) {
            int64_t length = p->lengths[p->starts[i] + j];
            if (length) bits = greatest(bits, length + i * k_bits + j * o_bits);
        }
    return (bits + bit_length(slack_terms(p)) + spare) / 64 + 1;
}

/* The slack on row o, as k_count coefficients of a polynomial in K. */
INLINE void slack_row(const slack *p, limb *row, int64_t o, int64_t width) {
    for (int64_t i = 0; i < p->k_count; i++)
        wide_horner(row + i * width, p->coefficients + p->starts[i] * p->stride, slack_o_count(p, i),
                    p->stride, o, width);
}

INLINE __int128 condition_at(const condition *c, int64_t k, int64_t o) {
    return (__int128)c->a * k + (__int128)c->b * o + c->c_high * ((__int128)1 << 63) + c->c_low;
}

INLINE __int128 floor_quotient(__int128 a, __int128 b) { return a / b - (a % b < 0); }

/* Drop columns of the box on which some condition fails in every row. Returns whether any are left.
 * On a single row, that leaves exactly the admissible pairs. */
static inline int slack_clip(const slack *p, box *b) {
    for (const condition *c = p->conditions; c < p->conditions + p->condition_count; c++) {
        int64_t o = c->b > 0 ? b->o1 : b->o0;
        int first = condition_at(c, b->k0, o) >= 0, last = condition_at(c, b->k1, o) >= 0;
        if (!first && !last) return 0;
        if (!first) b->k0 = (int64_t)-floor_quotient(condition_at(c, 0, o), c->a);
        if (!last) b->k1 = (int64_t)floor_quotient(condition_at(c, 0, o), -c->a);
    }
    return 1;
}

static int slack_admits_all(const slack *p, box b) {
    for (const condition *c = p->conditions; c < p->conditions + p->condition_count; c++)
        if (condition_at(c, c->a > 0 ? b.k0 : b.k1, c->b > 0 ? b.o0 : b.o1) < 0) return 0;
    return 1;
}

typedef struct {
    two_limbs violations, tight;
    uint64_t evaluated;
    int64_t first_k, first_o; /* The violation least by O and then K, if there is one. */
} tally;

/* Count a box of admissible pairs, not empty, that all have this sign. */
INLINE void tally_box(tally *t, box b, int sign) {
    if (sign > 0) return;
    two_limbs area = (two_limbs)(uint64_t)(b.k1 - b.k0 + 1) * (uint64_t)(b.o1 - b.o0 + 1);
    if (sign == 0) {
        t->tight += area;
        return;
    }
    if (!t->violations || b.o0 < t->first_o || (b.o0 == t->first_o && b.k0 < t->first_k))
        t->first_k = b.k0, t->first_o = b.o0;
    t->violations += area;
}

#endif
