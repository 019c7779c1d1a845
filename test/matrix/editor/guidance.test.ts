import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { passedTitles } from '../../editor/support/passed-titles';
import { peopleProject, usePeopleApi } from '../../editor/support/people';
import { screenshots } from '../../editor/support/places';
import { typeCheck } from '../../support/commands';

const FILES = {
  'src/parcel.ts': `export interface Parcel {
  sender: string;
  recipient: string;
  street: string;
  postcode: string;
  country: string;
  grams: number;
}

export const isHeavy = (parcel: Parcel): boolean => parcel.grams > 2000 && parcel.country !== 'DE';
`,
  'src/parcel.test.ts': `import { expect, it } from 'vitest';
import { isHeavy, type Parcel } from './parcel';

it('weighs', () => {
  const parcel = {
    grams: 0,
  } as Parcel; // UTA: default value

  expect(isHeavy(parcel)).toBeTypeOf('boolean');
});
`,
  'src/till.ts': `export interface Bank {
  balance(card: string): Promise<number>;
  charge(card: string, cents: number): Promise<{ receipt: string }>;
}

export class Till {
  constructor(private readonly bank: Bank) {}

  async isEmpty(card: string): Promise<boolean> {
    return (await this.bank.balance(card)) === 0;
  }

  async pay(card: string, cents: number): Promise<string> {
    const { receipt } = await this.bank.charge(card, cents);
    return cents > 100 ? receipt.toUpperCase() : receipt;
  }
}
`,
  'src/till.test.ts': `import { expect, it } from 'vitest';
import { Till } from './till';

it('is a class', () => {
  expect(Till).toBeTypeOf('function');
});
`,
  ...Object.fromEntries(
    [...'abcdefgh'].map((name) => [`src/many/${name}.ts`, `export const ${name} = (n: number) => (n < 0 ? 0 : n);\n`]),
  ),
};

describe('what the editor offers and advises', () => {
  const project = peopleProject();
  project.write(FILES);
  const api = usePeopleApi();
  const editor = useEditor(project, () => ({ env: { PEOPLE_API_URL: api.url } }));

  it('previews tests for a file that has some, without false problems or the set-up of dropped tests', async () => {
    await editor.open('src/till.ts');
    await editor.menu(editor.word('Till'), 'Generate Test with Preview');
    const titles = await editor.previewed();
    const suites = await editor
      .view('Preview')
      .locator('.monaco-list-row:has([role=checkbox]) .label-description')
      .allInnerTexts();
    for (const [box, suite] of suites.entries()) if (suite === 'pay') await editor.toggle(box);
    await editor.screenshot('preview-set-up');
    await editor.command('Apply Preview');
    await editor.notification('Added').waitFor();

    const kept = titles.filter((_, box) => suites[box] !== 'pay');
    expect(await passedTitles(project, 'till')).toEqual(['is a class', ...kept]);
    expect(project.read('src/till.test.ts')).not.toContain('receipt');
    expect(await typeCheck(project)).toMatchObject({ stdout: '' });
    await editor.page.getByRole('button', { name: 'No Problems' }).waitFor();
    await editor.clearMessages();
  });

  it('lists the preview of the closing tests once, on a line with several gaps', async () => {
    await editor.open('src/parcel.ts');
    await editor.command('Unit Test Assistant: Check Tests');
    await editor
      .notification('Strength')
      .getByRole('button', { name: /Show \d+ Gaps/ })
      .waitFor();
    await editor.word('2000').click();
    await editor.lightbulb('Preview the closing tests');

    expect((await editor.actions()).filter((title) => title.startsWith('Preview the'))).toEqual([
      'Preview the closing tests',
    ]);
    await editor.page.keyboard.press('Escape');
    await editor.clearMessages();
  });

  it('instantiates a placeholder from its first line', async () => {
    await editor.open('src/parcel.test.ts');
    await editor.word('parcel', /const\sparcel/).click();
    await editor.quickFix('Instantiate');

    await editor.row('Flow', /weighs, passed/).waitFor();
    expect(await editor.text()).toContain('postcode');
    await editor.save();
  });

  it('warns of a mockable pattern that does not match the call', async () => {
    await editor.open('src/person.handler.ts');
    await editor.menu(editor.word('PersonHandler'), 'Generate Test Skeleton');
    await editor.menu(editor.row('Flow', /^ExternalPersonService\.getPerson/), 'Add Mockable Method Pattern…');
    const input = editor.page.locator('.quick-input-widget input[type=text]');
    const warning = editor.page.getByText('PersonService.get* does not match ExternalPersonService.getPerson.');
    await input.fill('PersonService.get*');
    await warning.waitFor();
    await editor.screenshot('pattern-warning');
    await input.fill('*PersonService.get*');
    await editor.page.getByText('Calls that match are always mocked').waitFor();
    await editor.page.keyboard.press('Escape');
    await editor.clearMessages();
  });

  it('generates tests that make a network call for real, with the settings of the hover', async () => {
    project.write({ 'src/welcome.ts': project.read('src/person.handler.ts') });
    await editor.open('src/welcome.ts');
    await editor.word('getPerson').hover();
    const hover = await editor.page.locator('.monaco-hover').filter({ hasText: 'In generated tests' }).innerText();
    await editor.page.screenshot({ path: path.join(screenshots, 'hover-network.png') });
    const [, settings] = /in uta\.config\.json:(.*)/.exec(hover)!;
    project.write({ 'uta.config.json': `{ ${settings!.replace('HOST:PORT', new URL(api.url).host)} }` });
    await editor.page.keyboard.press('Escape');
    await editor.menu(editor.word('PersonHandler'), 'Generate Test');

    await editor.notification(/Wrote \d+ tests? to welcome\.test\.ts/).waitFor();
    expect(project.read('src/welcome.test.ts')).toContain('Good morning, Grace.');
    expect(api.requests).not.toEqual([]);
    await editor.clearMessages();
  });

  it('says what a cancelled run for a folder has kept', async () => {
    const written = () => project.list().filter((file) => /many\/.*test/.test(file));
    await editor.command('View: Show Explorer');
    await editor.menu(editor.explorerFile('many'), 'Generate Tests');
    await editor
      .notification(/[1-7]\/8/)
      .getByRole('button', { name: 'Cancel' })
      .click();

    const [, sources] = /^Cancelled\. Kept \d+ tests? for (\d) source file/.exec(await editor.message('Cancelled'))!;
    expect(written().length).toBeGreaterThanOrEqual(Number(sources));
    expect(written().length).toBeLessThan(8);
  });
});
