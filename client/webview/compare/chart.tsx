import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { CsvCell } from '../../../server/src/base/csv';
import { Section } from '../parts/section';
import { useWidth } from '../parts/use-width';
import type { Axis } from './axes';
import { CsvButton, SvgButton } from './export';
import { colourOf, Marker } from './series';

export interface Line {
  readonly name: string;
  /** `size` scales a point's marker; at 0 it has none. */
  readonly points: readonly { x: number; y: number; size: number; title: string }[];
}

interface Props {
  title: string;
  /** For the files that it is exported to. */
  name: string;
  x: Axis;
  y: Axis;
  lines: readonly Line[];
  /** The same data as a table. */
  rows: readonly (readonly CsvCell[])[];
}

const PLOT = { left: 38, right: 16, top: 24, bottom: 174 };
const KEY = { top: PLOT.bottom + 48, rowHeight: 16, characterWidth: 6.2, maxCharacters: 48 };

/** A line chart with its axes and key, all inside one SVG so that an export stands alone. */
export function Chart({ title, name, x, y, lines, rows }: Props): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const chart = useRef<SVGSVGElement>(null);
  const width = Math.max(useWidth(frame), 200);
  const across = (value: number): number =>
    tenths(PLOT.left + x.place(value) * (width - PLOT.left - PLOT.right));
  const down = (value: number): number => tenths(PLOT.bottom - y.place(value) * (PLOT.bottom - PLOT.top));
  const keys = layOutKey(lines, width);
  const height = (keys.at(-1)?.y ?? KEY.top) + 8;
  const actions = (
    <span>
      <CsvButton name={name} rows={rows} />
      <SvgButton name={name} chart={chart} />
    </span>
  );
  return (
    <Section title={title} actions={actions}>
      <div ref={frame} class="chart">
        <svg
          ref={chart}
          role="img"
          aria-label={title}
          width={width}
          height={height}
          viewBox={`0 0 ${width} ${height}`}
        >
          <rect width={width} height={height} />
          <text x={0} y={11}>
            {y.title}
          </text>
          {y.ticks.map(({ value, label }) => (
            <g key={value}>
              <line x1={PLOT.left} x2={width - PLOT.right} y1={down(value)} y2={down(value)} />
              <text x={PLOT.left - 8} y={down(value) + 4} text-anchor="end">
                {label}
              </text>
            </g>
          ))}
          {x.ticks.map(({ value, label }) => (
            <text key={value} x={across(value)} y={PLOT.bottom + 16} text-anchor="middle">
              {label}
            </text>
          ))}
          <text x={width - PLOT.right} y={PLOT.bottom + 30} text-anchor="end">
            {x.title}
          </text>
          {lines
            .map(({ name, points }, series) => (
              <g key={name}>
                <polyline
                  points={points.map((point) => `${across(point.x)},${down(point.y)}`).join(' ')}
                  style={{ stroke: colourOf(series), strokeWidth: series === 0 ? '2.5px' : '1.25px' }}
                />
                {points
                  .filter(({ size }) => size > 0)
                  .map(({ x, y, size, title }, i) => (
                    <Marker key={i} series={series} x={across(x)} y={down(y)} scale={size} title={title} />
                  ))}
              </g>
            ))
            .reverse()}
          {keys.map(({ text, x, y }, series) => (
            <g key={series}>
              <Marker series={series} x={x + 5} y={y - 4} />
              <text x={x + 14} y={y}>
                {text}
              </text>
            </g>
          ))}
        </svg>
      </div>
    </Section>
  );
}

/** Flows the lines' names into rows. */
function layOutKey(lines: readonly Line[], width: number): { text: string; x: number; y: number }[] {
  let [x, y] = [0, KEY.top];
  return lines.map(({ name }) => {
    const text = name.length > KEY.maxCharacters ? `${name.slice(0, KEY.maxCharacters)}…` : name;
    const room = 24 + text.length * KEY.characterWidth;
    if (x > 0 && x + room > width) [x, y] = [0, y + KEY.rowHeight];
    x += room;
    return { text, x: x - room, y };
  });
}

function tenths(value: number): number {
  return Math.round(10 * value) / 10;
}
