/* Sparse LU factorisation modulo a prime below 2^50, with Markowitz pivots.
 *
 * Matrix entries are kept in Montgomery form (times R = 2^64). A product of two residues is below
 * 2^100, so a 128-bit sum of them is reduced only once, at its end.
 */
#ifndef EXACTLP_MODULAR_LU_H
#define EXACTLP_MODULAR_LU_H

#include <stdint.h>
#include <stdlib.h>

#include "pulse.h"

typedef unsigned __int128 wide_t;

typedef struct {
    uint64_t p, r_squared;
    wide_t inverse; /* 1/p modulo 2^128 */
} modulus_t;

static modulus_t modulus_of(uint64_t p) {
    modulus_t m = {p, (uint64_t)(-(wide_t)p % p), p};
    for (int bits = 3; bits < 128; bits *= 2) m.inverse *= 2 - p * m.inverse;
    return m;
}

/* value / R modulo p, in [0, p) */
static inline uint64_t mod_reduce(modulus_t m, wide_t value) {
    uint64_t high = (uint64_t)(value >> 64);
    if (high >= m.p) high %= m.p;
    uint64_t taken = (uint64_t)((wide_t)((uint64_t)value * (uint64_t)m.inverse) * m.p >> 64);
    return high - taken + (high < taken ? m.p : 0);
}

static inline uint64_t mod_times(modulus_t m, uint64_t a, uint64_t b) { return mod_reduce(m, (wide_t)a * b); }

static uint64_t mod_invert(uint64_t a, uint64_t p) {
    int64_t previous = 0, current = 1;
    for (uint64_t b = p; a > 1;) {
        uint64_t quotient = b / a, rest = b % a;
        int64_t next = previous - (int64_t)quotient * current;
        b = a, a = rest, previous = current, current = next;
    }
    return (uint64_t)(current < 0 ? current + (int64_t)p : current);
}

typedef struct { uint64_t value; int index; } cell_t;
typedef struct { cell_t *cells; int length, capacity; } vector_t;

static inline int vector_push(vector_t *vector, int index, uint64_t value) {
    if (vector->length == vector->capacity) {
        int capacity = 2 * vector->capacity + 4;
        cell_t *cells = realloc(vector->cells, (size_t)capacity * sizeof *cells);
        if (!cells) return -1;
        vector->cells = cells, vector->capacity = capacity;
    }
    vector->cells[vector->length++] = (cell_t){value, index};
    return 0;
}

static void vectors_free(vector_t *vectors, int count) {
    for (int i = 0; vectors && i < count; i++) free(vectors[i].cells);
    free(vectors);
}

/* The rows, or the columns, that are still active, in linked lists by their number of entries. */
typedef struct { int *count, *first, *next, *previous; } buckets_t;
enum { RETIRED = -1 };

static void bucket_set(buckets_t *b, int item, int count) {
    if (b->count[item] != RETIRED) {
        int before = b->previous[item], after = b->next[item];
        if (before < 0) b->first[b->count[item]] = after; else b->next[before] = after;
        if (after >= 0) b->previous[after] = before;
    }
    b->count[item] = count;
    if (count == RETIRED) return;
    b->previous[item] = -1, b->next[item] = b->first[count];
    if (b->first[count] >= 0) b->previous[b->first[count]] = item;
    b->first[count] = item;
}

/* M = L D U. Step k pivots on (order[0][k], order[1][k]). Side 0 is rows and side 1 columns:
 * factor[0][k] is a column of L and factor[1][k] a row of U, negated and without the unit diagonal. */
typedef struct {
    modulus_t modulus;
    int size, rank;
    int *order[2];
    vector_t *factor[2];
    uint64_t *diagonal; /* R^2 / pivot */
} lu_t;

/* What is left to eliminate. `users` lists each column's rows, retired ones included. An entry that
 * cancels stays as a zero. */
