/* The entry-sequence kernel: one comparison for every word.
 *
 * A word is a number in base 4, first player first. A letter's low bit marks a K-user and its high bit an
 * O-user. The slack is the sum for the word's prefix plus that for its tail, and the tail's sum depends on
 * the prefix only through its loads. So a tile takes the prefixes with given loads, tabulates the sums of
 * all tails once, and compares the whole table with each prefix.
 *
 * The vectors hold the leading 32 bits of the sums, rounded down at one scale. As with any two long
 * integers, different leading parts settle the comparison, and equal ones pass it on to the full sums.
 */
#ifndef EXACTLP_WORDS_H
#define EXACTLP_WORDS_H

#include "count_below.h"
#include "pulse.h"
#include "wide.h"

enum {
    GROUP = 64,    /* Tails that are compared in full one by one, once the vectors leave any of them open. */
    PAGE = 4096,   /* Tails that stay in the first-level cache while a batch of prefixes passes over them. */
    BATCH = 32,
    LIMIT_BITS = 29,
    FAR = 1 << 30, /* Past every limit, so a tail further out can stand here and compare the same. */
};

typedef struct {
    int64_t players, tail;
    int64_t width; /* Holds any sum of 2 players + 3 of the numbers below. */
    const limb *gain, *loss; /* For position i after k K-users, number i players + k. */
    const limb *k_end, *o_end, *zone;
} walk_tables;

/* The words that start with the `head_length` letters of `head`, and whose prefix has loads (k, o). */
typedef struct {
    uint64_t head;
    int64_t head_length, k, o;
} word_tile;

typedef struct {
    uint64_t words, violations, tight, first_violation;
} word_tally;

typedef struct {
    uint64_t first_word;
    int32_t negative_below, positive_from; /* The leading parts of the tails that settle a word. */
} prefix;

typedef struct {
    const walk_tables *t;
    word_tile tile;
    word_tally *tally;
    pulse *pulse;
    below_counter count_below;
    int64_t tails, padded_tails, shift, batched;
    int exact;  /* Whether equal leading parts mean a tight word. */
    limb *path; /* The sum before each position, and one more number as scratch. */
    limb *tail_sums, *prefix_sums;
    int32_t *leading;
    prefix batch[BATCH];
} walker;

INLINE limb *walk_sum(walker *w, int64_t position) { return w->path + position * w->t->width; }

INLINE void walk_step(walker *w, int64_t position, int64_t k, int letter) {
    int64_t width = w->t->width, entry = (position * w->t->players + k) * width;
    limb *sum = walk_sum(w, position + 1);
    if (letter & 1) wide_add(sum, sum - width, w->t->gain + entry, width);
    else wide_copy(sum, sum - width, width);
    if (letter & 2) wide_sub(sum, sum, w->t->loss + entry, width);
}

static void walk_tails(walker *w, int64_t position, int64_t k, int64_t o, int64_t tail) {
    int64_t width = w->t->width;
    if (position < w->t->players) {
        for (int letter = 0; letter < 4; letter++) {
            walk_step(w, position, k, letter);
            walk_tails(w, position + 1, k + (letter & 1), o + (letter >> 1), 4 * tail + letter);
        }
        return;
    }
    limb *sum = w->tail_sums + tail * width;
    wide_add(sum, walk_sum(w, position), w->t->k_end + k * width, width);
    wide_add(sum, sum, w->t->o_end + o * width, width);
    int fits = wide_length(sum, width) - w->shift <= LIMIT_BITS + 1;
    if (fits) w->leading[tail] = (int32_t)wide_leading(sum, w->shift, width);
    else w->leading[tail] = wide_negative(sum, width) ? -FAR : FAR;
}

/* Tally the words made of prefix n of the batch and `count` tails. */
static void walk_compare(walker *w, int64_t n, int64_t from, int64_t count) {
    const prefix *p = &w->batch[n];
    word_tally *tally = w->tally;
    int32_t open = w->count_below(w->leading + from, count, p->positive_from);
    if (!open) return;
    int32_t negative = w->count_below(w->leading + from, count, p->negative_below);
    int may_be_first = negative && p->first_word + from < tally->first_violation;
    if ((w->exact || negative == open) && !may_be_first) {
        tally->violations += negative;
        tally->tight += open - negative;
    } else if (count > GROUP) {
        for (int64_t part = 0; part < 4; part++) walk_compare(w, n, from + part * count / 4, count / 4);
    } else {
        int64_t width = w->t->width;
        limb *slack = walk_sum(w, w->t->players + 1);
        for (int64_t tail = from; tail < from + count; tail++) {
            if (w->leading[tail] >= p->positive_from) continue;
            wide_add(slack, w->prefix_sums + n * width, w->tail_sums + tail * width, width);
            int sign = wide_sign(slack, w->t->zone, width);
            tally->violations += sign < 0;
            tally->tight += sign == 0;
            if (sign < 0 && p->first_word + tail < tally->first_violation)
                tally->first_violation = p->first_word + tail;
        }
        pulse_beat(w->pulse, GROUP * width);
    }
}

