import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/model/location';
import { parseJsonc } from '../../src/project/files/jsonc';
import { loadSettings } from '../../src/project/settings/settings';
import { addToListSetting, removeFromListSetting } from '../../src/project/settings/settings-edits';
import { settingsJsonSchema } from '../../src/project/settings/settings-schema';
import { checkout, emptyProject, type Files } from '../support/project';

function settingsOf(files: Files, folder = '.') {
  const project = emptyProject();
  project.write(files);
  return loadSettings(project.path(folder));
}

describe('reading', () => {
  it('fills in the defaults', () => {
    expect(settingsOf({})).toMatchObject({ testedSet: ['$PACKAGE'], globalSetup: false, recommendations: { off: [] } });
  });

  const text = '{\r\n  // für alle\r\n  "mockableMethods": ["Café.*"],\r\n}';
  it.each([
    ['UTF-8', Buffer.from(text)],
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ])('reads comments and CRLF in %s', (_, bytes) => {
    expect(settingsOf({ 'uta.config.json': bytes }).mockableMethods).toEqual(['Café.*']);
  });

  it.each([
    ['{\n"mockableMethod": []}', ':2: "mockableMethod" is not a setting. Did you mean "mockableMethods"?'],
    ['{\n\n"globals": true}', ':3: "globals" is not a setting. Did you mean "conventions.globals"?'],
    ['{"colour": 1}', ':1: "colour" is not a setting. Correct'],
    ['{"mocks": "Sinon"}', '"mocks" cannot be "Sinon". Did you mean "sinon"?'],
    ['{"version": 2}', '"version" cannot be 2. Use 1.'],
    ['{"testedSet": "src"}', '"testedSet" must be a list.'],
    ['{"allow": [\n"a",\n3]}', ':3: each item of "allow" must be a string.'],
    ['{"conventions": {"testFile": "a.ts"}}', 'it must contain {name}'],
    ['{\n"mocks" "sinon"}', ':2 is not valid JSON: colon expected.'],
    ['[]', 'does not hold a JSON object'],
  ])('refuses %j', (content, message) => {
    expect(() => settingsOf({ 'uta.config.json': content })).toThrow(message);
  });

  it("builds on a monorepo's file", () => {
    const files = {
      'uta.config.json': { external: 'stub', mockableMethods: ['A.*'], testedSet: ['packages/core/src', 'Money'] },
      'packages/api/uta.config.json': { mockableMethods: ['B.*'], testedSet: ['$FOLDER', '$PARENT'] },
    };

    expect(settingsOf(files, 'packages/api')).toMatchObject({
      external: 'stub',
      mockableMethods: ['A.*', 'B.*'],
      testedSet: ['$FOLDER', '../core/src', 'Money'],
    });
  });
});

describe('editing a list', () => {
  const add = (text: string, item = 'new') => applyEdits(text, addToListSetting(text, 'allow', item));
  const remove = (text: string, item: string) => applyEdits(text, removeFromListSetting(text, 'allow', item));

  it.each([
    ['', '{\n  "allow": [\n    "new"\n  ]\n}\n'],
    ['{ "allow": [] }', '{ "allow": ["new"] }'],
    ['{ "allow": ["a"] }', '{ "allow": ["a", "new"] }'],
    ['{ "allow": ["new"] }', '{ "allow": ["new"] }'],
    ['{ "allow": [\r\n\t"a" // why\r\n] }', '{ "allow": [\r\n\t"a", // why\r\n\t"new"\r\n] }'],
  ])('adds to %j', (before, after) => {
    expect(add(before)).toBe(after);
  });

  it('keeps what a missing list implied', () => {
    const text = applyEdits('{}', addToListSetting('{}', 'testedSet', 'lib', ['$PACKAGE']));

    expect(JSON.parse(text)).toEqual({ testedSet: ['$PACKAGE', 'lib'] });
  });

  it('changes only the list, and loses no comment, however the file is laid out', () => {
    const gap = fc.constantFrom('', ' ', '\n  ', ' /* a, note */ ', ' // a, note\n  ');
    const entries = fc.uniqueArray(fc.tuple(fc.constantFrom('a', 'b"', 'http://c'), gap, gap), {
      selector: ([it]) => it,
    });
    const notes = (text: string) => text.split('note').length;
    fc.assert(
      fc.property(entries, fc.boolean(), (parts, trailing) => {
        const items = parts.map(([item]) => item);
        const list = parts.map(([item, before, after]) => before + JSON.stringify(item) + after).join(',');
        const text = `{ "allow": [${list}${trailing && list ? ',' : ''}] }`;
        const changes = [
          [add(text), [...items, 'new']],
          ...items.map((item) => [remove(text, item), items.filter((it) => it !== item)]),
        ];
        for (const [changed, allow] of changes as [string, string[]][]) {
          expect([parseJsonc(changed, 'file'), notes(changed)]).toEqual([{ allow }, notes(text)]);
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

it('has a JSON schema file that is up to date (rerun with -u to write it)', async () => {
  await expect(`${JSON.stringify(settingsJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(`${checkout}/uta.schema.json`);
});

it('documents every setting', () => {
  const page = fs.readFileSync(`${checkout}/docs/settings.md`, 'utf8');

  expect(Object.keys(settingsJsonSchema().properties!).filter((key) => !page.includes(`\`${key}`))).toEqual([]);
});
