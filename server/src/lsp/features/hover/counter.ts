import { binary } from '../../../base/numbers';
import { ON_COLOUR, label, picture, type Palette } from './picture';

interface Counter {
  readonly value: number;
  readonly bits: number;
}

/** Wider counters show only the states that matter: the ends, the middle, and those around the present one. */
const MOST_STATES = 8;

const RADIUS = 14;
const PITCH = 58;
const MARGIN = 40;
const CENTRE = 22;
const HEIGHT = 65;

/** The state machine in one line, such as "N ← 00 ⇄ 01 ⇄ [10] ⇄ 11 → T". */
export function counterText(counter: Counter): string {
  const states = statesOf(counter);
  const chain = states.map((state, i) => {
    const link = i === 0 ? '' : states[i - 1] === state - 1 ? ' ⇄ ' : ' … ';
    return link + (state === counter.value ? `[${nameOf(state, counter)}]` : nameOf(state, counter));
  });
  return `N ← ${chain.join('')} → T`;
}

/** The state machine with its present state lit, as a Markdown image. */
export function counterPicture(counter: Counter, palette: Palette): string {
  const states = statesOf(counter);
  const x = (i: number): number => MARGIN + i * PITCH;
  const width = x(states.length - 1) + MARGIN;
  const border = x(states.indexOf(2 ** (counter.bits - 1))) - PITCH / 2;
  const parts = [
    `<marker id="tip" markerWidth="6" markerHeight="6" refX="5" refY="3" orient="auto"><path d="M0 0L6 3L0 6z" fill="${palette.line}"/></marker>`,
    `<style>.line{fill:none;stroke:${palette.line}}.lit{fill:${palette.lit};stroke:${palette.lit};stroke-width:3}</style>`,
    ...states.map((state, i) => circle(x(i), nameOf(state, counter), state === counter.value)),
    ...states
      .slice(1)
      .map((state, i) => (states[i] === state - 1 ? arrows(x(i)) : label(x(i) + PITCH / 2, CENTRE + 3, '…'))),
    loop(x(0), -1, 'N'),
    loop(x(states.length - 1), 1, 'T'),
    `<path d="M2 ${HEIGHT - 19}v4H${border - 6}v-4M${border + 6} ${HEIGHT - 19}v4H${width - 2}v-4" class="line"/>`,
    label(border / 2, HEIGHT - 3, counter.bits > 1 ? 'predicts not taken' : 'not taken'),
    label((border + width) / 2, HEIGHT - 3, counter.bits > 1 ? 'predicts taken' : 'taken'),
  ];
  return picture(
    `A ${counter.bits}-bit counter in state ${nameOf(counter.value, counter)}`,
    { width, height: HEIGHT, palette },
    parts,
  );
}

function statesOf({ value, bits }: Counter): number[] {
  const count = 2 ** bits;
  if (count <= MOST_STATES) return Array.from({ length: count }, (_, state) => state);
  const wanted = [0, value - 1, value, value + 1, count / 2 - 1, count / 2, count - 1];
  return [...new Set(wanted)].filter((state) => state >= 0 && state < count).sort((a, b) => a - b);
}

function nameOf(state: number, { bits }: Counter): string {
  return 2 ** bits <= MOST_STATES ? binary(state, bits) : String(state);
}

function circle(x: number, name: string, isLit: boolean): string {
  const shape = `<circle cx="${x}" cy="${CENTRE}" r="${RADIUS}" class="${isLit ? 'lit' : 'line'}"/>`;
  return shape + label(x, CENTRE + 4, name, isLit ? ON_COLOUR : '');
}

/** Taken moves the counter right, and not taken left. */
function arrows(x: number): string {
  const [left, right, middle] = [x + RADIUS + 1, x + PITCH - RADIUS - 1, x + PITCH / 2];
  return [
    arrow(`M${left} ${CENTRE - 6}Q${middle} ${CENTRE - 14} ${right} ${CENTRE - 6}`),
    label(middle, CENTRE - 13, 'T'),
    arrow(`M${right} ${CENTRE + 6}Q${middle} ${CENTRE + 14} ${left} ${CENTRE + 6}`),
    label(middle, CENTRE + 21, 'N'),
  ].join('');
}

/** An end state leads back to itself. */
function loop(x: number, side: 1 | -1, outcome: string): string {
  const [near, far] = [x + side * (RADIUS + 1), x + side * (RADIUS + 18)];
  const path = `M${near} ${CENTRE - 5}C${far} ${CENTRE - 14} ${far} ${CENTRE + 14} ${near} ${CENTRE + 5}`;
  return arrow(path) + label(far + side * 2, CENTRE + 4, outcome);
}

function arrow(path: string): string {
  return `<path d="${path}" class="line" marker-end="url(#tip)"/>`;
}
