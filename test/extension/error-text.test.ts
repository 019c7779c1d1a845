import { describe, expect, it } from 'vitest';
import { errorText } from '../../src/extension/errors/error-text';
import { emptyProject } from '../support/project';

describe('the text of an error notification', () => {
  const project = emptyProject('my app (new)');
  project.write({ 'src/data base.ts': '' });
  const file = project.path('src/data base.ts');
  const textOf = (cause: string, headline?: string) =>
    errorText({ cause, remedy: 'Mend it.', headline }, [project.root]);

  it('leads with the headline, and names a file with spaces by its name and line', () => {
    expect(textOf('Importing fails.', `No key. That stops it at ${file}:3.`)).toEqual({
      message: 'No key. That stops it at data base.ts:3. Mend it.',
      place: { file, line: 3, column: 1 },
    });
  });

  it('shortens every path, and takes the first that is a file as the place', () => {
    expect(textOf(`${project.path('src/gone.ts')} is not in ${project.root}, says '${file}'.\nmore`)).toEqual({
      message: "gone.ts is not in my app (new), says 'data base.ts'. Mend it.",
      place: { file, line: 1, column: 1 },
    });
  });
});
