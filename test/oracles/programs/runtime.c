/* What a C library and libgcc do around a program: start-up, jumps, errno; and the rarer functions. */
#define _GNU_SOURCE
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static jmp_buf escape;
static volatile int seven = 7;
static volatile double half = 0.5;
static const char *volatile fields = "one,,Two;three";

static void first(void) { puts("registered first, called last"); }
static void second(void) { puts("registered second"); }

static int give_up(const void *a, const void *b) { longjmp(escape, 0); }

__attribute__((noinline)) static long descend(int depth, long sum) {
  if (depth == 0) longjmp(escape, (int)sum);
  return seven * descend(depth - 1, sum + depth) + sum;
}

static void jumps(void) {
  volatile int rounds = 0;
  switch (setjmp(escape)) {
  case 0: descend(seven, rounds++);
  case 28: rounds += 10; qsort((int[]){3, 1, 2}, 3, sizeof(int), give_up);
  case 1: printf("%d rounds\n", rounds);
  }
}

static void strings(void) {
  const char *s = fields;
  char buffer[32], *rest = strcpy(buffer, s), *made;
  for (char *field; (field = strsep(&rest, ",;"));) printf("<%s>", field);
  printf("%td %td %td %td %d\n", (char *)memrchr(s, 'e', seven) - s, (char *)memmem(s, 14, "wo", 2) - s,
         strcasestr(s, "tWO") - s, strchrnul(s, 'z') - s, strpbrk(s, "xyz") == NULL);
  printf("%td ", (char *)memccpy(buffer, s, ';', 14) - buffer);
  printf("%td %s\n", stpncpy(buffer, s + 9, seven) - buffer, buffer);

  char *text = calloc(1001, 1), *other = calloc(1001, 1);
  memset(text, 'a', 1000);
  memset(other, 'A', 1000);
  text[999] = 'b';
  printf("%d %d %td %td\n", strcasecmp(text, other) > 0, strncasecmp(text, other, 999), strstr(text, "ab") - text,
         strchr(text, 0) - text);
  printf("%d ", asprintf(&made, "%d-%s", seven, s));
  puts(made);
}

static void numbers(void) {
  div_t small = div(-45, seven);
  ldiv_t middle = ldiv(45, -seven);
  lldiv_t large = lldiv(-(1LL << 40), seven);
  printf("%d %d %ld %ld %lld %lld\n", small.quot, small.rem, middle.quot, middle.rem, large.quot, large.rem);
  errno = 0;
  long long most = strtoll("99999999999999999999", NULL, 10);
  printf("%d %lld %jd %s\n", errno == ERANGE, most, strtoimax("-12", NULL, seven), strerror(ENOENT));
  printf("%g %g %g %g %g\n", remainder(seven, 2), remainder(5, 4 * half), remainder(-seven, 10 * half),
         fma(half, seven, 1), __builtin_powi(half, -seven));
  printf("%d %d %d\n", !!isinf(1 / (half - half)), fpclassify(half) == FP_NORMAL, fpclassify(1e-310 * half) == FP_SUBNORMAL);
}

int main(void) {
  atexit(first);
  atexit(second);
  jumps();
  strings();
  numbers();
  if (seven > 0) exit(3);
  return 4;
}