typedef struct {
    vector_t *rows, *users;
    buckets_t by_row, by_column;
    int *place; /* where each column is in the row being updated, or -1 */
    pulse *watch;
} active_t;

static int position_in(const vector_t *vector, int index) {
    int k = 0;
    while (vector->cells[k].index != index) k++;
    return k;
}

/* The cheapest non-zero pivot in a few of the shortest rows and columns. Returns 0 if only zeros are left. */
static int choose_pivot(const active_t *a, int size, int *row, int *column) {
    int64_t best = INT64_MAX;
    int tried = 0;
    for (int count = 1; count <= size; count++) {
        for (int j = a->by_column.first[count]; j >= 0; j = a->by_column.next[j]) {
            for (int k = 0; k < a->users[j].length; k++) {
                int i = a->users[j].cells[k].index;
                int64_t cost = (int64_t)(count - 1) * (a->by_row.count[i] - 1);
                if (a->by_row.count[i] != RETIRED && cost < best
                    && a->rows[i].cells[position_in(&a->rows[i], j)].value)
                    best = cost, *row = i, *column = j;
            }
            if (best == 0 || (best < INT64_MAX && ++tried == 4)) return 1;
        }
        for (int i = a->by_row.first[count]; i >= 0; i = a->by_row.next[i]) {
            for (int k = 0; k < count; k++) {
                cell_t cell = a->rows[i].cells[k];
                int64_t cost = (int64_t)(count - 1) * (a->by_column.count[cell.index] - 1);
                if (cell.value && cost < best) best = cost, *row = i, *column = cell.index;
            }
            if (best == 0 || (best < INT64_MAX && ++tried == 4)) return 1;
        }
        if (best <= (int64_t)count * count) return 1;
    }
    return best < INT64_MAX;
}

static uint64_t take_entry(vector_t *vector, int index) {
    int k = position_in(vector, index);
    uint64_t value = vector->cells[k].value;
    vector->cells[k] = vector->cells[--vector->length];
    return value;
}

/* Row i += multiple * source. */
static int add_multiple(active_t *a, modulus_t m, int i, uint64_t multiple, const vector_t *source) {
    vector_t *row = &a->rows[i];
    for (int k = 0; k < row->length; k++) a->place[row->cells[k].index] = k;
    for (int k = 0; k < source->length; k++) {
        int j = source->cells[k].index;
        uint64_t change = mod_times(m, multiple, source->cells[k].value);
        if (a->place[j] >= 0) {
            uint64_t sum = row->cells[a->place[j]].value + change;
            row->cells[a->place[j]].value = sum >= m.p ? sum - m.p : sum;
        } else {
            if (vector_push(row, j, change) || vector_push(&a->users[j], i, 0)) return -1;
            bucket_set(&a->by_column, j, a->by_column.count[j] + 1);
        }
    }
    for (int k = 0; k < row->length; k++) a->place[row->cells[k].index] = -1;
    return 0;
}

static int eliminate(lu_t *lu, active_t *a, int row, int column) {
    modulus_t m = lu->modulus;
    int step = lu->rank++;
    vector_t *lower = &lu->factor[0][step], *upper = &lu->factor[1][step];
    uint64_t pivot = mod_reduce(m, take_entry(&a->rows[row], column));
    uint64_t inverse = mod_times(m, mod_invert(pivot, m.p), m.r_squared);
    lu->order[0][step] = row, lu->order[1][step] = column;
    lu->diagonal[step] = mod_times(m, inverse, m.r_squared);
    bucket_set(&a->by_row, row, RETIRED);
    bucket_set(&a->by_column, column, RETIRED);
    for (int k = 0; k < a->rows[row].length; k++) {
        cell_t cell = a->rows[row].cells[k];
        bucket_set(&a->by_column, cell.index, a->by_column.count[cell.index] - 1);
        if (cell.value && vector_push(upper, cell.index, mod_times(m, cell.value, m.p - inverse))) return -1;
    }
    for (int k = 0; k < a->users[column].length; k++) {
        int i = a->users[column].cells[k].index;
        if (a->by_row.count[i] == RETIRED) continue;
        uint64_t entry = take_entry(&a->rows[i], column);
        if (entry && vector_push(lower, i, mod_times(m, entry, m.p - inverse))) return -1;
        if (entry && upper->length && add_multiple(a, m, i, entry, upper)) return -1;
        bucket_set(&a->by_row, i, a->rows[i].length);
        if (!pulse_beat(a->watch, 4 * (int64_t)a->rows[i].length)) return -1;
    }
    return 0;
}

