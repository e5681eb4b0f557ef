import type { RefObject, VNode } from 'preact';
import type { CsvCell } from '../../../server/src/base/csv';
import { send } from '../host';
import { Tool } from '../parts/buttons';

/** What a chart takes from the theme, and a file must carry itself. */
const PAINT = ['fill', 'stroke', 'stroke-width', 'opacity', 'font-family', 'font-size', 'font-weight'];

export function CsvButton({ name, rows }: { name: string; rows: readonly (readonly CsvCell[])[] }): VNode {
  return <ExportButton name={name} format="CSV" onClick={() => send({ type: 'saveCsv', name, rows })} />;
}

export function SvgButton({ name, chart }: { name: string; chart: RefObject<SVGSVGElement | null> }): VNode {
  const save = (): void => {
    if (chart.current) send({ type: 'saveSvg', name, svg: standalone(chart.current) });
  };
  return <ExportButton name={name} format="SVG" onClick={save} />;
}

function ExportButton({ name, format, onClick }: { name: string; format: string; onClick(): void }): VNode {
  return (
    <Tool icon="save" label={`Export ${name} as ${format}`} onClick={onClick}>
      <span class="small">{format}</span>
    </Tool>
  );
}

function standalone(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll('*');
  chart.querySelectorAll('*').forEach((element, i) => {
    const style = getComputedStyle(element);
    for (const property of PAINT) copies[i].setAttribute(property, style.getPropertyValue(property));
    copies[i].removeAttribute('style');
    copies[i].removeAttribute('class');
  });
  return `${new XMLSerializer().serializeToString(copy)}\n`;
}
