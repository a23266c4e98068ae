/* Prints the CPU seconds of M4RI's product and of its quickest rank, on random n x n matrices.
   Arguments: q (ignored), n. */
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) { return (double)clock() / CLOCKS_PER_SEC; }

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    int n = atoi(argv[2]);
    mzd_t *a = mzd_init(n, n), *b = mzd_init(n, n);
    mzd_randomize(a);
    mzd_randomize(b);
    double start = now();
    mzd_t *c = mzd_mul(NULL, a, b, 0);
    double product = now() - start;

    /* The rank is printed too, to show that the matrix was a generic one. */
    start = now();
    int rank = mzd_echelonize(a, 0);
    double russians = now() - start;
    mzp_t *rows = mzp_init(n), *columns = mzp_init(n);
    start = now();
    mzd_ple(b, rows, columns, 0);
    double recursive = now() - start;
    printf("%f %f %d\n", product, russians < recursive ? russians : recursive, rank);
    mzd_free(c);
    return 0;
}
