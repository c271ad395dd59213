/* The stage of StageBenchmark.java: SIR with sixth-order diffusion, out = base + a F(y).
 * Prints the best nanoseconds per cell on a square of the side given. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MARGIN = 3, ROUNDS = 10, CELLS_PER_ROUND = 40000000 };

typedef const double *restrict input;
typedef double *restrict output;

__attribute__((noinline)) static void row(int n, long w, input k, input s, input i, input s0,
                                          input i0, input r0, output s1, output i1, output r1) {
  for (int c = 0; c < n; c++) {
    double four = 4 * i[c];
    double spread = k[3] * (i[c + 1] + i[c - 1] + (i[c + w] + i[c - w]) - four) +
                    k[4] * (i[c + 2] + i[c - 2] + (i[c + 2 * w] + i[c - 2 * w]) - four) +
                    k[5] * (i[c + 3] + i[c - 3] + (i[c + 3 * w] + i[c - 3 * w]) - four);
    double infections = k[1] * s[c] * i[c], recoveries = k[2] * i[c];
    s1[c] = s0[c] - k[0] * infections;
    i1[c] = i0[c] + k[0] * (infections - recoveries + spread);
    r1[c] = r0[c] + k[0] * recoveries;
  }
}

static void mirror(double *i, int n, long w) {
  for (int j = 0; j < n; j++) {
    for (int m = 0; m < MARGIN; m++) {
      i[j * w - 1 - m] = i[j * w + m];
      i[j * w + n + m] = i[j * w + n - 1 - m];
      i[(-1 - m) * w + j] = i[m * w + j];
      i[(n + m) * w + j] = i[(n - 1 - m) * w + j];
    }
  }
}

static double nanoseconds(void) {
  struct timespec now;
  timespec_get(&now, TIME_UTC);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

int main(int count, char **arguments) {
  int n = count > 1 ? atoi(arguments[1]) : 128;
  long w = n + 2 * MARGIN, repeats = 1 + CELLS_PER_ROUND / ((long)n * n);
  double k[] = {0.01, 2, 1, 1.5, -0.15, 1 / 90.0}, *f[8], best = 1e300;
  for (int a = 0; a < 8; a++) {
    /* Staggered, so that the arrays do not compete for the same lines of the cache. */
    f[a] = malloc((w * w + 512) * sizeof(double));
    if (!f[a]) return 1;
    for (long c = 0; c < w * w + 512; c++) f[a][c] = 0.5;
    f[a] += MARGIN * w + MARGIN + 56 * a;
  }
  for (int round = 0; round < ROUNDS; round++) {
    double start = nanoseconds();
    for (long repeat = 0; repeat < repeats; repeat++) {
      mirror(f[1], n, w);
      for (long p = 0; p < n * w; p += w) {
        row(n, w, k, f[0] + p, f[1] + p, f[2] + p, f[3] + p, f[4] + p, f[5] + p, f[6] + p, f[7] + p);
      }
    }
    double pace = (nanoseconds() - start) / repeats / n / n;
    best = pace < best ? pace : best;
  }
  printf("%g\n", best);
  return f[7][0] > 0.5 ? 0 : 1;
}