static void walk_flush(walker *w) {
    for (int64_t from = 0; from < w->padded_tails; from += PAGE)
        for (int64_t n = 0; n < w->batched; n++) walk_compare(w, n, from, least(PAGE, w->padded_tails));
    w->tally->words += (uint64_t)(w->batched * w->tails);
    pulse_beat(w->pulse, w->batched * (w->tails / 16 + 16 * w->t->width));
    w->batched = 0;
}

static void walk_prefixes(walker *w, int64_t position, int64_t k, int64_t o, uint64_t word) {
    int64_t width = w->t->width, left = w->t->players - w->t->tail - position;
    if (k > w->tile.k || k + left < w->tile.k || o > w->tile.o || o + left < w->tile.o) return;
    if (left) {
        int64_t fixed = w->tile.head_length - position;
        for (int letter = 0; letter < 4 && w->pulse->state == RUNNING; letter++) {
            if (fixed > 0 && letter != (int)(w->tile.head >> 2 * (fixed - 1) & 3)) continue;
            walk_step(w, position, k, letter);
            walk_prefixes(w, position + 1, k + (letter & 1), o + (letter >> 1), 4 * word + letter);
        }
        return;
    }
    prefix *p = &w->batch[w->batched];
    limb *limit = walk_sum(w, w->t->players + 1);
    wide_copy(w->prefix_sums + w->batched * width, walk_sum(w, position), width);
    p->first_word = word * w->tails;
    wide_sub(limit, w->t->zone, walk_sum(w, position), width);
    p->positive_from = (int32_t)wide_leading(limit, w->shift, width) + 1;
    wide_sub(limit, limit, w->t->zone, width);
    p->negative_below = (int32_t)wide_leading(limit, w->shift, width);
    if (++w->batched == BATCH) walk_flush(w);
}

/* A limit is the zone, or 0, less at most two table entries a position, so this shift leaves it within
 * 2^LIMIT_BITS. */
static int64_t walk_shift(const walk_tables *t, word_tile tile) {
    int64_t positions = t->players - t->tail, bits = wide_length(t->zone, t->width);
    for (int64_t i = 0; i < positions; i++)
        for (int64_t k = 0; k <= least(i, tile.k); k++) {
            bits = greatest(bits, wide_length(t->gain + (i * t->players + k) * t->width, t->width));
            bits = greatest(bits, wide_length(t->loss + (i * t->players + k) * t->width, t->width));
        }
    return greatest(0, bits + bit_length(2 * positions + 1) - LIMIT_BITS);
}

static void walk_tile(const walk_tables *t, word_tile tile, int isa, word_tally *tally, pulse *pulse) {
    walker w = {.t = t, .tile = tile, .tally = tally, .pulse = pulse, .count_below = below_counter_for(isa)};
    *tally = (word_tally){0, 0, 0, UINT64_MAX};
    w.tails = (int64_t)1 << 2 * t->tail;
    w.padded_tails = greatest(GROUP, w.tails);
    w.shift = walk_shift(t, tile);
    w.exact = !w.shift && !wide_length(t->zone, t->width);
    w.path = wide_array(t->players + 2 + BATCH + w.tails, t->width);
    w.leading = aligned_alloc(64, (size_t)w.padded_tails * sizeof(int32_t));
    if (w.path && w.leading) {
        w.prefix_sums = walk_sum(&w, t->players + 2);
        w.tail_sums = w.prefix_sums + BATCH * t->width;
        for (int64_t tail = w.tails; tail < w.padded_tails; tail++) w.leading[tail] = FAR;
        walk_tails(&w, t->players - t->tail, tile.k, tile.o, 0);
        walk_prefixes(&w, 0, 0, 0, 0);
        walk_flush(&w);
    } else {
        pulse->state = OUT_OF_MEMORY;
    }
    free(w.path);
    free(w.leading);
}

#endif
