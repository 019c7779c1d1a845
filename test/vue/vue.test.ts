import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { plainVitest, uta, utaJson } from '../support/commands';
import { generated } from '../web/projects';
import { vueProject, vueTypeErrors } from './projects';

const OPTIONS = `<script>
export default {
  inject: { shopName: { default: 'The bakery' } },
  props: { loaves: { type: Array, required: true }, isClosed: Boolean },
  emits: ['choose'],
  data: () => ({ isOpen: false }),
};
</script>

<template>
  <p v-if="isClosed">We are closed</p>
  <div v-else>
    <button @click="isOpen = !isOpen">Show the loaves</button>
    <ul v-show="isOpen">
      <li v-for="loaf in loaves" :key="loaf" @click="$emit('choose', loaf)">{{ loaf }}</li>
    </ul>
  </div>
</template>
`;

const INJECTING = `<script setup lang="ts">
import { inject, type Ref } from 'vue';

const customer = inject('customer') as Ref<{ name: string; isMember: boolean }>;
const offer = await Promise.resolve('Two for one');
</script>

<template>
  <h2>Hello {{ customer.name }}</h2>
  <p v-if="customer.isMember">{{ offer }}</p>
</template>
`;

const SHARED = `import { ref } from 'vue';

const waiting = ref<string[]>([]);

export function useQueue() {
  return { waiting, join: (name: string) => void waiting.value.push(name) };
}
`;

describe.runIf(everyFeature)('Vue', () => {
  it('works a page with a store, a request and a router through Testing Library', async () => {
    const { code, branchShare } = await generated(await vueProject(), 'src/BasketPage.vue');

    expect(branchShare).toBe(1);
    expect(code).toContain("user.click(screen.getByRole('button',{name:'Order'}))");
    expect(code).toContain("expect(router.currentRoute.value.fullPath).toBe('/orders/");
    expect(code).toContain('vi.mocked(placeOrder).mockRejectedValue(');
    expect(code).not.toMatch(/mock\('(vue|pinia|vue-router|\.\/basket)'/);
  });

  it.runIf(wholeMatrix)('asserts v-model and events with Test Utils, where the project has only that', async () => {
    const project = await vueProject({ without: /@testing-library/ });

    const { code, branchShare } = await generated(project, 'src/QuantityPicker.vue');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/expect\(wrapper\.emitted\('update:modelValue'\)\)\.toEqual\(\[\[\d+\]\]\)/);
    expect(code).toContain("expect(wrapper.emitted('remove')).toEqual([[]])");
  });

  it('gives each test of a store a new Pinia, and tests how its actions fail', async () => {
    const { code, branchShare } = await generated(await vueProject(), 'src/basket.ts');

    expect(branchShare).toBe(1);
    expect(code).toContain('beforeEach(()=>{setActivePinia(createPinia());');
    expect(code).toContain(".rejects.toThrow('Thebasketisempty.')");
    expect(code).toMatch(
      /\.rejects\.toThrow\([^)]*\);(\/\/Then)?(expect[^;]*;)?expect\(store\.isOrdering\)\.toBe\(false\)/,
    );
  });

  it('runs a composable in a host component, and changes its ref', async () => {
    const { code, branchShare } = await generated(await vueProject(), 'src/useOvenTimer.ts');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/minutes\.value=\d+;awaitnextTick\(\);/);
    expect(code).toMatch(/app\.unmount\(\);(\/\/Then)?expect\(vi\.getTimerCount\(\)\)\.toBe\(0\)/);
  });

  it('names all that is missing in one message, and writes nothing', async () => {
    const project = await vueProject({ without: /@testing-library|test-utils|jsdom/ });
    const before = project.list();

    const { status, stderr } = await uta(project, 'generate', 'src/QuantityPicker.vue');

    expect(status).toBe(2);
    expect(stderr).toMatch(/need @vue\/test-utils and jsdom\. .*npm install .*@vue\/test-utils jsdom\n$/);
    expect(project.list()).toEqual(before);
  });

  it('shows the flow of a test through a .vue file, and mocks its request', async () => {
    const project = await vueProject({
      files: {
        'src/Reorder.vue': `<script setup lang="ts">
import { onMounted, ref } from 'vue';
import { placeOrder } from './orders';

const id = ref<number>();
onMounted(async () => (id.value = (await placeOrder('ada@example.com', [])).id));
</script>

<template><p v-if="id">Ordered</p></template>
`,
        'src/orders.ts': `import { execSync } from 'node:child_process';

export async function placeOrder(email: string, lines: string[]): Promise<{ id: number }> {
  return { id: execSync('echo').length + email.length + lines.length };
}
`,
        'src/Reorder.test.ts': `import { flushPromises, mount } from '@vue/test-utils';
import { expect, it } from 'vitest';
import Reorder from './Reorder.vue';

it('orders', async () => {
  const wrapper = mount(Reorder);
  await flushPromises();
  expect(wrapper.text()).toBe('Ordered');
});
`,
      },
    });

    const flow = await uta(project, 'run', 'src/Reorder.test.ts', '--flow', '--isolate');
    const fixed = await uta(project, 'fix', 'src/Reorder.test.ts', '--apply', 'mock-it');

    expect(flow.stdout).toMatch(/placeOrder\(.ada@example\.com.[^]*child_process\.execSync/);
    expect(fixed.status, fixed.stdout + fixed.stderr).toBe(0);
    expect(project.read('src/Reorder.test.ts')).toMatch(/placeOrder\b.*\.mockResolvedValue\(/);
  });
});

describe.runIf(wholeMatrix)('Vue, further', () => {
  it('covers a folder with options, injections, an awaiting setup and shared state, as vue-tsc accepts', async () => {
    const files = { 'src/more/Shelf.vue': OPTIONS, 'src/more/Greeting.vue': INJECTING, 'src/more/useQueue.ts': SHARED };
    const project = await vueProject({ files });

    const { status, stdout, stderr } = await uta(project, 'generate', 'src/more', '--jobs', '1');

    expect(status, stdout + stderr).toBe(0);
    expect(project.read('src/more/Shelf.test.js')).toContain('emitted().choose');
    expect(project.read('src/more/Greeting.test.ts')).toMatch(/Suspense[^]*customer: ref\([^]*isMember: false/);
    expect(project.read('src/more/useQueue.test.ts')).toContain('vi.resetModules()');
    expect(await vueTypeErrors(project)).toBe('');
    expect((await plainVitest(project)).status).toBe(0);
  });

  it('finds the gaps in a template with check, and closes them with update', async () => {
    const test = `import { mount } from '@vue/test-utils';
import { expect, it } from 'vitest';
import QuantityPicker from './QuantityPicker.vue';

it('offers one less', () => {
  expect(mount(QuantityPicker, { props: { stock: 5, modelValue: 2 } }).text()).toContain('One less');
});
`;
    const project = await vueProject({ files: { 'src/QuantityPicker.test.ts': test } });

    const checked = await utaJson(project, 'check', 'src/QuantityPicker.vue', '--no-suggest');
    const updated = await uta(project, 'update', 'src/QuantityPicker.vue');

    expect(JSON.stringify(checked.json)).toMatch(/QuantityPicker\.vue.*"line":10\b/);
    expect(updated.status, updated.stdout + updated.stderr).toBe(0);
    expect(project.read('src/QuantityPicker.test.ts')).toMatch(/offers one less[^]*'Remove'/);
    expect(await vueTypeErrors(project)).toBe('');
  });
});
