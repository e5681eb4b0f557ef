// A picture in a hover cannot read the theme, so its colours stand out from both white and near-black.
export const INK = '#858585';
export const LIT = '#1f6feb';
export const WRONG = '#da3633';

export const HEIGHT = 72;

/** SVG shapes as a Markdown image. They must hold no text of the user's. */
export function picture(description: string, width: number, shapes: readonly string[]): string {
  const style = 'font-family="sans-serif" font-size="11" text-anchor="middle"';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${HEIGHT}" ${style}>${shapes.join('')}</svg>`;
  return `![${description}](data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')})`;
}

export function label(x: number, y: number, text: string, style = `fill="${INK}"`): string {
  return `<text x="${x}" y="${y}" ${style}>${text}</text>`;
}
