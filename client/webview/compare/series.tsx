import type { VNode } from 'preact';

/** Each series has a shape as well as a colour. The shapes are drawn around the origin. */
const SERIES = [
  ['charts-blue', 'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0'],
  ['charts-yellow', 'M-3.5-3.5h7v7h-7z'],
  ['charts-green', 'M0-4.5L4.5 3.5h-9z'],
  ['charts-purple', 'M0-5L5 0L0 5L-5 0z'],
  ['charts-red', 'M0 4.5L4.5-3.5h-9z'],
  ['terminal-ansiCyan', 'M-1.5-4.5h3v3h3v3h-3v3h-3v-3h-3v-3h3z'],
  ['editor-foreground', 'M-3.5-4.5L4.5 0L-3.5 4.5z'],
  ['terminal-ansiMagenta', 'M3.5-4.5L-4.5 0L3.5 4.5z'],
];

export function colourOf(series: number): string {
  return `var(--vscode-${SERIES[series % SERIES.length][0]})`;
}

export function Marker(props: {
  series: number;
  x: number;
  y: number;
  scale?: number;
  title?: string;
}): VNode {
  const { series, x, y, scale = 1, title } = props;
  return (
    <path
      d={SERIES[series % SERIES.length][1]}
      transform={`translate(${x} ${y}) scale(${scale})`}
      style={{ fill: colourOf(series) }}
    >
      {title && <title>{title}</title>}
    </path>
  );
}

/** A SPEC with its options in small print, and breaks between them rather than within a word. */
export function SpecText({ spec }: { spec: string }): VNode {
  const [name, ...options] = spec.split(/(?=\()|(?<=,)/);
  return (
    <span>
      {name}
      {options.map((part, i) => (
        <span key={i} class="option">
          <wbr />
          {part}
        </span>
      ))}
    </span>
  );
}

/** A series' marker in running text. */
export function SeriesKey({ series }: { series: number }): VNode {
  return (
    <svg class="series-key" width={12} height={12} aria-hidden="true">
      <Marker series={series} x={6} y={6} />
    </svg>
  );
}
