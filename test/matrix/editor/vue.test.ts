import { describe, expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { vueProject } from '../../vue/projects';

const project = await vueProject();

describe('a .vue file, without an extension for Vue', () => {
  const editor = useEditor(project);

  it('has the lens, and gets tests from the menu', async () => {
    await editor.open('src/QuantityPicker.vue');
    await editor.lens('Generate test').waitFor();
    await editor.screenshot('vue-lens');
    await editor.menu(editor.word('defineEmits'), 'Generate Test');

    expect(await editor.message(/Wrote \d+ tests to QuantityPicker\.test\.ts/)).toContain('100% of branches covered');
    await editor.shows('QuantityPicker.test.ts');
    await editor.screenshot('vue-generated');
    expect(project.read('src/QuantityPicker.test.ts')).toContain('emitted().remove');
  });
});
