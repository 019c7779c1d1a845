import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { EngineClient } from '../../src/assistant/engine/client';
import { Proposal } from '../../src/assistant/preview/proposal';
import { checkout, makeProject } from '../support/project';

const project = makeProject({
  'bank.ts': `export const rates = { of: (): number => Math.random() };
export class Bank {
  constructor(private readonly accounts: { find(): object; charge(): string }) {}
  show() { return this.accounts.find(); }
  pay() { return [this.accounts.find(), this.accounts.charge(), rates.of()]; }
}`,
});
const file = project.path('bank.test.ts');

const textWith = (pays: boolean) => `import { ${pays ? 'afterEach, ' : ''}beforeEach, expect, it, vi } from 'vitest'
import { Bank${pays ? ', rates' : ''} } from './bank'

const account = { id: 1 }
${pays ? "const receipt = 'r-1'\n" : ''}let accounts

beforeEach(() => {
  accounts = { find: vi.fn(), charge: vi.fn()${pays ? '.mockReturnValue(receipt)' : ''} }
  accounts.find.mockReturnValue(account)
${pays ? "  vi.spyOn(rates, 'of').mockReturnValue(2)\n" : ''}})
${pays ? '\nafterEach(() => {\n  vi.restoreAllMocks()\n})\n' : ''}
it('shows', () => {
  expect(new Bank(accounts).show()).toEqual({ id: 1 })
  expect(accounts.charge).not.toHaveBeenCalled()
})
${pays ? "\nit.each([['once']])('pays %s', () => {\n  expect(new Bank(accounts).pay()).toHaveLength(3)\n})\n" : ''}`;

const engine = new EngineClient({
  entry: path.join(checkout, 'dist/engine.js'),
  folder: project.root,
  idleMs: 60_000,
  log: () => {},
  findNode: async () => process.execPath,
});
let proposal: Proposal;
beforeAll(async () => {
  const text = textWith(true);
  const task = { signal: new AbortController().signal, progress: () => {} };
  const uses = await engine.perform('answerUses', { files: [file], proposed: { [file]: text } }, task);
  proposal = new Proposal([{ file, text }], [], uses);
});
afterAll(() => engine.close());

it('drops the default answers that only dropped tests got', () => {
  expect(proposal.changesWith([proposal.tests[0]!], [])[0]!.text).toBe(textWith(false));
});

it('keeps those that a kept test gets without naming them', () => {
  expect(proposal.changesWith([proposal.tests[1]!], [])[0]!.text).toBe(
    textWith(true).replace(/it\('shows'[^]*?\n\n/, ''),
  );
});
