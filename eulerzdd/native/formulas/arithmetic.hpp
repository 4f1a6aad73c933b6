// Adds one term to the sum, modulo several primes at once: each has a lane of a vector register.
//
// kernels.hpp includes this file once for each instruction set, in a namespace that defines
// `Register`, `fused` and `has_zero`. That is why it has no include guard and includes nothing.
//
// A residue is a whole number in a double, and each prime p is below 2^48. In absolute value,
// `reduce` returns at most p/2 + 1, and `multiply` takes numbers up to 1.4p and returns one below
// 0.7p. So the difference of two products can be multiplied without a reduction. Sums are exact as
// long as they are below 2^53.

// One residue for each prime. With several registers, the processor can work on one while another
// waits for a product.
template <size_t REGISTERS>
struct Lanes {
    Register at[REGISTERS];
};

// A function body that returns a `Number` whose register `i` is `expression`.
#define EULERZDD_EACH(expression)                                                               \
    Number result;                                                                              \
    _Pragma("GCC unroll 4") for (size_t i = 0; i < REGISTERS; i++) result.at[i] = (expression); \
    return result

template <size_t REGISTERS>
class Arithmetic {
public:
    // Adds `term` to the sum in `memory`, which is laid out as `Workspace` says. `table` has the
    // entries that `term` refers to.
    static void add_term(const TermLayout& term, const double* table, double* memory) {
        Arithmetic(term, table, memory).add();
    }

private:
    using Number = Lanes<REGISTERS>;

    Arithmetic(const TermLayout& term, const double* table, double* memory)
        : term_(term),
          table_(reinterpret_cast<const Number*>(table)),
          state_(reinterpret_cast<Number*>(memory)),
          prefixes_(state_ + Workspace::PREFIXES),
          laplacian_(state_ + Workspace::laplacian(term.seats.size())),
          prime_(state_[Workspace::PRIME]),
          reciprocal_(state_[Workspace::RECIPROCAL]) {}

    static Number constant(double x) { EULERZDD_EACH(Register{} + x); }
    static Number plus(Number a, Number b) { EULERZDD_EACH(a.at[i] + b.at[i]); }
    static Number minus(Number a, Number b) { EULERZDD_EACH(a.at[i] - b.at[i]); }
    static Number times(Number a, Number b) { EULERZDD_EACH(a.at[i] * b.at[i]); }

    // 1 in the lanes that hold 0, and 0 in the others.
    static Number zeros(Number a) { EULERZDD_EACH(a.at[i] == 0 ? Register{} + 1 : Register{}); }

    static bool any_zero(Number a) {
        bool found = false;
        for (size_t i = 0; i < REGISTERS; i++) found |= has_zero(a.at[i]);
        return found;
    }

    Register remainder(Register a, size_t i) const {
        constexpr double ROUNDER = 0x1.8p52;  // adding and subtracting it rounds to a whole number
        const Register quotient = (a * reciprocal_.at[i] + ROUNDER) - ROUNDER;
        return fused(-quotient, prime_.at[i], a);
    }

    // Multiplies modulo the prime: reduces the rounded product, and adds back its rounding error.
    Register product(Register a, Register b, size_t i) const {
        const Register rounded = a * b;
        return remainder(rounded, i) + fused(a, b, -rounded);
    }

    Number reduce(Number a) const { EULERZDD_EACH(remainder(a.at[i], i)); }
    Number multiply(Number a, Number b) const { EULERZDD_EACH(product(a.at[i], b.at[i], i)); }

    // Adds the term to the sum, which is kept as a fraction so that no term needs a division.
    void add() {
        Number above = multiply(edge_product(), constant(term_.copies)), below = constant(1);
        fill_laplacian();
        above = multiply(above, repeated_eigenvalues());
        above = multiply(above, determinant(below));
        Number &numerator = state_[Workspace::NUMERATOR],
               &denominator = state_[Workspace::DENOMINATOR];
        numerator = plus(multiply(numerator, below), multiply(above, denominator));
        denominator = multiply(denominator, below);
    }

    // Multiplies all factors of the term but the determinant. The result for each prefix of the
    // groups is stored, since the next term begins with most of the same groups.
    Number edge_product() {
        Number* prefix = prefixes_ + 2 * term_.kept;  // a product, and a sum of the root's shares
        size_t pair = term_.pairs_before(term_.kept);
        for (size_t h = term_.kept; h < term_.groups; h++, prefix += 2) {
            const TermLayout::Seat& seat = term_.seats[h];
            Number factor = table_[seat.entries + FACTOR];
            for (; pair < seat.pairs_end; pair++)
                factor = multiply(factor, table_[term_.pairs[pair].power]);
            prefix[2] = multiply(prefix[0], factor);
            prefix[3] = plus(prefix[1], table_[seat.entries + ROOT_SHARE]);
        }
        return multiply(prefix[0], reduce(prefix[1]));
    }

