/* Puts picolibc on bare Linux calls, with no start-up code of its own. */
#include <stdio.h>
#include <stdlib.h>

int main(void);

static long call(long number, long first, long second, long third) {
  register long a0 __asm__("a0") = first, a1 __asm__("a1") = second, a2 __asm__("a2") = third;
  register long a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  return a0;
}

static int put(char c, FILE *file) { return call(64, 1, (long)&c, 1); }

static FILE console = FDEV_SETUP_STREAM(put, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdout = &console;

void *sbrk(long size) {
  long end = call(214, 0, 0, 0);
  return call(214, end + size, 0, 0) == end + size ? (void *)end : (void *)-1;
}

void _exit(int status) {
  for (;;) call(93, status, 0, 0);
}

static char thread_locals[256] __attribute__((aligned(16)));

void _start(void) {
  __asm__ volatile("mv tp, %0" : : "r"(thread_locals));
  exit(main());
}
