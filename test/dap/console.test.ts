import { expect, test } from 'vitest';
import { debugSource, type Debugging } from './debugging';
import { ECHO, LOOP } from './programs';

const run = (client: Debugging, expression: string) =>
  client.move('evaluate', { expression, context: 'repl' });

test('console commands make the moves that the protocol has no request for', async () => {
  const client = await debugSource(LOOP);
  const executionAfter = async (command: string) => (
    await run(client, command),
    client.moment.upcoming?.execution
  );
  expect(await executionAfter(':next mispredict')).toBe(1);
  expect(await executionAfter(':execution 7')).toBe(7);
  expect(await executionAfter(':back branch')).toBe(6);
  expect(await executionAfter(':back mispredict')).toBe(2);
  await run(client, ':cycle 10');
  await run(client, ':next cycle');
  expect(client.moment).toMatchObject({ cycle: 11, position: 5 });
  await run(client, ':instruction 0');
  expect(await executionAfter(`:execution 10 ${client.lineOf('bnez')}`)).toBe(10);
});

test('commands are listed and completed, and wrong ones are explained', async () => {
  const client = await debugSource(LOOP);
  expect(await client.show(':help', 'repl')).toMatch(/:back .*mispredict/);
  const { body } = await client.completionsRequest({ text: ':back m', column: 8 });
  expect(body.targets).toMatchObject([{ label: 'mispredict' }]);
  await expect(client.show(':cycel 3', 'repl')).rejects.toThrow("did you mean 'cycle'");
  await expect(client.show(':cycle three', 'repl')).rejects.toThrow('write :cycle N');
  await expect(client.show(':next', 'repl')).rejects.toThrow('write :next in|over');
  await expect(client.show(':execution 2', 'repl')).rejects.toThrow('there is no branch');
});

test('the mark for input may be typed while the program waits, too', async () => {
  const client = await debugSource(ECHO);
  const ended = client.move('continue');
  await client.show('> 40', 'repl');
  await client.show('2', 'repl');
  await ended;
  expect(client.printed.stdout).toBe('4042');
});
