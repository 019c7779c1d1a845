import fs from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readTextFile, writeTextFile } from '../../src/project/files/text-file';
import { emptyProject } from '../support/project';

const encoders = {
  utf8: (text: string) => Buffer.from(text),
  'utf8-bom': (text: string) => Buffer.from(`\uFEFF${text}`),
  utf16le: (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  utf16be: (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  latin1: (text: string) => Buffer.from(text, 'latin1'),
};

it.each(Object.entries(encoders))('reads and rewrites %s', (encoding, encode) => {
  const project = emptyProject();
  project.write({ 'a.ts': encode('// é\r\n') });

  expect(readTextFile(project.path('a.ts'))).toEqual({ text: '// é\r\n', encoding });
  writeTextFile(project.path('a.ts'), '// é\r\nb', { expected: '// é\r\n' });

  expect(fs.readFileSync(project.path('a.ts'))).toEqual(encode('// é\r\nb'));
});

it('creates folders, and never overwrites text that it did not expect', () => {
  const project = emptyProject();
  const file = project.path('new/folder/a.ts');

  writeTextFile(file, 'first', { expected: undefined });

  expect(() => writeTextFile(file, 'second', { expected: undefined })).toThrow('changed in the meantime');
  expect(() => writeTextFile(file, 'second', { expected: 'older' })).toThrow('changed in the meantime');
  expect([project.list(), project.read('new/folder/a.ts')]).toEqual([['new/folder/a.ts'], 'first']);
});

it('refuses text that a legacy code page cannot hold', () => {
  const project = emptyProject();
  project.write({ 'a.ts': encoders.latin1('é') });

  expect(() => writeTextFile(project.path('a.ts'), 'é✓', { expected: 'é' })).toThrow('Save it as UTF-8');
});

// On Windows the draft lies beside the file, and a link to a file needs a privilege.
it.skipIf(process.platform === 'win32')(
  'has no draft in the project at the moment when a kill would leave one, and keeps the mode and links',
  () => {
    const project = emptyProject();
    project.write({ 'a.ts': 'old' });
    fs.chmodSync(project.path('a.ts'), 0o640);
    fs.symlinkSync(project.path('a.ts'), project.path('link.ts'));
    const seen = new Set<string>();
    const { renameSync } = fs;
    const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      for (const file of project.list()) seen.add(file);
      renameSync(from, to);
    });
    onTestFinished(() => spy.mockRestore());

    writeTextFile(project.path('link.ts'), 'new', { expected: 'old' });

    expect([...seen]).toEqual(['a.ts']);
    expect([project.read('a.ts'), fs.statSync(project.path('a.ts')).mode & 0o777]).toEqual(['new', 0o640]);
  },
);
