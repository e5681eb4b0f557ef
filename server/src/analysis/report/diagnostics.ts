import type { Problem, Span } from '../../base/problem';
import type { Diagnostic } from './report';

/** A problem as reports spell it. */
export function diagnosticOf({ span, file, severity, message, related }: Problem): Diagnostic {
  return {
    file: span?.file ?? file ?? null,
    line: span?.line ?? null,
    column: span?.column ?? null,
    severity,
    message,
    related: related?.map(({ span: { file, line, column }, message }) => ({ file, line, column, message })),
  };
}

export function problemOf({ file, line, column, severity, message, related }: Diagnostic): Problem {
  const spanOf = ({ file, line, column }: Omit<Span, 'endColumn'>): Span => ({
    file,
    line,
    column,
    endColumn: column,
  });
  return {
    severity,
    message,
    file: file ?? undefined,
    span: file !== null && line !== null ? spanOf({ file, line, column: column ?? 1 }) : undefined,
    related: related?.map((note) => ({ span: spanOf(note), message: note.message })),
  };
}
