import { expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { generated } from './support';

const LINK = `export interface Link {
  isReady(): boolean;
}
export function whenReady(link: Link, done: () => void): void {
  void Promise.resolve().then(() => (link.isReady() ? done() : whenReady(link, done)));
}
`;

const project = makeProject({
  'src/link.ts': LINK,
  'src/sender.ts': `import { whenReady, type Link } from './link';
export class Sender {
  sent = 0;
  constructor(private readonly link: Link) {}
  send(): void {
    whenReady(this.link, () => this.sent++);
  }
}
`,
  'src/notify.ts': `export function notify(count: number, listener: (count: number) => void): boolean {
  process.nextTick(() => {
    if (count < 2) throw new Error('Too few');
    listener(count);
  });
  return count > 5;
}
`,
  'src/pack.ts': `import { gzip } from 'node:zlib';
export async function pack(text: string, limit: number): Promise<string> {
  if (text.length < 3) return 'plain';
  const size = await new Promise<number>((resolve) => gzip(text, (_, bytes) => resolve(bytes.length)));
  if (size > limit) throw new RangeError('Too large');
  return size === limit ? 'exact' : 'packed';
}
`,
});

it('takes an endless chain of promise jobs for a hang, and tests the rest', async () => {
  const { findings, text, notes } = await generated(project, 'src/link.ts', '--stdout');

  expect(findings).toContainEqual(expect.objectContaining({ kind: 'hang', message: 'whenReady does not end.' }));
  expect(text).toContain('mockReturnValue(true)');
  expect(notes).toEqual([]);
});

it('does not give up a member for such a chain in another file', async () => {
  const { text, notes } = await generated(project, 'src/sender.ts', '--stdout');

  expect(text).toContain('sender.send()');
  expect(notes).toEqual([]);
});

it('goes on after an exception in a tick', async () => {
  const { text, notes } = await generated(project, 'src/notify.ts', '--stdout');

  expect(text).toContain('toBe(true)');
  expect(notes).toEqual([]);
});

it('gives the same tests each time for code that waits on the thread pool', async () => {
  const [first, second] = await Promise.all([1, 2].map(() => generated(project, 'src/pack.ts', '--stdout')));

  expect(first.text).toContain('Too large');
  expect(second.text).toBe(first.text);
});
