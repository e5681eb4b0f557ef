/** The colour of a heat from -1 to 1, as CSS. Even the weakest stands out from an unused entry. */
export function heatColour(heat: number): string {
  if (heat === 0) return 'color-mix(in srgb, var(--ink) 45%, var(--paper))';
  const strength = Math.round(35 + 65 * Math.min(Math.abs(heat), 1));
  return `color-mix(in srgb, var(${heat > 0 ? '--taken' : '--not-taken'}) ${strength}%, var(--paper))`;
}
