import { expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { peopleProject } from '../../editor/support/people';

const editor = useEditor(peopleProject());

/** Timers that are set together fire one by one, as they do in a window that has to wait for a core. */
function spreadTimers() {
  const { setTimeout } = window;
  const justSet = new Set<string>();
  window.setTimeout = (handler, ms, ...args) => {
    if (ms) return setTimeout(handler, ms, ...args);
    const isRepeat = justSet.has(String(handler));
    justSet.add(String(handler));
    setTimeout(() => justSet.clear());
    return setTimeout(handler, isRepeat ? 120 : 0, ...args);
  };
}

it('shows the calls of every open test in a busy window', async () => {
  await editor.open('src/people.controller.ts');
  await editor.page.evaluate(spreadTimers);
  await editor.menu(editor.word('PeopleController'), 'Generate Test Skeleton');
  await editor.row('Flow', /getAllPeople\(\) no stub/).waitFor();

  await expect.poll(() => editor.row('Flow', /^PersonService\.remove/).count(), { timeout: 10_000 }).toBe(1);
});
