/* Re-exports a real CBLAS and LAPACKE under other names, integer widths and threading claims, to test the loader.
 *   PREFIX, SUFFIX  decorate every symbol          INT       the integer type of the interface
 *   CONFIG          openblas_get_config, if any    PARALLEL  openblas_get_parallel
 *   NO_LAPACKE, NO_SVD, NO_OMP  leave symbols out  WRONG_PRODUCT, WRONG_VALUES, LOSES_PAIRS  spoil answers */
#include <dlfcn.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

#ifndef PREFIX
#define PREFIX
#endif
#ifndef SUFFIX
#define SUFFIX
#endif
#ifndef INT
#define INT int
#endif
#ifndef PARALLEL
#define PARALLEL 1
#endif
#define PASTE(a, b, c) a##b##c
#define JOIN(a, b, c) PASTE(a, b, c)
#define NAME(symbol) JOIN(PREFIX, symbol, SUFFIX)
#define REAL(library, symbol, ...) ((int (*)(__VA_ARGS__))dlsym(dlopen(library, RTLD_NOW), #symbol))

typedef double *R;
typedef int *I;

static atomic_int inside;
static _Thread_local int omp_threads;
atomic_int overlaps, threaded_calls, thread_settings;

/* An argument with rubbish in its upper half means that the caller passed the wrong width. */
static int narrow(INT value) {
    if (value != (int)value) abort();
    return (int)value;
}

#ifdef CONFIG
const char *NAME(openblas_get_config)(void) { return CONFIG; }
const char *NAME(openblas_get_corename)(void) { return "Shim"; }
int NAME(openblas_get_parallel)(void) { return PARALLEL; }
void NAME(openblas_set_num_threads)(int count) { thread_settings += count; }
#endif
#ifndef NO_OMP
void omp_set_num_threads(int count) { omp_threads = count; }
#endif

void NAME(cblas_dgemm)(int o, int ta, int tb, INT m, INT n, INT k, double x, R a, INT lda, R b, INT ldb, double y, R c, INT ldc) {
    overlaps += inside++ > 0;
    threaded_calls += omp_threads != 1;
    sched_yield();
    REAL(BLAS, cblas_dgemm, int, int, int, int, int, int, double, R, int, R, int, double, R, int)
    (o, ta, tb, narrow(m), narrow(n), narrow(k), x, a, narrow(lda), b, narrow(ldb), y, c, narrow(ldc));
#ifdef WRONG_PRODUCT
    c[0] += 1e-6;
#endif
    inside--;
}

void NAME(cblas_dgemv)(int o, int t, INT m, INT n, double x, R a, INT lda, R b, INT incb, double y, R c, INT incc) {
    REAL(BLAS, cblas_dgemv, int, int, int, int, double, R, int, R, int, double, R, int)
    (o, t, narrow(m), narrow(n), x, a, narrow(lda), b, narrow(incb), y, c, narrow(incc));
}

void NAME(cblas_dsyrk)(int o, int u, int t, INT n, INT k, double x, R a, INT lda, double y, R c, INT ldc) {
    REAL(BLAS, cblas_dsyrk, int, int, int, int, int, double, R, int, double, R, int)
    (o, u, t, narrow(n), narrow(k), x, a, narrow(lda), y, c, narrow(ldc));
}

void NAME(cblas_dtrsm)(int o, int s, int u, int t, int d, INT m, INT n, double x, R a, INT lda, R b, INT ldb) {
    REAL(BLAS, cblas_dtrsm, int, int, int, int, int, int, int, double, R, int, R, int)
    (o, s, u, t, d, narrow(m), narrow(n), x, a, narrow(lda), b, narrow(ldb));
}

#ifndef NO_LAPACKE
void NAME(LAPACKE_ilaver)(INT *major, INT *minor, INT *patch) { *major = 3, *minor = 11, *patch = 0; }

INT NAME(LAPACKE_dsyevd_work)(int o, char j, char u, INT n, R a, INT lda, R w, R work, INT lwork, INT *iwork, INT liwork) {
    int info = REAL(LAPACKE, LAPACKE_dsyevd_work, int, char, char, int, R, int, R, R, int, I, int)
        (o, j, u, narrow(n), a, narrow(lda), w, work, narrow(lwork), (I)iwork, narrow(liwork));
    *iwork = *(I)iwork;
#ifdef WRONG_VALUES
    w[0] = 0;
#endif
    return info;
}

INT NAME(LAPACKE_dsyevr_work)(int o, char j, char r, char u, INT n, R a, INT lda, double vl, double vu, INT il, INT iu, double tol,
                              INT *m, R w, R z, INT ldz, INT *support, R work, INT lwork, INT *iwork, INT liwork) {
    int found = 0;
    int info = REAL(LAPACKE, LAPACKE_dsyevr_work, int, char, char, char, int, R, int, double, double, int, int, double, I, R, R, int, I, R, int, I, int)
        (o, j, r, u, narrow(n), a, narrow(lda), vl, vu, narrow(il), narrow(iu), tol, &found, w, z, narrow(ldz), (I)support, work,
         narrow(lwork), (I)iwork, narrow(liwork));
    *iwork = *(I)iwork;
    *m = found;
#ifdef LOSES_PAIRS
    *m = 0;
#endif
    return info;
}

INT NAME(LAPACKE_dpotrf_work)(int o, char u, INT n, R a, INT lda) {
    return REAL(LAPACKE, LAPACKE_dpotrf_work, int, char, int, R, int)(o, u, narrow(n), a, narrow(lda));
}

INT NAME(LAPACKE_dpstrf_work)(int o, char u, INT n, R a, INT lda, INT *pivots, INT *rank, double tol, R work) {
    int narrow_rank, narrow_pivots[n];
    int info = REAL(LAPACKE, LAPACKE_dpstrf_work, int, char, int, R, int, I, I, double, R)
        (o, u, narrow(n), a, narrow(lda), narrow_pivots, &narrow_rank, tol, work);
    for (INT i = 0; i < n; i++) pivots[i] = narrow_pivots[i];
    *rank = narrow_rank;
    return info;
}

INT NAME(LAPACKE_dgeqrf_work)(int o, INT m, INT n, R a, INT lda, R tau, R work, INT lwork) {
    return REAL(LAPACKE, LAPACKE_dgeqrf_work, int, int, int, R, int, R, R, int)(o, narrow(m), narrow(n), a, narrow(lda), tau, work, narrow(lwork));
}

INT NAME(LAPACKE_dorgqr_work)(int o, INT m, INT n, INT k, R a, INT lda, R tau, R work, INT lwork) {
    return REAL(LAPACKE, LAPACKE_dorgqr_work, int, int, int, int, R, int, R, R, int)
        (o, narrow(m), narrow(n), narrow(k), a, narrow(lda), tau, work, narrow(lwork));
}

#ifndef NO_SVD
INT NAME(LAPACKE_dgesdd_work)(int o, char j, INT m, INT n, R a, INT lda, R s, R u, INT ldu, R vt, INT ldvt, R work, INT lwork, INT *iwork) {
    return REAL(LAPACKE, LAPACKE_dgesdd_work, int, char, int, int, R, int, R, R, int, R, int, R, int, I)
        (o, j, narrow(m), narrow(n), a, narrow(lda), s, u, narrow(ldu), vt, narrow(ldvt), work, narrow(lwork), (I)iwork);
}
#endif
#endif
