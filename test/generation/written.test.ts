import { expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { generated } from './support';

it("asserts a member that the code writes and the argument's type lacks", async () => {
  const project = makeProject({
    'src/stamp.ts': `export function stamp(card: { holder: string }): void {
  (card as { holder: string; stampedFor?: string }).stampedFor = card.holder.toUpperCase();
}
`,
  });

  const { text, dropped } = await generated(project, 'src/stamp.ts');

  expect(dropped).toBe(0);
  expect(text).toMatch(/stampedFor: '[A-Z]+'/);
});
