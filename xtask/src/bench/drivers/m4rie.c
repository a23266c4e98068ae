/* Prints the CPU seconds of M4RIE's quickest product and rank, on random n x n matrices over GF(q).
   It is timed on both of its layouts, without the conversion. Arguments: q, n. */
#include <m4rie/m4rie.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) { return (double)clock() / CLOCKS_PER_SEC; }
static double least(double x, double y) { return x < y ? x : y; }

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    int degree = __builtin_ctz(atoi(argv[1])), n = atoi(argv[2]);
    gf2e *field = gf2e_init(irreducible_polynomials[degree][1]);
    mzed_t *a = mzed_init(field, n, n), *b = mzed_init(field, n, n);
    mzed_randomize(a);
    mzed_randomize(b);
    mzd_slice_t *sliced_a = mzed_slice(NULL, a), *sliced_b = mzed_slice(NULL, b);
    mzp_t *rows = mzp_init(n), *columns = mzp_init(n);

    double start = now();
    mzed_mul(NULL, a, b);
    double packed_product = now() - start;
    start = now();
    mzd_slice_mul(NULL, sliced_a, sliced_b);
    double sliced_product = now() - start;
    start = now();
    int rank = mzed_echelonize(a, 0);
    double packed_rank = now() - start;
    start = now();
    mzd_slice_ple(sliced_b, rows, columns);
    double sliced_rank = now() - start;
    printf("%f %f %d\n", least(packed_product, sliced_product), least(packed_rank, sliced_rank), rank);
    return 0;
}
