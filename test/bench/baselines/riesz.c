/* Riesz s = 2d, value and gradient: the native baseline. Usage: riesz D N SECONDS < interleaved frame.
   Coordinate-major with re and im apart, so that the compiler vectorises over vectors. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

static double riesz(int d, int n, const double *restrict xr, const double *restrict xi,
                    double *restrict gr, double *restrict gi, double *restrict pr,
                    double *restrict pi, double *restrict base, double *restrict term) {
  double energy = 0;
  memset(gr, 0, sizeof(double) * d * n);
  memset(gi, 0, sizeof(double) * d * n);
  for (int i = 0; i < n; i++) {
    for (int j = i + 1; j < n; j++) pr[j] = pi[j] = 0;
    for (int k = 0; k < d; k++) {
      const double ar = xr[k * n + i], ai = xi[k * n + i];
      for (int j = i + 1; j < n; j++) {
        pr[j] += xr[k * n + j] * ar + xi[k * n + j] * ai;
        pi[j] += xr[k * n + j] * ai - xi[k * n + j] * ar;
      }
    }
    for (int j = i + 1; j < n; j++) term[j] = base[j] = 0.25 / (1 - pr[j] * pr[j] - pi[j] * pi[j]);
    for (int k = 1; k < d; k++)
      for (int j = i + 1; j < n; j++) term[j] *= base[j];
    for (int j = i + 1; j < n; j++) {
      const double weight = 8 * d * term[j] * base[j];
      energy += term[j];
      pr[j] *= weight;
      pi[j] *= weight;
    }
    for (int k = 0; k < d; k++) {
      const double ar = xr[k * n + i], ai = xi[k * n + i];
      double sr = 0, si = 0;
      for (int j = i + 1; j < n; j++) {
        sr += pr[j] * xr[k * n + j] - pi[j] * xi[k * n + j];
        si += pr[j] * xi[k * n + j] + pi[j] * xr[k * n + j];
        gr[k * n + j] += pr[j] * ar + pi[j] * ai;
        gi[k * n + j] += pr[j] * ai - pi[j] * ar;
      }
      gr[k * n + i] += sr;
      gi[k * n + i] += si;
    }
  }
  for (int i = 0; i < n; i++) base[i] = 0;
  for (int k = 0; k < d; k++)
    for (int i = 0; i < n; i++) base[i] += gr[k * n + i] * xr[k * n + i] + gi[k * n + i] * xi[k * n + i];
  for (int k = 0; k < d; k++)
    for (int i = 0; i < n; i++) {
      gr[k * n + i] -= base[i] * xr[k * n + i];
      gi[k * n + i] -= base[i] * xi[k * n + i];
    }
  return energy;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  const int d = atoi(argv[1]), n = atoi(argv[2]);
  double *a[8], energy = 0, fastest = INFINITY, squared = 0;
  for (int k = 0; k < 8; k++) a[k] = calloc(d * n, sizeof(double));
  for (int i = 0; i < n; i++)
    for (int k = 0; k < d; k++)
      if (scanf("%lf %lf", &a[0][k * n + i], &a[1][k * n + i]) != 2) return 2;
  for (int round = 0; round < 5; round++) {
    const double start = now();
    long calls = 0;
    for (; now() - start < atof(argv[3]) / 5; calls += 10)
      for (int k = 0; k < 10; k++) {
        energy = riesz(d, n, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]);
        __asm__ volatile("" : : "g"(energy) : "memory");
      }
    fastest = fmin(fastest, (now() - start) / calls);
  }
  for (int k = 0; k < d * n; k++) squared += a[2][k] * a[2][k] + a[3][k] * a[3][k];
  printf("{\"microseconds\": %.17g, \"energy\": %.17g, \"gradientNorm\": %.17g}\n", 1e6 * fastest,
         energy, sqrt(squared));
}
