/* Floats and doubles, in hardware or through libgcc, and the common functions of libm. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static volatile double values[] = {0.3, 2.5, -7.25, 1234.5678, 1e-3, 3e9};
#define COUNT (int)(sizeof values / sizeof *values)

static int escapes_after(float cx, float cy) {
  float x = 0, y = 0;
  int steps = 0;
  for (; steps < 26 && x * x + y * y <= 4; steps++) {
    float t = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = t;
  }
  return steps;
}

int main(void) {
  for (float y = -1; y < 0.1f; y += 0.25f) {
    for (float x = -2; x < 0.6f; x += 0.1f) putchar('a' + escapes_after(x, y));
    putchar('\n');
  }
  for (int i = 0; i < COUNT; i++) {
    double x = values[i], y = values[(i + 1) % COUNT], whole;
    int power;
    double mantissa = frexp(x, &power), rest = modf(x, &whole);
    printf("%.6g %.6g %.6g %.6g %d%d%d ", x + y, x - y, x * y, x / y, x < y, x >= y, x == y);
    printf("%lld %u %.3f %.3f\n", (long long)x, (unsigned)fabs(x), (double)(long long)x, (float)(unsigned)fabs(x));
    printf("%.5f %.5f %.5f %.5f ", sqrt(fabs(x)), sin(x), cosf(x), atan2(x, y));
    printf("%.5e %.5f %.5f %.4f\n", pow(fabs(x), 1.5), exp(-fabs(x)), log(fabs(x)), fmodf(x, 0.75f));
    printf("%.1f %.1f %.1f %.1f %.2f ", floor(x), ceil(x), round(x), rint(x), fmax(x, y));
    printf("%.6f %d %.4f %.1f %.6g\n", mantissa, power, rest, whole, ldexp(x, -3));
  }
  printf("%.4f %.4f\n", atof("-12.5e-1"), strtof(" 0x1.8p1", NULL));
  return 0;
}
