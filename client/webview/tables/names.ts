/** What the usual tables are called in full, and the question that the main three answer. */
const USUAL = new Map([
  ['PHT', ['pattern history table', 'which way?']],
  ['BHT', ['branch history table']],
  ['BTB', ['branch target buffer', 'where to?']],
  ['RAS', ['return address stack', 'back where?']],
  ['GHR', ['global history register']],
  ['RetiredGHR', ['the same, as of commit']],
]);

/** Also for the `PHT_local` of a tournament. Empty for a table that only its own description explains. */
export function inPlainWords(table: string): { fullName?: string; question?: string } {
  const [fullName, question] = USUAL.get(table.split('_')[0]) ?? [];
  return { fullName, question };
}
