/* Signed integers of `width` 64-bit limbs: two's complement, least significant limb first.
 *
 * Sums and products are exact modulo 2^(64 width). So a result is exact whenever it fits, whatever the
 * intermediate values did, and the low limbs of a wider number are that number at a smaller width.
 */
#ifndef EXACTLP_WIDE_H
#define EXACTLP_WIDE_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

/* Call an INLINE function whose last argument is a width, with loops unrolled for the common ones. */
#define AT_WIDTH(width, function, ...)       \
    ((width) == 1   ? function(__VA_ARGS__, 1) \
     : (width) == 2 ? function(__VA_ARGS__, 2) \
     : (width) == 3 ? function(__VA_ARGS__, 3) \
     : (width) == 4 ? function(__VA_ARGS__, 4) \
                    : function(__VA_ARGS__, width))

typedef uint64_t limb;
typedef unsigned __int128 two_limbs;

INLINE int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }
INLINE int64_t greatest(int64_t a, int64_t b) { return a > b ? a : b; }
INLINE int bit_length(uint64_t x) { return x ? 64 - __builtin_clzll(x) : 0; }

static inline limb *wide_array(int64_t count, int64_t width) {
    return calloc((size_t)(count * width), sizeof(limb));
}

INLINE void wide_clear(limb *out, int64_t width) {
    for (int64_t i = 0; i < width; i++) out[i] = 0;
}

INLINE void wide_copy(limb *out, const limb *a, int64_t width) {
    for (int64_t i = 0; i < width; i++) out[i] = a[i];
}

/* out = a * factor + b, and the carry is returned. Here and below, `out` may be one of the operands. */
INLINE limb wide_mul_add(limb *out, const limb *a, uint64_t factor, const limb *b, int64_t width) {
    limb carry = 0;
    for (int64_t i = 0; i < width; i++) {
        two_limbs product = (two_limbs)a[i] * factor;
        limb low = (limb)product, high = (limb)(product >> 64);
        high += __builtin_add_overflow(low, b[i], &low);
        high += __builtin_add_overflow(low, carry, &low);
        out[i] = low;
        carry = high;
    }
    return carry;
}

INLINE void wide_add(limb *out, const limb *a, const limb *b, int64_t width) {
    wide_mul_add(out, a, 1, b, width);
}

INLINE void wide_sub(limb *out, const limb *a, const limb *b, int64_t width) {
    limb borrow = 0;
    for (int64_t i = 0; i < width; i++) {
        limb low, next = __builtin_sub_overflow(a[i], b[i], &low);
        next += __builtin_sub_overflow(low, borrow, &low);
        out[i] = low;
        borrow = next;
    }
}

INLINE int wide_negative(const limb *a, int64_t width) { return (int)(a[width - 1] >> 63); }

/* Whether a > b, for a and b that are not negative. */
INLINE int wide_above(const limb *a, const limb *b, int64_t width) {
    for (int64_t i = width - 1; i >= 0; i--)
        if (a[i] != b[i]) return a[i] > b[i];
    return 0;
}

/* -1 below zero, 0 from zero to `zone`, and 1 above it. The zone is 0 for a rational claim. */
INLINE int wide_sign(const limb *a, const limb *zone, int64_t width) {
    return wide_negative(a, width) ? -1 : wide_above(a, zone, width);
}

/* The least n with -2^n <= a < 2^n. */
INLINE int64_t wide_length(const limb *a, int64_t width) {
    limb fill = -(limb)wide_negative(a, width);
    for (int64_t i = width - 1; i >= 0; i--)
        if (a[i] != fill) return 64 * i + bit_length(a[i] ^ fill);
    return 0;
}

/* floor(a / 2^shift), for a shift of either sign. The caller knows that it fits 64 bits. */
INLINE int64_t wide_leading(const limb *a, int64_t shift, int64_t width) {
    if (shift <= 0) return shift > -64 ? (int64_t)(a[0] << -shift) : 0;
    limb fill = -(limb)wide_negative(a, width);
    int64_t at = shift / 64;
    limb low = at < width ? a[at] : fill, high = at + 1 < width ? a[at + 1] : fill;
    return (int64_t)(limb)(((two_limbs)high << 64 | low) >> shift % 64);
}

/* The value at x of a polynomial with `count` >= 1 coefficients, `stride` limbs apart, constant first. */
INLINE void wide_horner(limb *restrict out, const limb *restrict coefficients, int64_t count, int64_t stride,
                        uint64_t x, int64_t width) {
    wide_copy(out, coefficients + (count - 1) * stride, width);
    for (int64_t i = count - 2; i >= 0; i--) wide_mul_add(out, out, x, coefficients + i * stride, width);
}

#endif
