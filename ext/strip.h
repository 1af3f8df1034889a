/* The vector loop of scan.h. It is included once for each instruction set, with these defined:
 *
 *   NAME(f), TARGET         the name and attribute of each function
 *   LANES, VECTORS          columns in a vector, and vectors held in registers at once
 *   FLAGS, CLEAR            a record of comparisons, and the empty one
 *   NOTE(flags, a, b)       the record, with the lanes in which a < b added
 *   NOTED(flags)            whether it holds any lane
 */
typedef int64_t NAME(vector) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define vector NAME(vector)

/* Step `levels` levels of differences down `rows` rows, from `now` into `next`. Returns whether every
 * value was at least its row's limit, or at most that for a `negative` strip. */
TARGET INLINE int NAME(chunk)(const int64_t *now, int64_t *next, const int64_t *limits, int64_t rows, int gap,
                              int negative, int64_t levels) {
    FLAGS flags[4] = {CLEAR, CLEAR, CLEAR, CLEAR};
    for (int column = 0; column < STRIP; column += LANES * VECTORS) {
        vector value[VECTORS], step[VECTORS];
        UNROLLED for (int v = 0; v < VECTORS; v++) {
            value[v] = ((const vector *)(now + column))[v];
            step[v] = ((const vector *)(now + STRIP + column))[v];
        }
        for (int64_t level = 2; level < levels; level++)
            memcpy(next + level * STRIP + column, now + level * STRIP + column, sizeof value);
        for (int64_t row = 0; row < rows; row++) {
            vector limit = (vector){0} + limits[row];
            UNROLLED for (int v = 0; v < VECTORS; v++) {
                if (negative) flags[v % 4] = NOTE(flags[v % 4], limit, value[v]);
                else flags[v % 4] = NOTE(flags[v % 4], value[v], limit);
                value[v] += step[v] >> gap;
                if (levels > 2) step[v] += ((vector *)(next + 2 * STRIP + column))[v] >> gap;
            }
            for (int64_t level = 3; level < levels; level++) {
                vector *upper = (vector *)(next + level * STRIP + column), *lower = upper - STRIP / LANES;
                UNROLLED for (int v = 0; v < VECTORS; v++) lower[v] += upper[v] >> gap;
            }
        }
        UNROLLED for (int v = 0; v < VECTORS; v++) {
            ((vector *)(next + column))[v] = value[v];
            ((vector *)(next + STRIP + column))[v] = step[v];
        }
    }
    return !(NOTED(flags[0]) | NOTED(flags[1]) | NOTED(flags[2]) | NOTED(flags[3]));
}

/* Move the strip down, a chunk at a time, until `end` or a chunk with a pair not plainly of this sign. */
TARGET static void NAME(advance)(strip *x, const int64_t *limits, int64_t end, int negative) {
    while (x->row < end) {
        int64_t rows = least(CHUNK, end - x->row), *now = x->now, *next = x->next;
        const int64_t *at = limits + x->row;
        int plain = x->levels > 2 ? (negative ? NAME(chunk)(now, next, at, rows, x->gap, 1, x->levels)
                                              : NAME(chunk)(now, next, at, rows, x->gap, 0, x->levels))
                                  : (negative ? NAME(chunk)(now, next, at, rows, x->gap, 1, 2)
                                              : NAME(chunk)(now, next, at, rows, x->gap, 0, 2));
        if (!plain) return;
        x->now = next, x->next = now, x->row += rows;
    }
}

#undef vector
#undef NAME
#undef TARGET
#undef LANES
#undef VECTORS
#undef FLAGS
#undef CLEAR
#undef NOTE
#undef NOTED
