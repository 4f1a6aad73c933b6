// Compiles arithmetic.hpp for each instruction set, and says which of them this processor has.
#pragma once

#include <cmath>
#include <vector>

#include "formulas/layout.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#ifdef __FAST_MATH__
#error "the dense sum needs exact floating-point arithmetic: build without -ffast-math"
#endif

namespace eulerzdd::dense {

// The layout of a kernel's memory: the positions of the numbers that it keeps from term to term,
// followed by room for the Laplacian.
struct Workspace {
    enum { PRIME, RECIPROCAL, NUMERATOR, DENOMINATOR, PREFIXES };

    static size_t laplacian(size_t groups) { return PREFIXES + 2 * (groups + 1); }
    static size_t size(size_t groups) { return laplacian(groups) + triangle(groups); }
};

// Each instruction set defines `Register`, a vector of doubles; `fused`, which gives a * b + c with
// the product not rounded; and `has_zero`, which says whether any lane is zero.
namespace portable {

using Register = double __attribute__((vector_size(16)));

inline Register fused(Register a, Register b, Register c) {
#if defined(__x86_64__) && !defined(__FMA__)
    // The C library would emulate the instruction, slowly. Dekker's product is exact here, because
    // c always cancels most of a * b.
    const auto high_half = [](Register x) { return x * 134217729 - (x * 134217729 - x); };
    const Register a1 = high_half(a), a0 = a - a1, b1 = high_half(b), b0 = b - b1, ab = a * b;
    return (ab + c) + (a1 * b1 - ab + a1 * b0 + a0 * b1 + a0 * b0);
#else
    return Register{std::fma(a[0], b[0], c[0]), std::fma(a[1], b[1], c[1])};
#endif
}
inline bool has_zero(Register a) { return a[0] == 0 || a[1] == 0; }

#include "formulas/arithmetic.hpp"

}  // namespace portable

#ifdef __x86_64__

// The functions between these two macros may use the instructions that are named.
#define EULERZDD_PRAGMA(...) _Pragma(#__VA_ARGS__)
#ifdef __clang__
#define EULERZDD_BEGIN_TARGET(names) \
    EULERZDD_PRAGMA(clang attribute push(__attribute__((target(names))), apply_to = function))
#define EULERZDD_END_TARGET EULERZDD_PRAGMA(clang attribute pop)
#else
#define EULERZDD_BEGIN_TARGET(names) \
    EULERZDD_PRAGMA(GCC push_options) EULERZDD_PRAGMA(GCC target(names))
#define EULERZDD_END_TARGET EULERZDD_PRAGMA(GCC pop_options)
#endif

EULERZDD_BEGIN_TARGET("avx2,fma")
namespace avx2 {

using Register = double __attribute__((vector_size(32)));

inline Register fused(Register a, Register b, Register c) { return _mm256_fmadd_pd(a, b, c); }
inline bool has_zero(Register a) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, Register{}, _CMP_EQ_OQ));
}

#include "formulas/arithmetic.hpp"

}  // namespace avx2
EULERZDD_END_TARGET

EULERZDD_BEGIN_TARGET("avx512f")
namespace avx512 {

using Register = double __attribute__((vector_size(64)));

inline Register fused(Register a, Register b, Register c) { return _mm512_fmadd_pd(a, b, c); }
inline bool has_zero(Register a) { return _mm512_cmp_pd_mask(a, Register{}, _CMP_EQ_OQ); }

#include "formulas/arithmetic.hpp"

}  // namespace avx512
EULERZDD_END_TARGET

#endif

struct Kernel {
    const char* instructions;
    size_t lanes;
    void (*add_term)(const TermLayout& term, const double* table, double* workspace);
};

// The kernels that this processor can run: by instruction set, the best last, and then by lanes.
inline std::vector<Kernel> kernels() {
    std::vector<Kernel> found{{"portable", 4, portable::Arithmetic<2>::add_term}};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        found.push_back({"avx2", 4, avx2::Arithmetic<1>::add_term});
        found.push_back({"avx2", 8, avx2::Arithmetic<2>::add_term});
        found.push_back({"avx2", 12, avx2::Arithmetic<3>::add_term});
    }
    if (__builtin_cpu_supports("avx512f")) {
        found.push_back({"avx512", 8, avx512::Arithmetic<1>::add_term});
        found.push_back({"avx512", 16, avx512::Arithmetic<2>::add_term});
    }
#endif
    return found;
}

}  // namespace eulerzdd::dense
