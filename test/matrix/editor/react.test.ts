import { describe, expect, it } from 'vitest';
import { LIBRARY, reactProject } from '../../react/projects';
import { useEditor } from '../../editor/support/editor';

const project = await reactProject(LIBRARY);

describe('a React component', () => {
  const editor = useEditor(project);

  it('gets tests from the menu, with a finding for its nameless button', async () => {
    await editor.open('src/LoanForm.tsx');
    await editor.menu(editor.word('LoanForm'), 'Generate Test');

    expect(await editor.message(/Wrote \d+ tests to LoanForm\.test\.tsx/)).toContain('100% of branches covered');
    await editor.shows('LoanForm.test.tsx');
    await editor.page.keyboard.press('Control+Shift+M');
    await editor.page
      .getByText(/no accessible name/)
      .first()
      .waitFor();
    expect(project.read('src/LoanForm.test.tsx')).toContain(
      "user.click(screen.getByRole('button', { name: 'Borrow' }))",
    );
  });
});
