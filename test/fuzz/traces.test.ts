import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../server/src/base/problem';
import { looksLikeTrace } from '../../server/src/formats/traces/read';
import { branchesOf, BZIP2, CBP_SAMPLE, champSimSample, SQUARES, XZ } from '../formats/trace-samples';
import { damaged, fuzz } from '../support/fuzz';

const texts = [
  'pc,outcome\r\n302d28 n\r\n302d30 t\r\n\r\n# note\r\n0x305b0c 1\r\n',
  '7f4072aa223f 7f4072aa2280 N\n'.repeat(3),
  '302d28 t 302d00\r'.repeat(3),
  'taken;note;pc\ntrue;x;400\nfalse;y;404\n',
  '0x10\t0x20\t1\t1\t0\t0\t1\n'.repeat(3),
  '1 48d1e2 -1 -1 -1 R N - -25 0 48d1e4 48d1cb J JMP_IMM\n'.repeat(3),
  '0x10 t 0x8 conditional 4 2\n0x14 t - return 2 1\n- - - end 0 3\n',
].map((text) => Buffer.from(text));
const binaries = [champSimSample(64), champSimSample(96), CBP_SAMPLE];
const compressed = [gzipSync(texts[0]), gzipSync(CBP_SAMPLE), BZIP2, XZ, ...SQUARES];
const samples = [...texts, Buffer.from(`\ufeff${texts[0]}`, 'utf16le'), ...binaries, ...compressed];

test('a damaged trace gives sound branches or an InputError', () =>
  fuzz(
    damaged(...samples),
    async (bytes) => {
      const isTrace = looksLikeTrace(bytes);
      try {
        const { rows } = await branchesOf(bytes, 37);
        expect(isTrace).toBe(true);
        for (const row of rows)
          expect(row).toMatch(/^-?[\da-f]+ [tn] (\?|-?[\da-f]+) (conditional|jump|call|return|indirect)$/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
    1000,
  ));
