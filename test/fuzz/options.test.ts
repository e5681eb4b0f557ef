import { expect, test } from 'vitest';
import { hasErrors } from '../../server/src/base/problem';
import { damaged, fuzz } from '../support/fuzz';
import { prepareSource } from '../support/run';

const COMMENT =
  '# hunch: predictor=gshare(history=8, entries=256) a0=0x10 define=N=4 include="a b" text-base=0x2000';
const CONFIG =
  '{ "predictor": "local", // why\n "link": [], "define": { "N": 4 }, "maxInstructions": 1e3, "from": "x" }';

test('damaged comments and hunch.json files give a job or an error', async () => {
  await fuzz(damaged(Buffer.from(COMMENT), Buffer.from(CONFIG)), (bytes) => {
    const asComment = prepareSource(Buffer.concat([Buffer.from('x: nop\n'), bytes]));
    const asConfig = prepareSource('x: nop', { files: { 'hunch.json': bytes } });
    for (const { job, problems } of [asComment, asConfig])
      expect(job === undefined).toBe(hasErrors(problems));
  });
});