    // Builds the lower triangle of the term's Laplacian, with the rows of `TermLayout`.
    void fill_laplacian() {
        const size_t rows = term_.rows;
        for (size_t cell = 0; cell < triangle(rows); cell++) laplacian_[cell] = constant(0);
        for (size_t i = 0, end = term_.pairs_before(term_.groups); i < end; i++) {
            const TermLayout::Pair& pair = term_.pairs[i];
            Number& cell = laplacian_[term_.cell(pair)];
            cell = minus(cell, times(table_[pair.weight], constant(pair.count)));
        }
        // The edges within a row were added to its diagonal cell, which this overwrites.
        for (size_t r = 0; r < rows; r++) {
            Number *cells = row(r), total = constant(0);
            for (size_t c = 0; c < r; c++) {
                total = minus(total, cells[c]);
                row(c)[c] = minus(row(c)[c], cells[c]);
                cells[c] = reduce(cells[c]);
            }
            cells[r] = total;
        }
        for (size_t r = 0; r < rows; r++) row(r)[r] = reduce(row(r)[r]);
    }

    // The factor of the determinant that is lost by giving a whole group one row: see `Repeat`.
    Number repeated_eigenvalues() const {
        Number result = constant(1);
        for (size_t i = 0; i < term_.repeat_count; i++) {
            auto [group, exponent] = term_.repeats[i];
            const TermLayout::Seat& seat = term_.seats[group];
            const Number* entries = table_ + seat.entries;
            Number base = plus(row(seat.row)[seat.row], entries[OWN_WEIGHT]);
            Number power = entries[INVERSE_SIZE];
            for (;; base = multiply(base, base)) {
                if (exponent & 1) power = multiply(power, base);
                if (!(exponent >>= 1)) break;
            }
            result = multiply(result, power);
        }
        return result;
    }

    // Computes the determinant of the Laplacian without its last row and column, as a fraction:
    // returns the numerator, and multiplies `below` by the denominator. The elimination runs from
    // the bottom up, and multiplies by each pivot instead of dividing.
    Number determinant(Number& below) {
        if (term_.rows == 1) return constant(1);
        Number pivots = constant(1);
        for (size_t last = term_.rows - 2; last; last--) {
            Number* const bottom = row(last);
            if (last > 1) {
                if (any_zero(bottom[last] = reduce(bottom[last]))) mend_pivot(last);
                below = multiply(below, pivots = multiply(pivots, bottom[last]));
            }
            const Number pivot = bottom[last];
            Number* cell = laplacian_;
            for (size_t r = 0; r < last; r++)
                for (size_t c = 0; c <= r; c++, cell++)
                    *cell = minus(multiply(*cell, pivot), multiply(bottom[r], bottom[c]));
        }
        return laplacian_[0];
    }

    // Makes the pivot of row `last` nonzero in every lane, and keeps the determinant.
    [[gnu::noinline, gnu::cold]] void mend_pivot(size_t last) {
        Number *const bottom = row(last), &pivot = bottom[last];
        for (size_t c = 0; c < last; c++) bottom[c] = reduce(bottom[c]);
        // Adding row and column r to the last ones, once or else twice, gives a nonzero pivot,
        // unless their common cell is zero.
        for (size_t step = 0; step < 2 * last && any_zero(pivot); step++) {
            const size_t r = step / 2;
            const Number chosen = times(zeros(pivot), minus(constant(1), zeros(bottom[r])));
            pivot = reduce(plus(pivot, times(chosen, plus(plus(bottom[r], bottom[r]), row(r)[r]))));
            for (size_t c = 0; c < last; c++)
                bottom[c] = reduce(plus(bottom[c], times(chosen, c < r ? row(r)[c] : row(c)[r])));
        }
        // In a lane whose whole row is zero, the determinant is zero. Set the pivot to 1 there, and
        // clear the first column so that the determinant stays zero.
        const Number singular = zeros(pivot);
        pivot = plus(pivot, singular);
        for (size_t r = 0; r < last; r++) row(r)[0] = times(row(r)[0], zeros(singular));
    }

    Number* row(size_t r) const { return laplacian_ + triangle(r); }

    const TermLayout& term_;
    const Number* const table_;
    Number *const state_, *const prefixes_, *const laplacian_;
    const Number prime_, reciprocal_;
};

#undef EULERZDD_EACH
