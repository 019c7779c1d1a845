import { describe, expect, it } from 'vitest';
import { makeProject } from '../../support/project';
import { useEditor } from '../../editor/support/editor';

describe('reading ahead', () => {
  const project = makeProject({
    'vitest.config.mjs': `import fs from 'node:fs'; fs.writeFileSync('started', ''); export default {};`,
    'src/till.ts': `export interface Drawer { open(): void }
export function ring(drawer: Drawer): void {
  drawer.open();
}\n`,
  });
  const editor = useEditor(project, () => ({ settings: { 'uta.readAhead': true } }));

  it("starts the engine without a command, which the hover then asks, and runs none of the project's code", async () => {
    await editor.open('src/till.ts');
    await expect.poll(() => editor.engines().length).toBe(1);
    await editor.word('drawer', 'drawer.open').hover();

    await editor.page.locator('.monaco-hover').filter({ hasText: 'In generated tests' }).waitFor();
    expect(project.list()).not.toContain('started');
  });
});
