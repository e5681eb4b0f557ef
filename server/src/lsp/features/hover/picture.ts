import type { Theme } from '../../protocol';

/** A picture in a hover cannot read the theme's colours, so it brings its own. */
export interface Palette {
  readonly text: string;
  readonly line: string;
  /** Behind a taken outcome. */
  readonly tint: string;
  /** These two take white text. */
  readonly lit: string;
  readonly wrong: string;
}

export const PALETTES: Readonly<Record<Theme, Palette>> = {
  dark: { text: '#cccccc', line: '#8b8b8b', tint: '#27405f', lit: '#1f6feb', wrong: '#da3633' },
  light: { text: '#3b3b3b', line: '#767676', tint: '#d3e5fb', lit: '#0860ca', wrong: '#cf222e' },
};

export const ON_COLOUR = 'fill="#fff" font-weight="bold"';

interface Frame {
  readonly width: number;
  readonly height: number;
  readonly palette: Palette;
}

/** SVG shapes as a Markdown image. They must hold no text of the user's. */
export function picture(description: string, frame: Frame, shapes: readonly string[]): string {
  const { width, height, palette } = frame;
  const style = `font-family="sans-serif" font-size="11" text-anchor="middle" fill="${palette.text}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ${style}>${shapes.join('')}</svg>`;
  return `![${description}](data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')})`;
}

export function label(x: number, y: number, text: string, style = ''): string {
  return `<text x="${x}" y="${y}" ${style}>${text}</text>`;
}
