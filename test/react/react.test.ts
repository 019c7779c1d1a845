import { describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { uta } from '../support/commands';
import { expectSnapshot } from '../support/snapshots';
import { generated } from '../web/projects';
import { LIBRARY, reactProject } from './projects';

describe('React', () => {
  it('fills in a form as a user, and reports the button without a name', async () => {
    const { text, branchShare, findings } = await generated(await reactProject(LIBRARY), 'src/LoanForm.tsx');

    expect(branchShare).toBe(1);
    expect(findings).toMatchObject([{ kind: 'accessibility', line: 32, message: expect.stringContaining('<button>') }]);
    await expectSnapshot(text, 'react/LoanForm.test.tsx');
  });

  it.runIf(everyFeature)(
    'supplies a router, a query client and a context, and tests each state of a request',
    async () => {
      const { text, branchShare } = await generated(await reactProject(LIBRARY), 'src/BookPage.tsx');

      expect(branchShare).toBe(1);
      await expectSnapshot(text, 'react/BookPage.test.tsx');
    },
  );

  it('tests a hook on the fake clock, with a rerender and its clean-up', async () => {
    const { text, branchShare } = await generated(await reactProject(LIBRARY), 'src/useDebounced.ts');

    expect(branchShare).toBe(1);
    await expectSnapshot(text, 'react/useDebounced.test.ts');
  });

  it('names all that is missing in one message, and writes nothing', async () => {
    const project = await reactProject(LIBRARY, { without: /user-event|jsdom/ });
    const before = project.list();

    const { status, stderr } = await uta(project, 'generate', 'src/LoanForm.tsx');

    expect(status).toBe(2);
    expect(stderr).toMatch(/need @testing-library\/user-event and jsdom\. .*npm install .*user-event jsdom\n$/);
    expect(project.list()).toEqual(before);
  });
});
