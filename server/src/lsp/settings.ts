/** The `hunch` section of a client's settings: the option keys, and the editor's own below. */
export type RawSettings = Readonly<Record<string, unknown>>;

export const DEFAULT_SETTINGS = {
  diagnostics: { warningPercent: 2, warningCycles: 10, informationCycles: 1, warmUp: false },
  editor: { inlayHints: true, codeLens: true, heatMarks: true, delay: 100 },
};

export type Settings = typeof DEFAULT_SETTINGS;

/** A setting that is missing or of the wrong type takes its default. */
export function readSettings(raw: RawSettings): Settings {
  return {
    diagnostics: withDefaults(asSettings(raw.diagnostics), DEFAULT_SETTINGS.diagnostics),
    editor: withDefaults(asSettings(raw.editor), DEFAULT_SETTINGS.editor),
  };
}

export function asSettings(value: unknown): RawSettings {
  return typeof value === 'object' && value !== null ? (value as RawSettings) : {};
}

function withDefaults<T extends object>(given: RawSettings, defaults: T): T {
  const valid = Object.entries(defaults).filter(([key, value]) => typeof given[key] === typeof value);
  return { ...defaults, ...Object.fromEntries(valid.map(([key]) => [key, given[key]])) };
}
