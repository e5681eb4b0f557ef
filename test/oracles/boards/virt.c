/* Puts picolibc on the UART and the test finisher of qemu's virt board. */
#include <stdint.h>
#include <stdio.h>

static int put(char c, FILE *file) {
  volatile uint8_t *uart = (uint8_t *)0x10000000;
  while (!(uart[5] & 0x20)) continue;
  return uart[0] = c;
}

static FILE console = FDEV_SETUP_STREAM(put, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdout = &console;

void _exit(int status) {
  for (;;) *(volatile uint32_t *)0x100000 = status ? status << 16 | 0x3333 : 0x5555;
}
