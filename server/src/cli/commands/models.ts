import { MEMORY_OPTIONS, FAMILIES, PRESETS, type Family } from '../../analysis/session';
import { stdout } from '../stdio';
import { colors, columns } from '../text/style';

export function listModels(): void {
  const sections = [
    [colors.bold('--preset'), ...PRESETS.map(({ name, doc }) => `  ${name}: ${doc}`)],
    ...Object.entries(FAMILIES).map(([flag, family]) => [colors.bold(`--${flag}`), ...describe(family)]),
    ...Object.entries(MEMORY_OPTIONS).map(([key, { family }]) => [
      colors.bold(`${key}= in a pipeline`),
      ...describe(family!()),
    ]),
  ];
  stdout.write(`${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`);
}

function describe({ definitions }: Family): string[] {
  return definitions.flatMap(({ name, doc, options }) => {
    const rows = Object.entries(options).map(([key, option]) => [
      `      ${key}=${option.default ?? ''}`,
      `${option.doc} ${colors.dim(`(${option.expects})`)}`,
    ]);
    return [`  ${name}: ${doc}`, ...columns(rows, 'll')];
  });
}
