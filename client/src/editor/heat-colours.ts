/** For each level of heat, from 1. The manifest declares them as `hunch.heat1` and so on. */
export const HEAT_COLOURS = [
  { share: 'a small share', dark: '#d7ba7d', light: '#b58900' },
  { share: 'a real share', dark: '#f0883e', light: '#d9650b' },
  { share: 'a large share', dark: '#f85149', light: '#cf222e' },
];
