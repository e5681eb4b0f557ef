const BASE = 0xf0000000;
const [WIDTH, HEIGHT] = [35, 25];
const SWITCHES = BASE + 4 * WIDTH * HEIGHT;
const D_PAD = SWITCHES + 4;

/** The symbols that Ripes defines for one of each of its devices. Here the devices are plain memory. */
export const RIPES_DEVICES: ReadonlyMap<string, number> = new Map([
  ['LED_MATRIX_0_BASE', BASE],
  ['LED_MATRIX_0_SIZE', SWITCHES - BASE],
  ['LED_MATRIX_0_WIDTH', WIDTH],
  ['LED_MATRIX_0_HEIGHT', HEIGHT],
  ['SWITCHES_0_BASE', SWITCHES],
  ['SWITCHES_0_SIZE', 4],
  ['SWITCHES_0_N', 8],
  ['D_PAD_0_BASE', D_PAD],
  ['D_PAD_0_SIZE', 16],
  ...['UP', 'DOWN', 'LEFT', 'RIGHT'].flatMap((button, i) => [
    [`D_PAD_0_${button}`, D_PAD + 4 * i] as const,
    [`D_PAD_0_${button}_OFFSET`, 4 * i] as const,
  ]),
]);
