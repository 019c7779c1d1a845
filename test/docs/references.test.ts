import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { checkout } from '../support/project';
import { filesIn, readPage } from './pages';

const PAGES = ['README.md', 'CONTRIBUTING.md', 'CHANGELOG.md', ...filesIn('docs', '.md')];
const SOURCE = filesIn('src', '.ts').map(readPage).join('\n');

function proseOf(page: string): string {
  return readPage(page).replace(/^```[^]*?^```/gm, '');
}

function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function isBroken(from: string, link: string): boolean {
  const [file, anchor] = link.split('#');
  const target = file ? path.join(path.dirname(from), file) : from;
  return !fs.existsSync(path.join(checkout, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
}

it.each(PAGES)('%s links only to files and headings that exist', (page) => {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  const links = [...prose.matchAll(/]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link!);

  expect(links.filter((link) => isBroken(page, link))).toEqual([]);
});

it('has the pages and headings that Learn More opens', () => {
  const links = [...SOURCE.matchAll(/'(docs\/[\w-]+\.md[^']*)'/g)].map(([, link]) => link!);

  expect(links).toContain('docs/check.md');
  expect(links.filter((link) => isBroken('README.md', link))).toEqual([]);
});

it('quotes in the troubleshooting page only messages that the product has', () => {
  const firstCells = readPage('docs/troubleshooting.md').match(/^\| `[^|]+/gm)!;
  const quoted = firstCells.flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, message]) => message!));
  const phrases = quoted.flatMap((message) => message.split('…').map((phrase) => phrase.trim()));

  expect(phrases.filter((phrase) => !SOURCE.includes(phrase))).toEqual([]);
});

it('shows in the architecture only code that its fixture and its snapshot have', () => {
  const [page, ...quoted] = [
    'docs/architecture.md',
    'test/fixtures/subjects/src/orders.ts',
    'test/snapshots/generation/orders.test.ts',
  ].map(readPage);
  const lines = [...page!.matchAll(/^```ts\n([^]*?)^```/gm)].flatMap(([, code]) => code!.split('\n'));

  expect(lines.join()).toContain('service.pay(42)');
  expect(lines.filter((line) => !quoted.join().includes(line.trim()))).toEqual([]);
});
