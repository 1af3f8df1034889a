/* The inverse, modulo a prime, of a matrix M whose rows are replaced one at a time.
 *
 * It is (L D U)^-1 W. The factors are those of an earlier M, and W is the identity but for the rows that
 * have been replaced since then, which are dense. Their entries are in Montgomery form.
 */
#ifndef EXACTLP_UPDATED_LU_H
#define EXACTLP_UPDATED_LU_H

#include <string.h>

#include "modular_lu.h"

typedef struct {
    lu_t lu;
    int size, count;   /* `count` rows of W are dense. */
    int *slots;        /* Which rows they are. */
    int *places;       /* For each row of W, where it is among the dense ones, or -1. */
    uint64_t *dense, *gathered;
    int64_t factor_work, update_work; /* Products spent on the last factoring, and on W since then. */
} inverse_t;

/* What factoring costs in products' worth of time, for each row and for each entry that it updates. */
enum { WORK_OF_A_PIVOT = 500, WORK_OF_AN_ENTRY = 4 };

/* Make room for a matrix of which at most `most_replaced` different rows will be replaced. */
static int inverse_start(inverse_t *inverse, int size, int most_replaced) {
    size_t n = (size_t)size + 1;
    inverse->size = size;
    inverse->slots = calloc(n, sizeof(int));
    inverse->places = calloc(n, sizeof(int));
    inverse->dense = calloc(n * (size_t)most_replaced + 1, sizeof(uint64_t));
    inverse->gathered = calloc(n, sizeof(uint64_t));
    return inverse->slots && inverse->places && inverse->dense && inverse->gathered ? 0 : -1;
}

static void inverse_free(inverse_t *inverse) {
    lu_free(&inverse->lu);
    free(inverse->slots), free(inverse->places), free(inverse->dense), free(inverse->gathered);
}

/* Start again from these rows, which are used up. Returns as `lu_factor` does. */
static int inverse_factor(inverse_t *inverse, modulus_t modulus, vector_t *rows, pulse *watch) {
    lu_t *lu = &inverse->lu;
    lu_free(lu);
    memset(lu, 0, sizeof *lu);
    if (lu_factor(lu, modulus, rows, inverse->size, watch)) return -1;
    inverse->count = 0;
    inverse->factor_work = inverse->update_work = 0;
    for (int i = 0; i < inverse->size; i++) {
        int64_t updated = (int64_t)(lu->factor[0][i].length + 1) * (lu->factor[1][i].length + 1);
        inverse->factor_work += WORK_OF_A_PIVOT + WORK_OF_AN_ENTRY * updated;
        inverse->places[i] = -1;
    }
    return 0;
}

/* Once W has cost as much as factoring does, factoring again is at most twice the best that can be done. */
static int inverse_is_stale(const inverse_t *inverse) { return inverse->update_work > inverse->factor_work; }

/* Replace row `slot` of M by y M. The residues y are used up, and y[slot] is not zero. */
static void inverse_replace(inverse_t *inverse, int slot, uint64_t *y) {
    modulus_t m = inverse->lu.modulus;
    size_t size = (size_t)inverse->size;
    if (inverse->places[slot] < 0) {
        uint64_t *unit_row = inverse->dense + size * (size_t)inverse->count;
        memset(unit_row, 0, size * sizeof *unit_row);
        unit_row[slot] = mod_reduce(m, m.r_squared);
        inverse->places[slot] = inverse->count;
        inverse->slots[inverse->count++] = slot;
    }
    uint64_t reciprocal = mod_times(m, mod_invert(y[slot], m.p), m.r_squared);
    for (size_t i = 0; i < size; i++) y[i] = mod_times(m, m.p - y[i], m.r_squared);
    for (int k = 0; k < inverse->count; k++) {
        uint64_t *row = inverse->dense + size * (size_t)k;
        uint64_t multiple = mod_times(m, row[slot], reciprocal);
        if (!multiple) continue;
        for (size_t i = 0; i < size; i++) {
            uint64_t sum = row[i] + mod_times(m, multiple, y[i]);
            row[i] = sum >= m.p ? sum - m.p : sum;
        }
        row[slot] = multiple;
    }
}

/* x with M x = right. `right` is below 2^114, and is used up. */
static void inverse_times(inverse_t *inverse, wide_t *right, uint64_t *x) {
    modulus_t m = inverse->lu.modulus;
    size_t size = (size_t)inverse->size;
    if (inverse->count)
        for (size_t i = 0; i < size; i++) x[i] = mod_reduce(m, right[i]);
    /* That divided by R, and the entries of W carry a factor R. So these sums are the new right sides. */
    for (int k = 0; k < inverse->count; k++) {
        const uint64_t *row = inverse->dense + size * (size_t)k;
        wide_t sum = 0;
        for (size_t i = 0; i < size; i++) sum += (wide_t)row[i] * x[i];
        right[inverse->slots[k]] = sum;
    }
    lu_solve(&inverse->lu, 0, right, x);
    inverse->update_work += inverse->count * (int64_t)size;
}

/* x with x M = right, in the same way. */
static void times_inverse(inverse_t *inverse, wide_t *right, uint64_t *x) {
    modulus_t m = inverse->lu.modulus;
    size_t size = (size_t)inverse->size, count = (size_t)inverse->count;
    lu_solve(&inverse->lu, 1, right, x);
    if (!count) return;
    for (size_t k = 0; k < count; k++) {
        inverse->gathered[k] = x[inverse->slots[k]];
        x[inverse->slots[k]] = 0;
    }
    for (size_t i = 0; i < size; i++) {
        wide_t sum = 0;
        for (size_t k = 0; k < count; k++) sum += (wide_t)inverse->dense[size * k + i] * inverse->gathered[k];
        uint64_t value = x[i] + mod_reduce(m, sum);
        x[i] = value >= m.p ? value - m.p : value;
    }
    inverse->update_work += (int64_t)(count * size);
}

#endif
