// Prints the CPU seconds of FFLAS-FFPACK's product and rank, on random n x n matrices over GF(p).
// It takes balanced residues in floats where they fit, its quickest choice. Arguments: p, n.
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>

#include <cstdio>
#include <ctime>
#include <random>
#include <vector>

static double now() { return double(std::clock()) / CLOCKS_PER_SEC; }

template <class Real> static void run(int p, size_t n) {
    Givaro::ModularBalanced<Real> field(p);
    std::vector<Real> a(n * n), b(n * n), c(n * n);
    std::mt19937 random;
    for (Real &entry : a) field.init(entry, int64_t(random() % p));
    for (Real &entry : b) field.init(entry, int64_t(random() % p));
    double start = now();
    FFLAS::fgemm(field, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, field.one, a.data(), n,
                 b.data(), n, field.zero, c.data(), n);
    double product = now() - start;
    start = now();
    size_t rank = FFPACK::Rank(field, n, n, a.data(), n);
    std::printf("%f %f %zu\n", product, now() - start, rank);
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    int p = std::atoi(argv[1]), n = std::atoi(argv[2]);
    if (p < 256) run<float>(p, n); else run<double>(p, n);
}
