import { describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { plainVitest, typeCheck } from '../support/commands';
import { useEditor } from './support/editor';
import { peopleProject, usePeopleApi } from './support/people';

const RESOLVES = { vi: 'mockResolvedValue', sinon: 'resolves' };

describe.each(wholeMatrix ? (['vi', 'sinon'] as const) : (['vi'] as const))('with %s mocks', (dialect) => {
  const project = peopleProject(dialect);
  const api = usePeopleApi();
  const editor = useEditor(project, () => ({ env: { PEOPLE_API_URL: api.url } }));

  it('mocks an injected service from the lightbulb', async () => {
    await editor.open('src/people.controller.ts');
    await editor.menu(editor.word('PeopleController'), 'Generate Test Skeleton');
    await editor.shows('people.controller.test.ts');
    await editor.row('Flow', /adults.*failed/).waitFor();
    await editor.row('Flow', /getAllPeople\(\) (no stub|not in the mock)/).waitFor();
    await editor.widenSideBar();
    await editor.clearMessages();
    const stub = new RegExp(`getAllPeople\\.${RESOLVES[dialect]}\\(`);

    await editor.word('getAllPeople', /getAllPeople:\s/).click();
    const mockIt = await editor.lightbulb(/^Mock it: .*getAllPeople/);
    await editor.screenshot(`mock-it-${dialect}`);
    await mockIt();

    await editor.row('Flow', /adults.*passed/).waitFor();
    await editor.row('Flow', /getAllPeople\(\) stubbed/).waitFor();
    await editor.row('Recommendations', /getAllPeople/).waitFor({ state: 'detached' });
    expect(await editor.text()).toMatch(stub);

    await editor.page.keyboard.press('Control+Z');
    await expect.poll(() => editor.text()).not.toMatch(stub);
    expect(await editor.page.locator('.tab.dirty').count()).toBe(0);
    await editor.page.keyboard.press('Control+Shift+Z');
    await expect.poll(() => editor.text()).toMatch(stub);
    await editor.save();
  });

  it('keeps a static HTTP call mocked once it has a pattern', async () => {
    await editor.open('src/person.handler.ts');
    await editor.menu(editor.word('PersonHandler'), 'Generate Test Skeleton');
    await editor.shows('person.handler.test.ts');
    await editor.row('Flow', /127\.0\.0\.1.* blocked$/).waitFor();
    await editor.clearMessages();
    expect(api.requests).toEqual([]);

    await editor.lens('Run with the assistant').click();
    await editor.row('Flow', /127\.0\.0\.1.* network$/).waitFor();
    expect(api.requests).toHaveLength(1);
    const call = editor.row('Flow', /^ExternalPersonService\.getPerson.*goes outside/);
    await call.click();
    await editor.shows('person.handler.ts');
    await editor.row('Variables', /^resolved Person/).click();
    await editor.screenshot(`flow-${dialect}`);

    await editor.menu(call, 'Add Mockable Method Pattern…');
    await editor.page.getByText('Calls that match are always mocked').waitFor();
    await editor.page.keyboard.press('Enter');
    await editor.row('Flow', /^ExternalPersonService\.getPerson.* stubbed/).waitFor();
    expect(JSON.parse(project.read('uta.config.json')).mockableMethods).toEqual(['ExternalPersonService.getPerson']);
    await editor.save();

    await editor.command('View: Show Explorer');
    await editor.menu(editor.explorerFile('person.handler.ts'), 'Generate Test');
    expect(await editor.message(/Added \d+ tests? to person\.handler\.test\.ts/)).toContain('100% of branches');
    await editor.notification('Added').getByRole('button', { name: 'Run Isolated' }).click();
    await editor
      .row('Flow', /^person\.handler\.test\.ts/)
      .getByText(/^([2-9]|\d\d) passed$/)
      .waitFor();

    const [plain, types] = await Promise.all([plainVitest(project), typeCheck(project)]);
    expect(plain).toMatchObject({ status: 0 });
    expect(types.stdout).toBe('');
    expect(project.read('src/person.handler.test.ts')).toContain(`.${RESOLVES[dialect]}(`);
    expect(api.requests).toHaveLength(1);
  });
});
