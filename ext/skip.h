/* The skipping kernel: settle whole boxes by their bounds, and search only the rows that a zero may cross.
 *
 * A band of rows holds the stretches of K that are still open, in order. Cutting the band passes them to
 * its lower part first, so rows are reached in order of O and a listing can stop at any time.
 */
#ifndef EXACTLP_SKIP_H
#define EXACTLP_SKIP_H

#include "box_bounds.h"

enum {
    SHORT_BAND = 128,     /* Below this many rows, searching each is cheaper than bounding more boxes. */
    NARROW = 8,           /* Likewise for evaluating each pair of a stretch, plus one for each degree. */
    MAX_STRETCHES = 2048, /* Past this many in a band, it is cut rather than its stretches. */
    OPEN = 2,
};

typedef struct {
    int64_t k0, k1;
    int sign, slope;      /* The sign of all its pairs, or OPEN; and the slope of box_bounds. */
    int64_t edge, stride; /* Where the sign changed on the last row, and how far that had moved. */
} stretch;

/* Room for the first `limit` pairs (K, O) of one sign. */
typedef struct {
    int64_t *pairs, count, limit;
} listing;

typedef struct {
    const slack *p;
    pulse *pulse;
    tally tally;
    int low, high;  /* The signs that are wanted: -1, 0 or both. */
    listing *lists; /* NULL to count; else the violations and the tight pairs. */
    stretch *stack;
    int64_t top, capacity;
    limb *scratch;
} skipper;

/* Where to cut first..last: ranges that span many scales are cut in scale, since the slack's shape is. */
INLINE int64_t cut_after(int64_t first, int64_t last) {
    int low = bit_length(first), high = bit_length(last);
    return high - low > 3 ? ((int64_t)1 << (low + high) / 2) - 1 : first + (last - first) / 2;
}

INLINE void skip_found(skipper *s, int64_t k0, int64_t k1, int64_t o, int sign) {
    if (k0 > k1 || sign < s->low || sign > s->high) return;
    if (!s->lists) {
        tally_box(&s->tally, (box){k0, k1, o, o}, sign);
        return;
    }
    for (listing *list = s->lists + 1 + sign; k0 <= k1 && s->pulse->state == RUNNING; k0++) {
        list->pairs[2 * list->count] = k0, list->pairs[2 * list->count + 1] = o;
        if (++list->count == list->limit) s->pulse->state = FINISHED_EARLY;
    }
}

/* The sign at k on the row whose polynomial is at the start of the scratch. */
INLINE int skip_sign(skipper *s, int64_t k, int64_t width) {
    limb few[4], *value = width <= 4 ? few : s->scratch + s->p->k_count * width;
    wide_horner(value, s->scratch, s->p->k_count, width, k, width);
    s->tally.evaluated++;
    return wide_sign(value, s->p->zone, width);
}

/* The least k in k0..k1 with slope * sign >= level, or k1 + 1; `reached` gets slope * sign there.
 * Steps double away from the guess and then halve, so a good guess costs two evaluations. */
INLINE int64_t skip_edge(skipper *s, int64_t k0, int64_t k1, int64_t guess, int slope, int level, int *reached,
                         int64_t width) {
    int64_t before = k0 - 1, after = k1 + 1, k = greatest(k0, least(guess, k1));
    *reached = 1;
    for (int64_t step = 1; after - before > 1;) {
        int sign = slope * skip_sign(s, k, width);
        if (sign >= level) after = k, *reached = sign;
        else before = k;
        step = least(step, (after - before) / 2);
        k = sign >= level ? after - step : before + step;
        step *= 2;
    }
    return after;
}

INLINE void skip_row(skipper *s, stretch *x, box b, int64_t width) {
    if (x->sign != OPEN) {
        skip_found(s, b.k0, b.k1, b.o0, x->sign);
    } else if (!x->slope) {
        for (int64_t k = b.k0; k <= b.k1; k++) skip_found(s, k, k, b.o0, skip_sign(s, k, width));
    } else {
        int reached;
        int64_t guess = x->edge + least(x->stride, b.k1 - x->edge);
        int64_t zeros = skip_edge(s, b.k0, b.k1, guess, x->slope, 0, &reached, width), rest = zeros;
        if (!reached) rest = skip_edge(s, zeros + 1, b.k1, zeros + 1, x->slope, 1, &reached, width);
        x->stride = zeros - x->edge;
        x->edge = zeros;
        skip_found(s, b.k0, zeros - 1, b.o0, -x->slope);
        skip_found(s, zeros, rest - 1, b.o0, 0);
        skip_found(s, rest, b.k1, b.o0, x->slope);
    }
}

