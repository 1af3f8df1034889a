/* The exhaustive kernel: one comparison for every pair, leading limb first.
 *
 * On a block whose first column is k0, slack(K, O) = slack(k0, O) + Q(K, O). The first part is one number
 * a row. Q is linear in O for every unweighted model, so each column steps it down the rows with one
 * addition; other claims need one for each degree in O.
 *
 * Both parts are computed in full and then cut to their leading 64 bits at one scale, 2^shift. Cutting
 * only ever lowers a number, and by a bounded amount (see `scan_block`), so each pair gets two integers
 * between which its slack lies. Where they leave the sign open, the pair is evaluated in full.
 */
#ifndef EXACTLP_SCAN_H
#define EXACTLP_SCAN_H

#include "isa.h"
#include "slack.h"

enum {
    STRIP = 64,            /* Columns that move down a block together. */
    CHUNK = 64,            /* Rows between two looks at the comparisons. */
    BLOCK = 1 << 14,       /* The longest side of a block. */
    BLOCK_LIMBS = 1 << 19, /* Blocks of wide numbers are smaller, so that each table stays near 4 MB. */
    LEADING_BITS = 59,
    GROWTH_BITS = 36, /* How much of those a block may spend on the growth of the slack across it. */
};

typedef struct {
    int64_t *now, *next; /* Difference l of Q in each column, times 2^(l gap - shift), at [l STRIP + column]. */
    int64_t levels, row;
    int gap;
} strip;

#define UNROLLED _Pragma("GCC unroll 8")

/* No difference of two values overflows, so its sign bit is their comparison. */
#define NAME(f) f##_portable
#define TARGET
#define LANES 2
#define VECTORS 4
#define FLAGS vector
#define CLEAR {0}
#define NOTE(flags, a, b) (flags | (a - b))
#define NOTED(flags) ((flags[0] | flags[1]) < 0)
#include "strip.h"

#ifdef __x86_64__
#define NAME(f) f##_avx2
#define TARGET TARGET_AVX2
#define LANES 4
#define VECTORS 4
#define FLAGS vector
#define CLEAR {0}
#define NOTE(flags, a, b) (flags | (a - b))
#define NOTED(flags) _mm256_movemask_pd((__m256d)flags)
#include "strip.h"

/* A mask of the lanes that have passed so far makes comparing and recording one instruction. */
#define NAME(f) f##_avx512
#define TARGET TARGET_AVX512
#define LANES 8
#define VECTORS 8
#define FLAGS __mmask8
#define CLEAR 0xFF
#define NOTE(flags, a, b) _mm512_mask_cmpge_epi64_mask(flags, (__m512i)a, (__m512i)b)
#define NOTED(flags) (flags != 0xFF)
#include "strip.h"
#endif

typedef struct {
    const slack *p;
    pulse *pulse;
    tally *tally;
    void (*advance)(strip *, const int64_t *, int64_t, int);
    int64_t levels, columns, rows; /* The last two are the most that a block can have. */
    limb *differences; /* Difference l in O of the slack on a block's first row, as a polynomial in K. */
    limb *across;      /* The differences of Q there, column by column. */
    limb *down;        /* The slack in the block's first column. */
    limb *scratch;
    int64_t *positive_from, *negative_up_to; /* The values of Q's leading limb that settle a pair, by row. */
    int64_t *lanes;
} scanner;

/* Take the strip through one chunk pair by pair. Returns the sign of the last pair. */
INLINE int scan_closely(scanner *s, strip *x, box b, int64_t width) {
    const slack *p = s->p;
    limb *value = s->scratch + p->k_count * width;
    int sign = 1;
    for (int64_t end = least(x->row + CHUNK, b.o1 - b.o0 + 1); x->row < end; x->row++) {
        int64_t o = b.o0 + x->row, work = STRIP * x->levels;
        int64_t positive_from = s->positive_from[x->row], negative_up_to = s->negative_up_to[x->row];
        box line = {b.k0, b.k1, o, o};
        if (!slack_clip(p, &line)) line.k1 = -1;
        for (int64_t k = line.k0, have_row = 0; k <= line.k1; k++) {
            int64_t leading = x->now[k - b.k0];
            sign = (leading >= positive_from) - (leading <= negative_up_to);
            if (!sign) {
                if (!have_row++) slack_row(p, s->scratch, o, width);
                wide_horner(value, s->scratch, p->k_count, width, k, width);
                sign = wide_sign(value, p->zone, width);
                work += slack_terms(p) * width;
            }
            tally_box(s->tally, (box){k, k, o, o}, sign);
        }
        for (int64_t n = 0; n < (x->levels - 1) * STRIP; n++) x->now[n] += x->now[n + STRIP] >> x->gap;
        if (!pulse_beat(s->pulse, work)) break;
    }
    return sign;
}

