/* Wide and narrow arithmetic, which calls libgcc where the ISA has no instruction. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static volatile int64_t values[] = {1, -1, 7, -13, 255, 0x7fffffff, -0x80000000LL, 0x123456789abcdefLL, -0x7654321012345LL};
#define COUNT (int)(sizeof values / sizeof *values)

static uint64_t hash;
static void mix(uint64_t value) { hash = (hash ^ value) * 0x100000001b3ULL + (hash >> 29); }

int main(void) {
  for (int i = 0; i < COUNT; i++) {
    int64_t a = values[i];
    for (int j = 0; j < COUNT; j++) {
      int64_t b = values[j];
      int32_t x = (int32_t)a >> 1, y = (int32_t)b | 1;
      mix((uint64_t)a * b), mix(a / b), mix(a % b), mix((uint64_t)a / b), mix((uint64_t)a % b);
      mix((uint64_t)a << (b & 63)), mix(a >> (b & 63)), mix((uint64_t)a >> (b & 63));
      mix((uint32_t)x * y), mix(x / y), mix(x % y), mix((uint32_t)x / y), mix((uint32_t)x % y);
      mix((int8_t)a * (uint16_t)b);
#ifdef __SIZEOF_INT128__
      if (sizeof(long) == 8 && ((__int128)a * b << 9) / b != (__int128)a << 9) puts("128-bit division is wrong");
#endif
    }
    printf("%d %d %d %d %d %d ", __builtin_clzll(a), __builtin_ctzll(a), __builtin_popcountll(a),
           __builtin_clz(a), __builtin_ffs(a), __builtin_parity(a));
    printf("%08x %llx ", __builtin_bswap32(a), (unsigned long long)__builtin_bswap64(a));
    printf("%lld %d %016llx\n", llabs(a), abs((short)a), (unsigned long long)hash);
  }
  return hash % 200;
}
