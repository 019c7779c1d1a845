import { describe, expect, it } from 'vitest';
import { plainVitest, uta } from '../support/commands';
import { projectOf, setupNamed, wholeMatrix } from './setups';

const SOURCE = `import { appendFileSync } from 'node:fs';

export function note(line: string): string {
  appendFileSync('notes.log', line);
  return 'noted';
}
`;

const TEST = `import { afterEach, expect, it, vi } from 'vitest';
import { note } from './note.js';

afterEach(() => {
  vi.restoreAllMocks();
});

it('comes first', () => {
  expect(note).toBeDefined();
});

it('notes', () => {
  expect(note('a')).toBe('noted');
});
`;

describe.runIf(wholeMatrix)('Vitest 3, where restoring spies also undoes those of a mocked module', () => {
  it('keeps the stub of Mock it in force after another test', async () => {
    const project = await projectOf(setupNamed('Vitest 3, projects'), {
      'src/note.ts': SOURCE,
      'src/note.spec.ts': TEST,
    });

    const fixed = await uta(project, 'fix', 'src/note.spec.ts', '--apply', 'mock-it');
    const { status, stdout } = await plainVitest(project);

    expect([fixed.status, status], fixed.stdout + fixed.stderr + stdout).toEqual([0, 0]);
    expect(project.read('src/note.spec.ts')).toContain("vi.spyOn(fsModule, 'appendFileSync')");
    expect(project.list()).not.toContain('notes.log');
  });
});
