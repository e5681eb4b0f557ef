import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

export default defineConfig({
  test: {
    // The time limits only catch hangs: no test asserts a speed.
    testTimeout: 5 * MINUTE,
    expect: { poll: { timeout: 2 * MINUTE, interval: 100 } },
    hookTimeout: 5 * MINUTE,
    // By default one core is left idle, which on two is half the machine.
    maxWorkers: '100%',
    experimental: { fsModuleCache: true },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{editor,oracles}/**'],
          // Loading and warming up the engine once, not for each file, saves most of the time.
          isolate: false,
        },
      },
      {
        extends: true,
        test: {
          name: 'editor',
          include: ['test/editor/**/*.test.ts'],
          fileParallelism: false,
          // One VS Code serves all files, with a new window for each test.
          isolate: false,
          testTimeout: 10 * MINUTE,
        },
      },
      {
        extends: true,
        test: { name: 'oracles', include: ['test/oracles/**/*.test.ts'], testTimeout: 10 * MINUTE },
      },
    ],
  },
});
