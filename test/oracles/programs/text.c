/* Strings, character classes, and formatted input and output. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *volatile sentence = "The quick brown fox, 42 years old; jumps OVER the dog.";

static void say(const char *format, ...) {
  char line[48];
  va_list values;
  va_start(values, format);
  int length = vsnprintf(line, sizeof line, format, values);
  va_end(values);
  fprintf(stdout, "%s (%d)\n", line, length);
}

static int sign(int value) { return (value > 0) - (value < 0); }

int main(void) {
  const char *s = sentence;
  char buffer[96], word[16], *end;
  int counts[5] = {0};
  for (int i = 0; (buffer[i] = toupper((unsigned char)s[i])); i++) {
    unsigned char c = s[i];
    counts[isupper(c) ? 0 : isalpha(c) ? 1 : isdigit(c) ? 2 : isspace(c) ? 3 : 4]++;
  }
  puts(buffer);
  printf("%d %d %d %d %d\n", counts[0], counts[1], counts[2], counts[3], counts[4]);
  printf("%zu %td %td %td %zu %zu %td\n", strlen(s), strchr(s, 'o') - s, strrchr(s, 'o') - s, strstr(s, "fox") - s,
         strspn(s, "Teh "), strcspn(s, ",;"), (char *)memchr(s, 'q', 20) - s);
  printf("%d %d %d\n", sign(strcmp(s, buffer)), sign(strncmp(s, buffer, 1)), sign(memcmp(buffer, s, 9)));

  memset(buffer, '-', sizeof buffer);
  strncat(strcat(strcpy(buffer, s), " And"), s + 3, 6);
  memmove(buffer + 2, buffer, strlen(buffer) + 1);
  for (char *token = strtok(buffer, " ,;."); token; token = strtok(NULL, " ,;.")) {
    fputs(token, stdout);
    fputc('|', stdout);
  }
  fwrite("\n", 1, 1, stdout);

  printf("[%5d|%-5d|%05d|%+d|% d|%.3d|%#x|%#o|%X|%hhd|%c|%%]\n", 42, 42, -42, 42, 42, 7, 255, 8, 0xbeef, 200, 'z');
  printf("[%10.4s|%-6s|%*d|%.*f|%8.2f|%e|%g|%g]\n", s, "ab", -4, 1, 2, 3.14159, -2.71828, 12345.678, 1e-5, 100000.0);
  printf("%d %lld %d %d %d %d %d %lld %.1f %d\n", 1, 2LL << 40, 3, 4, 5, 6, 7, -8LL, 9.5, 10);
  say("%d %lld %.2f %s", 1, -5000000000LL, 0.75, "short");
  say("%s", s);

  int number;
  unsigned hex;
  double real;
  int read = sscanf(" -17,0x1f 2.5e2 name=rest", "%d,%x %lf %15[a-z]=%s", &number, &hex, &real, word, buffer);
  printf("%d: %d %u %.1f %s %s\n", read, number, hex, real, word, buffer);
  long parsed = strtol(" 0x7fz", &end, 0);
  printf("%ld %s %d %llu\n", parsed, end, atoi(s + 21), strtoull("18446744073709551615", NULL, 10));
  return counts[1];
}
