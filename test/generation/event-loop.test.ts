import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { makeProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';

const LINK = `export interface Link {
  isReady(): boolean;
}
export function whenReady(link: Link, done: () => void): void {
  void Promise.resolve().then(() => (link.isReady() ? done() : whenReady(link, done)));
}
`;

const PACK = `import { gzip } from 'node:zlib';
export async function pack(text: string, limit: number): Promise<string> {
  if (text.length < 3) return 'plain';
  const size = await new Promise<number>((resolve) => gzip(text, (_, bytes) => resolve(bytes.length)));
  if (size > limit) throw new RangeError('Too large');
  return size === limit ? 'exact' : 'packed';
}
`;

const project = makeProject({
  'src/status.ts': `import type { ClientHttp2Stream } from 'node:http2';
export function watchStatus(stream: ClientHttp2Stream, seen: string[]): void {
  stream.on('response', (headers) => seen.push(headers[':status'] === 200 ? 'ok' : 'failed'));
}
`,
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
  'src/one/pack.ts': PACK,
  'src/two/pack.ts': PACK,
});

let json;
const notesOf = (name: string) => json.files.find(({ source }) => source.endsWith(`${name}.ts`)).notes;

beforeAll(async () => {
  ({ json } = await utaJson(project, 'generate', 'src'));
});

it.each(['notify', 'status', 'one/pack'])('matches the snapshot of %s', async (name) => {
  await expectSnapshot(project.read(`src/${name}.test.ts`), `generation/${path.basename(name)}.test.ts`);
});

it('makes no test of an endless chain of promise jobs, and tests the rest', () => {
  expect(project.read('src/link.test.ts')).not.toContain('mockReturnValue(false)');
  expect(project.read('src/link.test.ts')).toContain('mockReturnValue(true)');
  expect(notesOf('link')).toEqual([]);
});

it('does not give up a member for such a chain in another file', () => {
  expect(project.read('src/sender.test.ts')).toContain('sender.send()');
  expect(notesOf('sender')).toEqual([]);
});

it('goes on after an exception in a tick', () => {
  expect(project.read('src/notify.test.ts')).toContain('toBe(true)');
  expect(notesOf('notify')).toEqual([]);
});

it('gives the same tests each time for code that waits on the thread pool', () => {
  expect(project.read('src/one/pack.test.ts')).toContain('Too large');
  expect(project.read('src/two/pack.test.ts')).toBe(project.read('src/one/pack.test.ts'));
});

it('reports no crash of a listener that a double calls with too few arguments', () => {
  expect(project.read('src/status.test.ts')).toContain('watchStatus(');
  expect(json.findings.filter(({ file }) => file.endsWith('status.ts'))).toEqual([]);
});