INLINE void skip_rows(skipper *s, int64_t from, int64_t o0, int64_t o1, int64_t width) {
    for (int64_t o = o0; o <= o1; o++) {
        uint64_t before = s->tally.evaluated;
        slack_row(s->p, s->scratch, o, width);
        for (stretch *x = s->stack + from; x < s->stack + s->top; x++) {
            box b = {x->k0, x->k1, o, o};
            if (!s->p->condition_count || slack_clip(s->p, &b)) skip_row(s, x, b, width);
        }
        int64_t products = slack_terms(s->p) + (int64_t)(s->tally.evaluated - before) * s->p->k_count;
        if (!pulse_beat(s->pulse, 16 + products * width)) return;
    }
}

static void skip_push(skipper *s, box b, int sign, int slope) {
    if (s->top == s->capacity) {
        stretch *larger = realloc(s->stack, (size_t)(s->capacity = 2 * s->capacity + 64) * sizeof(stretch));
        if (!larger) {
            s->pulse->state = OUT_OF_MEMORY;
            return;
        }
        s->stack = larger;
    }
    s->stack[s->top++] = (stretch){b.k0, b.k1, sign, slope, b.k0, 0};
}

INLINE int ready_for_rows(const slack *p, int64_t k0, int64_t k1, int sign, int slope) {
    return sign != OPEN || slope || k1 - k0 < NARROW + p->k_count;
}

/* Settle what can be settled of the box, and push the rest onto the band that starts at `from`. */
static void skip_refine(skipper *s, box b, int sign, int64_t from) {
    const slack *p = s->p;
    if (s->pulse->state != RUNNING || !slack_clip(p, &b)) return;
    box_bounds bounds = {sign, sign, 0, 0};
    if (sign == OPEN) {
        int64_t width = slack_width(p, b.k1 + 2, b.o1, 0);
        bounds = AT_WIDTH(width, bound_box, p, s->scratch, b, s->pulse);
        if (!pulse_beat(s->pulse, 64 + 4 * slack_terms(p) * width)) return;
        if (bounds.low > s->high || bounds.high < s->low) return;
        if (bounds.low == bounds.high) sign = bounds.low;
    }
    int finished = b.o1 - b.o0 < SHORT_BAND && ready_for_rows(p, b.k0, b.k1, sign, bounds.slope);
    if (sign != OPEN && !s->lists && slack_admits_all(p, b)) {
        tally_box(&s->tally, b, sign);
    } else if (!finished && (b.o0 == b.o1 || (bounds.wider_in_k && s->top - from < MAX_STRETCHES))) {
        int64_t cut = cut_after(b.k0, b.k1);
        skip_refine(s, (box){b.k0, cut, b.o0, b.o1}, OPEN, from);
        skip_refine(s, (box){cut + 1, b.k1, b.o0, b.o1}, OPEN, from);
    } else {
        stretch *last = s->top > from ? &s->stack[s->top - 1] : NULL;
        int joins = last && last->k1 + 1 == b.k0 && last->sign == sign && last->slope == bounds.slope;
        if (joins && (sign != OPEN || (finished && bounds.slope))) last->k1 = b.k1;
        else skip_push(s, b, sign, bounds.slope);
    }
}

/* Rows o0..o1 of the stretches from `parent` to the top of the stack. */
static void skip_band(skipper *s, int64_t parent, int64_t o0, int64_t o1) {
    int64_t from = s->top;
    for (int64_t n = parent; n < from; n++)
        skip_refine(s, (box){s->stack[n].k0, s->stack[n].k1, o0, o1}, s->stack[n].sign, from);
    if (s->top > from && s->pulse->state == RUNNING) {
        int ready = o1 - o0 < SHORT_BAND;
        for (stretch *x = s->stack + from; x < s->stack + s->top; x++)
            ready &= ready_for_rows(s->p, x->k0, x->k1, x->sign, x->slope);
        if (ready) {
            int64_t width = slack_width(s->p, s->stack[s->top - 1].k1, o1, 0);
            AT_WIDTH(width, skip_rows, s, from, o0, o1);
        } else {
            skip_band(s, from, o0, cut_after(o0, o1));
            skip_band(s, from, cut_after(o0, o1) + 1, o1);
        }
    }
    s->top = from;
}

/* Tally the box; or, given two lists, fill them in order until one is full. A limit of 0 leaves one out. */
static void skip_box(const slack *p, box b, listing *lists, tally *result, pulse *pulse) {
    skipper s = {.p = p, .pulse = pulse, .low = -1, .high = 0, .lists = lists};
    if (lists) s.low = lists[0].limit ? -1 : 0, s.high = lists[1].limit ? 0 : -1;
    s.scratch = wide_array(box_scratch(p), p->stride);
    if (s.scratch) skip_push(&s, b, OPEN, 0);
    else pulse->state = OUT_OF_MEMORY;
    if (pulse->state == RUNNING) skip_band(&s, 0, b.o0, b.o1);
    free(s.scratch);
    free(s.stack);
    *result = s.tally;
}

#endif
