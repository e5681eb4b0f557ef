/** The colour of a heat from -1 to 1, as CSS. Even the weakest stands out from an unused entry, which is null. */
export function heatColour(heat: number | null): string {
  if (heat === null) return 'var(--tint)';
  if (heat === 0) return 'color-mix(in srgb, var(--ink) 45%, var(--paper))';
  const strength = Math.round(45 + 55 * Math.min(Math.abs(heat), 1));
  return `color-mix(in srgb, var(${heat > 0 ? '--taken' : '--not-taken'}) ${strength}%, var(--paper))`;
}
