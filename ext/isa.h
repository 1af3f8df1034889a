/* The instruction sets that the vector loops are compiled for, and which of them this machine runs. */
#ifndef EXACTLP_ISA_H
#define EXACTLP_ISA_H

enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512 };

#ifdef __x86_64__
#include <immintrin.h>
#define TARGET_AVX2 __attribute__((target("avx2")))
#define TARGET_AVX512 __attribute__((target("avx512f")))

static inline int best_isa(void) {
    if (!__builtin_cpu_supports("avx2")) return ISA_PORTABLE;
    return __builtin_cpu_supports("avx512f") ? ISA_AVX512 : ISA_AVX2;
}
#else
static inline int best_isa(void) { return ISA_PORTABLE; }
#endif

#endif