static void scan_violated(scanner *s, box b) {
    if (slack_admits_all(s->p, b)) {
        tally_box(s->tally, b, -1);
        return;
    }
    for (int64_t o = b.o0; o <= b.o1; o++) {
        box line = {b.k0, b.k1, o, o};
        if (slack_clip(s->p, &line)) tally_box(s->tally, line, -1);
    }
}

INLINE void scan_strip(scanner *s, strip *x, box b, int64_t width) {
    int64_t height = b.o1 - b.o0 + 1;
    int negative = x->now[0] <= s->negative_up_to[0];
    while (x->row < height && s->pulse->state == RUNNING) {
        int64_t start = x->row;
        s->advance(x, negative ? s->negative_up_to : s->positive_from, height, negative);
        if (negative && x->row > start) scan_violated(s, (box){b.k0, b.k1, b.o0 + start, b.o0 + x->row - 1});
        if (x->row < height) negative = scan_closely(s, x, b, width) < 0;
    }
    pulse_beat(s->pulse, 4 * height * x->levels);
}

/* Fill `down` and `across`, and return the length in bits of their longest entry, once scaled by level. */
INLINE int64_t scan_tabulate(scanner *s, box b, int gap, int64_t width) {
    const slack *p = s->p;
    int64_t count = p->k_count, o_count = slack_o_count(p, 0), size = count * width;
    int64_t bits = wide_length(p->zone, width);

    wide_clear(s->scratch, o_count * width);
    for (int64_t i = count - 1; i >= 0; i--)
        for (int64_t j = 0; j < slack_o_count(p, i); j++) {
            limb *sum = s->scratch + j * width;
            wide_mul_add(sum, sum, b.k0, p->coefficients + (p->starts[i] + j) * p->stride, width);
        }
    for (int64_t row = 0; row <= b.o1 - b.o0; row++) {
        wide_horner(s->down + row * width, s->scratch, o_count, width, b.o0 + row, width);
        bits = greatest(bits, wide_length(s->down + row * width, width));
    }

    limb *table = s->differences;
    for (int64_t level = 0; level < s->levels && pulse_beat(s->pulse, slack_terms(p) * width); level++)
        slack_row(p, table + level * size, b.o0 + level, width);
    for (int64_t done = 1; done < s->levels && pulse_beat(s->pulse, s->levels * size); done++)
        for (int64_t n = s->levels * count - 1; n >= done * count; n--)
            wide_sub(table + n * width, table + n * width, table + n * width - size, width);
    for (int64_t level = 0; level < s->levels; level++) {
        limb *difference = table + level * size;
        wide_horner(s->scratch, difference, count, width, b.k0, width);
        wide_sub(difference, difference, s->scratch, width);
        for (int64_t column = 0; column <= b.k1 - b.k0; column++) {
            limb *entry = s->across + (column * s->levels + level) * width;
            wide_horner(entry, difference, count, width, b.k0 + column, width);
            int64_t length = wide_length(entry, width);
            if (length || entry[0]) bits = greatest(bits, length + level * gap);
        }
        if (!pulse_beat(s->pulse, (b.k1 - b.k0 + b.o1 - b.o0) * size)) break;
    }
    return bits;
}

/* After t <= 2^gap steps, level l has gone into the value with weight C(t, l) / 2^(l gap) <= 1 / l!.
 * Every level starts within 2^59, so none passes e 2^59 + error < 2^61. Each cut loses less than 1:
 * less than e in all from the start, (e - 1) t from the steps, and 1 from the row's own number. */
INLINE void scan_block(scanner *s, box b, int64_t width) {
    int64_t height = b.o1 - b.o0 + 1, error = 2 * height + 4;
    int gap = bit_length(height - 1);
    int64_t shift = scan_tabulate(s, b, gap, width) - LEADING_BITS;
    if (s->pulse->state != RUNNING) return;
    int64_t zone = wide_leading(s->p->zone, shift, width);
    for (int64_t row = 0; row < height; row++) {
        int64_t leading = wide_leading(s->down + row * width, shift, width);
        s->positive_from[row] = zone + 1 - leading;
        s->negative_up_to[row] = -error - leading;
    }
    for (int64_t k = b.k0; k <= b.k1 && s->pulse->state == RUNNING; k += STRIP) {
        box part = {k, least(k + STRIP - 1, b.k1), b.o0, b.o1};
        strip x = {s->lanes, s->lanes + s->levels * STRIP, s->levels, 0, gap};
        for (int64_t lane = 0; lane < STRIP; lane++) {
            /* Lanes past the last column repeat it, so they never stop the vector loop on their own. */
            const limb *entries = s->across + (least(k + lane, b.k1) - b.k0) * s->levels * width;
            for (int64_t level = 0; level < s->levels; level++)
                x.now[level * STRIP + lane] = wide_leading(entries + level * width, shift - level * gap, width);
        }
        scan_strip(s, &x, part, width);
    }
}

