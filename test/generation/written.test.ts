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
  expect(text).toMatch(/stampedFor: '[A-Z\d-]+'/);
});

it("casts to the constructor's parameter with the type arguments that the test chose", async () => {
  const project = makeProject({
    'src/cell.ts': `export class Cell<T> {
  #change?: (value: T) => T;
  private constructor() {}
  name(): string {
    return String(this.#change);
  }
}
`,
    'src/watcher.ts': `import type { Cell } from './cell';
export class Watcher<Key extends string, Content = any> {
  #cell: Cell<Content>;
  constructor({ cell }: { cell: Cell<Content> }) {
    this.#cell = cell;
  }
  label(key: Key): string {
    return \`\${this.#cell.name()}.\${key}\`;
  }
}
`,
  });

  const { text, dropped } = await generated(project, 'src/watcher.ts');

  expect(dropped).toBe(0);
  expect(text).toContain('watcher.label(');
});
