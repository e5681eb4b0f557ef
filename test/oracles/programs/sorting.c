/* Recursion, the heap, function pointers and a switch that compiles to a jump table. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node {
  int key;
  struct node *left, *right;
};

static unsigned state = 12345;
static unsigned next(void) { return (state = state * 1103515245u + 12345u) >> 16; }

static void quicksort(int *v, int n) {
  if (n < 2) return;
  int pivot = v[n / 2], i = 0, j = n - 1;
  while (i <= j) {
    while (v[i] < pivot) i++;
    while (v[j] > pivot) j--;
    if (i <= j) {
      int swapped = v[i];
      v[i++] = v[j];
      v[j--] = swapped;
    }
  }
  quicksort(v, j + 1);
  quicksort(v + i, n - i);
}

static int descending(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }

static struct node *insert(struct node *tree, int key) {
  if (!tree) {
    tree = calloc(1, sizeof *tree);
    tree->key = key;
  } else if (key < tree->key) tree->left = insert(tree->left, key);
  else tree->right = insert(tree->right, key);
  return tree;
}

static int fell(struct node *tree) {
  if (!tree) return 0;
  int left = fell(tree->left), right = fell(tree->right);
  free(tree);
  return 1 + (left > right ? left : right);
}

static int interpret(const int *code, int n) {
  unsigned value = 1;
  for (int i = 0; i < n; i++) {
    switch (code[i] % 7) {
      case 0: value += code[i]; break;
      case 1: value *= 3; break;
      case 2: value ^= value >> 5; break;
      case 3: value -= 77; break;
      case 4: value = value << 3 | value >> 29; break;
      case 5: value /= 2; break;
      default: value %= 100003;
    }
  }
  return value % 251;
}

int main(void) {
  int *v = NULL, n = 0;
  struct node *tree = NULL;
  while (n < 300) {
    v = realloc(v, (n + 1) * sizeof *v);
    tree = insert(tree, v[n++] = next() % 1000);
  }
  int status = interpret(v, n);
  int *copy = memcpy(malloc(n * sizeof *v), v, n * sizeof *v);
  quicksort(v, n);
  qsort(copy, n, sizeof *copy, descending);
  for (int i = 0; i < n; i += 37) printf("%4d %4d\n", v[i], copy[i]);
  int *found = bsearch(&v[40], copy, n, sizeof *copy, descending);
  printf("found %d, height %d\n", *found, fell(tree));
  free(v);
  free(copy);
  return status;
}