/* About the length in bits of the slack's longest term at (k, o). It only steers the size of blocks. */
static int64_t scan_magnitude(const slack *p, int64_t k, int64_t o) {
    int64_t longest = 0, logs[2] = {k + STRIP, o + CHUNK};
    for (int n = 0; n < 2; n++) {
        int length = bit_length(logs[n]);
        logs[n] = 256 * (length - 2) + (int64_t)((uint64_t)logs[n] << (64 - length) >> 55);
    }
    for (int64_t i = 0; i < p->k_count; i++)
        for (int64_t j = 0; j < slack_o_count(p, i); j++) {
            int64_t length = p->lengths[p->starts[i] + j];
            if (length) longest = greatest(longest, 256 * length + i * logs[0] + j * logs[1]);
        }
    return longest / 256;
}

/* Cut the box into blocks that fit the tables, and on which the slack grows slowly enough for one scale.
 * A larger block would be as exact, but more of its pairs would need their full value. */
static void scan_part(scanner *s, box b) {
    const slack *p = s->p;
    if (!pulse_beat(s->pulse, slack_terms(p)) || !slack_clip(p, &b)) return;
    int64_t columns = b.k1 - b.k0 + 1, rows = b.o1 - b.o0 + 1;
    int cut_k = columns > s->columns && (rows <= s->rows || columns > rows), cut_o = !cut_k && rows > s->rows;
    if (!cut_k && !cut_o) {
        /* Scaling each level by a further 2^gap makes the higher ones as long as the slack further down. */
        int64_t reach = b.o0 + rows * (s->levels + 1) / 3, base = scan_magnitude(p, b.k0, b.o0);
        int64_t along_k = columns > STRIP ? scan_magnitude(p, b.k1, b.o0) - base : 0;
        int64_t along_o = rows > CHUNK ? scan_magnitude(p, b.k0, reach) - base : 0;
        if ((along_k || along_o) && scan_magnitude(p, b.k1, reach) - base > GROWTH_BITS)
            cut_k = along_k > along_o, cut_o = !cut_k;
    }
    if (cut_k) {
        int64_t cut = b.k0 + (columns / 2 + STRIP - 1) / STRIP * STRIP;
        scan_part(s, (box){b.k0, cut - 1, b.o0, b.o1});
        scan_part(s, (box){cut, b.k1, b.o0, b.o1});
    } else if (cut_o) {
        scan_part(s, (box){b.k0, b.k1, b.o0, b.o0 + rows / 2 - 1});
        scan_part(s, (box){b.k0, b.k1, b.o0 + rows / 2, b.o1});
    } else {
        /* A difference of any order is at most the sum of |coefficient| K^i (O + order)^j, and Q is the
         * difference of two such. */
        int64_t width = slack_width(p, b.k1, b.o1 + s->levels, 1);
        AT_WIDTH(width, scan_block, s, b);
    }
}

static void scan_box(const slack *p, box whole, int isa, tally *result, pulse *pulse) {
    scanner s = {.p = p, .pulse = pulse, .tally = result, .advance = advance_portable};
#ifdef __x86_64__
    if (isa != ISA_PORTABLE) s.advance = isa == ISA_AVX512 ? advance_avx512 : advance_avx2;
#endif
    s.levels = greatest(2, p->k_count > 1 ? slack_o_count(p, 1) : 0);
    int64_t numbers = BLOCK_LIMBS / p->stride;
    s.columns = least(whole.k1 - whole.k0 + 1, greatest(STRIP, least(BLOCK, numbers / s.levels)));
    s.rows = least(whole.o1 - whole.o0 + 1, greatest(CHUNK, least(BLOCK, numbers)));

    int64_t scratch = p->k_count + slack_o_count(p, 0);
    s.differences = wide_array(s.levels * (p->k_count + s.columns) + s.rows + scratch, p->stride);
    s.lanes = aligned_alloc(64, (size_t)(2 * s.levels * STRIP + (2 * s.rows + 7) / 8 * 8) * sizeof(int64_t));
    if (s.differences && s.lanes) {
        s.across = s.differences + s.levels * p->k_count * p->stride;
        s.down = s.across + s.levels * s.columns * p->stride;
        s.scratch = s.down + s.rows * p->stride;
        s.positive_from = s.lanes + 2 * s.levels * STRIP;
        s.negative_up_to = s.positive_from + s.rows;
        scan_part(&s, whole);
    } else {
        pulse->state = OUT_OF_MEMORY;
    }
    free(s.differences);
    free(s.lanes);
}

#endif
