/* Puts picolibc on Spike's host interface. */
#include <stdint.h>
#include <stdio.h>

/* qemu takes everything between the two for the device, so they are side by side. */
__asm__(".data\n .balign 16\n .globl tohost, fromhost\n"
        "tohost: .dword 0\n .size tohost, 8\n fromhost: .dword 0\n .size fromhost, 8\n .text");
extern volatile uint64_t tohost, fromhost;

/* In halves, the low one first, as on RV32. */
static void request(uint32_t high, uint32_t low) {
  __asm__ volatile("sw %1, 0(%0)\n sw %2, 4(%0)" : : "r"(&tohost), "r"(low), "r"(high) : "memory");
  while (tohost) fromhost = 0;
}

static int put(char c, FILE *file) {
  request(0x01010000, (unsigned char)c);
  return c;
}

static FILE console = FDEV_SETUP_STREAM(put, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdout = &console;

void _exit(int status) {
  for (;;) request(0, status << 1 | 1);
}