static int eliminate_all(lu_t *lu, vector_t *rows, vector_t *users, int *space, pulse *watch) {
    int size = lu->size, row = 0, column = 0;
    size_t n = (size_t)size + 1;
    for (size_t k = 0; k < 9 * n; k++) space[k] = -1;
    active_t a = {rows, users, {space, space + n, space + 2 * n, space + 3 * n},
                  {space + 4 * n, space + 5 * n, space + 6 * n, space + 7 * n}, space + 8 * n, watch};
    for (int i = 0; i < size; i++) {
        bucket_set(&a.by_row, i, rows[i].length);
        for (int k = 0; k < rows[i].length; k++)
            if (vector_push(&users[rows[i].cells[k].index], i, 0)) return -1;
    }
    for (int j = 0; j < size; j++) bucket_set(&a.by_column, j, users[j].length);
    while (choose_pivot(&a, size, &row, &column))
        if (eliminate(lu, &a, row, column)) return -1;
    return 0;
}

/* Factor the square matrix, which is used up. `lu` starts zeroed.
 * Returns -1 if memory runs out or the pulse stops it. */
static int lu_factor(lu_t *lu, modulus_t modulus, vector_t *rows, int size, pulse *watch) {
    size_t n = (size_t)size + 1;
    lu->modulus = modulus, lu->size = size;
    for (int side = 0; side < 2; side++) {
        lu->order[side] = calloc(n, sizeof(int));
        lu->factor[side] = calloc(n, sizeof(vector_t));
        if (!lu->order[side] || !lu->factor[side]) return -1;
    }
    lu->diagonal = calloc(n, sizeof(uint64_t));
    vector_t *users = calloc(n, sizeof(vector_t));
    int *space = calloc(9 * n, sizeof(int));
    int status = lu->diagonal && users && space ? eliminate_all(lu, rows, users, space, watch) : -1;
    vectors_free(users, size);
    free(space);
    return status;
}

static void lu_free(lu_t *lu) {
    for (int side = 0; side < 2; side++) free(lu->order[side]), vectors_free(lu->factor[side], lu->size);
    free(lu->diagonal);
}

/* Solve M x = right (side 0) or x M = right (side 1), at full rank. `right` is below 2^114, and is used up. */
static void lu_solve(const lu_t *lu, int side, wide_t *right, uint64_t *x) {
    modulus_t m = lu->modulus;
    const int *from = lu->order[side], *to = lu->order[!side];
    for (int step = 0; step < lu->size; step++) {
        const vector_t *vector = &lu->factor[side][step];
        uint64_t value = mod_reduce(m, right[from[step]]);
        x[to[step]] = mod_times(m, value, lu->diagonal[step]);
        if (!value) continue;
        for (int k = 0; k < vector->length; k++) right[vector->cells[k].index] += (wide_t)vector->cells[k].value * value;
    }
    for (int step = lu->size - 1; step >= 0; step--) {
        const vector_t *vector = &lu->factor[!side][step];
        if (!vector->length) continue;
        wide_t sum = 0;
        for (int k = 0; k < vector->length; k++) sum += (wide_t)vector->cells[k].value * x[vector->cells[k].index];
        uint64_t value = x[to[step]] + mod_reduce(m, sum);
        x[to[step]] = value >= m.p ? value - m.p : value;
    }
}

#endif
