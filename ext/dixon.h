/* Dixon's p-adic lifting: the solution of M x = multiplier * right, one base-p digit at a time.
 *
 * The digits lie between -p/2 and p/2, so an integer has finitely many and the sign of its last.
 * Digit t of x[j] is kept at t * size + j. `transposed` asks for x M in place of M x.
 */
#ifndef EXACTLP_DIXON_H
#define EXACTLP_DIXON_H

#include "updated_lu.h"

typedef __int128 signed_wide_t;

/* A sparse integer vector. Each term is value * p^power at an index, with |value| < p. */
typedef struct { int64_t value; int index, power; } term_t;
typedef struct {
    term_t *terms;
    int low, length; /* The first `low` terms have the power 0. */
    int highest_power;
} sparse_t;

typedef struct {
    inverse_t inverse;
    const sparse_t **rows;
    int64_t *multiplier; /* Its digits. It is positive. */
    int multiplier_length;
    int highest_power; /* Among the rows. */
    wide_t *scratch;
} system_t;

/* Of a matrix. A residual sums fewer than this many products below 2^100, so it fits 127 bits and a sign. */
enum { MOST_MATRIX_TERMS = 1 << 26 };

static void find_highest_power(system_t *s) {
    s->highest_power = 0;
    for (int i = 0; i < s->inverse.size; i++)
        if (s->rows[i]->highest_power > s->highest_power) s->highest_power = s->rows[i]->highest_power;
}

/* Returns -1 if memory runs out, the matrix is too large, or the pulse stops it. */
static int factor_rows(system_t *s, modulus_t m, pulse *watch) {
    int size = s->inverse.size, status = 0;
    int64_t terms = 0;
    for (int i = 0; i < size; i++) terms += s->rows[i]->length;
    vector_t *vectors = terms < MOST_MATRIX_TERMS ? calloc((size_t)size + 1, sizeof *vectors) : NULL;
    if (!vectors) return -1;
    find_highest_power(s);
    for (int i = 0; i < size && !status; i++)
        for (int k = 0; k < s->rows[i]->low && !status; k++) {
            term_t term = s->rows[i]->terms[k];
            uint64_t residue = (uint64_t)(term.value + (int64_t)m.p);
            status = vector_push(&vectors[i], term.index, mod_times(m, residue, m.r_squared));
        }
    if (!status) status = inverse_factor(&s->inverse, m, vectors, watch);
    vectors_free(vectors, size);
    return status;
}

/* Add digit t of multiplier * right to the residual. */
static void add_right(system_t *s, signed_wide_t *residual, const sparse_t *right, int t) {
    for (int k = 0; k < right->length; k++) {
        term_t term = right->terms[k];
        if (term.power <= t && t - term.power < s->multiplier_length)
            residual[term.index] += (signed_wide_t)term.value * s->multiplier[t - term.power];
    }
}

/* Subtract what the entries' higher digits make of the solution's earlier ones. `x` is where digit t goes. */
static void subtract_high(system_t *s, signed_wide_t *residual, int transposed, const int64_t *x, int t) {
    int64_t size = s->inverse.size;
    for (int i = 0; i < size; i++)
        for (int k = s->rows[i]->low; k < s->rows[i]->length; k++) {
            term_t term = s->rows[i]->terms[k];
            if (term.power > t) continue;
            const int64_t *earlier = x - term.power * size;
            if (transposed) residual[term.index] -= (signed_wide_t)term.value * earlier[i];
            else residual[i] -= (signed_wide_t)term.value * earlier[term.index];
        }
}

static void subtract_low(system_t *s, signed_wide_t *residual, int transposed, const int64_t *x) {
    for (int i = 0; i < s->inverse.size; i++) {
        const term_t *terms = s->rows[i]->terms;
        int count = s->rows[i]->low;
        if (!transposed) {
            signed_wide_t sum = 0;
            for (int k = 0; k < count; k++) sum += (signed_wide_t)terms[k].value * x[terms[k].index];
            residual[i] -= sum;
        } else if (x[i]) {
            int64_t digit = x[i];
            for (int k = 0; k < count; k++) residual[terms[k].index] -= (signed_wide_t)terms[k].value * digit;
        }
    }
}

/* The digits that solve the residual modulo p. Returns whether any is not zero. */
static int next_digits(system_t *s, signed_wide_t *residual, int transposed, int64_t *x) {
    int64_t p = (int64_t)s->inverse.lu.modulus.p, any = 0;
    signed_wide_t offset = (signed_wide_t)p << 62;
    for (int i = 0; i < s->inverse.size; i++) {
        signed_wide_t value = residual[i];
        if ((wide_t)(value + offset) >> 113) value %= p;
        s->scratch[i] = (wide_t)(value + offset);
    }
    if (transposed) times_inverse(&s->inverse, s->scratch, (uint64_t *)x);
    else inverse_times(&s->inverse, s->scratch, (uint64_t *)x);
    for (int i = 0; i < s->inverse.size; i++) {
        x[i] -= x[i] > p / 2 ? p : 0;
        any |= x[i];
    }
    return any != 0;
}

/* Each residual is a multiple of p, so a product is its exact quotient. */
static void divide_residual(system_t *s, signed_wide_t *residual) {
    wide_t reciprocal = s->inverse.lu.modulus.inverse;
    for (int i = 0; i < s->inverse.size; i++) residual[i] = (signed_wide_t)((wide_t)residual[i] * reciprocal);
}

/* Find digit t of each unknown, after the earlier ones. Returns whether any is not zero. */
static int lift_once(system_t *s, const sparse_t *right, int transposed, signed_wide_t *residual, int64_t *digits,
                     int t) {
    int64_t *x = digits + (size_t)t * (size_t)s->inverse.size;
    add_right(s, residual, right, t);
    if (s->highest_power) subtract_high(s, residual, transposed, x, t);
    int any = next_digits(s, residual, transposed, x);
    subtract_low(s, residual, transposed, x);
    divide_residual(s, residual);
    return any;
}

static int is_left_over(const signed_wide_t *residual, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (residual[i]) return 1;
    return 0;
}

/* Lift until nothing is left over, for a solution that is known to be integral. The caller frees the digits.
 * Returns how many each unknown has, or -1 if memory runs out or the pulse stops it. */
static int lift_integers(system_t *s, const sparse_t *right, int transposed, signed_wide_t *residual,
                         int64_t **digits, pulse *watch) {
    size_t size = (size_t)s->inverse.size;
    int right_length = right->highest_power + s->multiplier_length, capacity = 0, length = 0;
    find_highest_power(s); /* A row may have been replaced. */
    memset(residual, 0, size * sizeof *residual);
    /* A digit of the solution meets the entries' highest digits `highest_power` steps later. */
    for (int t = 0; t < right_length || t < length + s->highest_power || is_left_over(residual, size); t++) {
        if (t == capacity) {
            capacity += right_length + s->highest_power + 2;
            int64_t *grown = realloc(*digits, ((size_t)capacity * size + 1) * sizeof *grown);
            if (!grown) return -1;
            *digits = grown;
        }
        if (lift_once(s, right, transposed, residual, *digits, t)) length = t + 1;
        if (!pulse_beat(watch, (int64_t)(size * size) * (s->highest_power + 1))) return -1;
    }
    return length;
}

#endif
