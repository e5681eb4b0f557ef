import { splitLines } from '../base/text';
import { REGISTERS } from '../isa/registers';
import { FORMS } from './instructions/forms';

/** Enough to judge by, and few enough to do so on every keystroke. */
const SAMPLE_CHARACTERS = 40_000;

/** Statements that only another architecture's assembler would take. */
const FOREIGN = [
  // x86, in AT&T and Intel syntax
  /%(?:[re]?(?:[a-d]x|[sd]i|[sbi]p)|[a-d][lh]|r(?:[89]|1[0-5])[dwb]?|[xyz]mm\d+)\b/i,
  /^\w+\s+(?:[re]?[a-d]x|[re]?[sd]i|[re][sb]p|[a-d][lh]|[xyz]mm\d+)\s*(?:,|$)|,\s*[re][a-d]x$|\b(?:byte|[dq]?word) ptr\b/i,
  /^(?:\.intel_syntax|\.code(?:16|32|64)|\.model|section\s+\.|global\s|bits\s+\d|int\s+(?:\$?0x|\d+h)|syscall$)/i,
  // ARM and AArch64
  /\[\s*(?:[rxw]\d+|sp|fp|pc|ip)\b|\{\s*(?:r\d+|lr|pc|fp)\b|^\w+\s+w(?:\d+|zr)\s*,|\bxzr\b/i,
  /^(?:ldr\w*|str[bhd]?|[ls][dt]p|adrp|cmp|cbn?z|svc|swi|bl|blx?|bx|b\.\w\w|movs?|mov[kztw])\s+(?:[rxw]\d+\b|lr\b|#)|^(?:bl|b\.\w\w)\s/i,
  /^(?:ls[lr]|asr|orr|eor|bic|mvn|madd|msub|csel|cset|[su]div|subs|adds|rsb|tst|tbn?z|[su]xt[bhw]|[su]bfx)\s+[rxw]\d+\b/i,
  /^(?:\.syntax|\.thumb\w*|\.arm$|\.cpu|\.fpu|\.eabi_attribute|\.arch\s+arm)/i,
  // AVR and PowerPC
  /^[\w.]+\s+%?r\d+\s*(?:,|$)|^(?:rjmp|rcall|stwu|mflr|mtlr|blr)\b/i,
  // MIPS
  /^[\w.]+\s.*\$(?:[vastkf]\d+|zero|ra|[sfg]p|at|\d+)\b/,
];

const LABELS = /^\s*(?:[\w.$@]+:\s*)*/;

/** Whether the text is assembly for x86, ARM, AVR, PowerPC or MIPS. RISC-V with mistakes in it is not, nor is nothing. */
export function looksForeign(text: string): boolean {
  let foreign = 0;
  let native = 0;
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  // The parameters of a RARS macro look like x86's registers.
  for (const line of splitLines(sample.includes('.end_macro') ? sample.replaceAll('%', '') : sample)) {
    const code = line.slice(0, 200).replace(LABELS, '');
    const statement = code.replace(/("|;|\/\/|\/\*|@ |#(?![-\d])|^[#*]).*/, '').trim();
    if (FOREIGN.some((pattern) => pattern.test(statement))) foreign++;
    else if (isNative(statement)) native++;
  }
  return foreign > native;
}

/** AArch64 shares `add x0, x1, x2` and `ret`, so those count for neither side. */
function isNative(statement: string): boolean {
  const [mnemonic, ...operands] = statement.toLowerCase().split(/[\s,()]+/);
  if (mnemonic === 'ecall') return true;
  const isShared = /^(add|sub|and|mul|neg|ror|clz|b|ret|nop|call|b(eq|ne|lt|ge|gt|le))$/.test(mnemonic);
  const registers = operands.filter((operand) => REGISTERS.has(operand));
  if (registers.some((name) => /^([at]\d|ra|zero)$/.test(name))) return true;
  return FORMS.has(mnemonic) && !isShared && registers.length > 0;
}
