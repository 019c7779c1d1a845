import { describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { linkPackage } from '../support/project';
import { toolchain } from '../support/toolchains';
import { generated } from '../web/projects';
import { vueProject, vueTypeErrors } from './projects';

const TYPED_SLOTS = `<script setup lang="ts">
import { ref } from 'vue';
import Gauge from './Gauge.vue';

interface Loaf {
  id: number;
  name: string;
}

defineProps<{ loaves: Loaf[] }>();
defineSlots<{ loaf(props: { loaf: Loaf; fold: () => void }): unknown; footer?(): unknown }>();
const isFolded = ref(false);
const fold = () => void (isFolded.value = true);
</script>

<template>
  <Gauge />
  <p v-if="isFolded">Folded away</p>
  <ul v-else>
    <li v-for="loaf in loaves" :key="loaf.id"><slot name="loaf" :loaf="loaf" :fold="fold" /></li>
  </ul>
  <slot name="footer">Baked today</slot>
</template>
`;

const GAUGE = `<script setup lang="ts">
new OffscreenCanvas(10, 10).getContext('2d');
</script>

<template><canvas /></template>
`;

const GENERIC = `<script setup lang="ts" generic="Item extends { label: string }">
import { useBasketStore } from './basket';

defineProps<{ items: Item[] }>();
defineEmits<{ pick: [item: Item] }>();
const basket = useBasketStore();
</script>

<template>
  <button v-for="item in items" :key="item.label" :disabled="basket.isOrdering" @click="$emit('pick', item)">
    <slot :item="item" />
  </button>
</template>
`;

const INJECT_OPTION = `<script>
export default {
  inject: { shop: 'shop', greeting: { from: 'greeting', default: 'Hello' } },
};
</script>

<template>
  <h2>{{ greeting }} from {{ shop.name }}</h2>
  <p v-if="shop.isOpen">Come in</p>
</template>
`;

const STORE_USERS = `import { ref } from 'vue';
import { useBasketStore } from './basket';
import { placeOrder } from './orders';

export function addLoaf(product: string): void {
  useBasketStore().lines.push({ product, price: 3, quantity: 1 });
}

export async function useReceipt(email: string) {
  const basket = useBasketStore();
  const receipt = ref(await placeOrder(email, basket.lines));
  return { receipt };
}
`;

const DATABASE = `import Dexie, { type Table } from 'dexie';

class Pantry extends Dexie {
  notes!: Table<{ id: number; text: string }>;

  constructor() {
    super('pantry');
    this.version(1).stores({ notes: 'id' });
  }

  async remember(text: string): Promise<void> {
    await this.notes.put({ id: 1, text });
  }
}

export const pantry = new Pantry();
`;

const CACHING = `import { ref } from 'vue';
import { pantry } from './pantry';

const seen = new Set<string>();

export function useNotes() {
  const isSaved = ref(false);
  async function save(text: string) {
    if (!navigator.onLine || seen.has(text)) return;
    seen.add(text);
    await pantry.remember(text);
    isSaved.value = true;
  }
  return { isSaved, save };
}
`;

const LEAVING = `<script setup lang="ts">
import { onUnmounted } from 'vue';
import { useRoute } from 'vue-router';

const emit = defineEmits<{ leave: [] }>();
const route = useRoute();
const onResize = () => emit('leave');
window.addEventListener('resize', onResize);
onUnmounted(() => window.removeEventListener('resize', onResize));
</script>

<template>
  <h2>Order {{ route.params.id }}</h2>
</template>
`;

const DIALOG = `<script setup lang="ts">
import { ref } from 'vue';
import { placeOrder } from './orders';

const [isOpen, hasTips, email] = [ref(false), ref(false), ref('')];
async function send() {
  await placeOrder(email.value, []);
  isOpen.value = false;
}
</script>

<template>
  <button @click="hasTips = true">Tips</button>
  <p v-if="hasTips">Order early</p>
  <button @click="isOpen = true">New order</button>
  <div v-if="isOpen" role="dialog" aria-modal="true">
    <label>Email <input v-model="email" /></label>
    <button type="button" @click="isOpen = false">Cancel</button>
    <button type="button" @click="send">Place it</button>
  </div>
</template>
`;

const TREE = `<script setup lang="ts">
interface Step {
  minutes: number;
  steps?: Step[];
}

const props = defineProps<{ recipe: Step }>();
const total = (step: Step): number => (step.steps ?? []).reduce((sum, each) => sum + total(each), step.minutes);
</script>

<template>
  <p>Ready in {{ total(props.recipe) }} minutes</p>
</template>
`;

const CLIENT = `type Answer = { token: string; error: null } | { token: null; error: Error };
export interface Client {
  greet(): void;
  signIn(email: string): Promise<Answer>;
}
export async function getClient(): Promise<Client> {
  return (await fetch('/client')).json();
}
`;

const CLIENT_USER = `import { defineStore } from 'pinia';
import { getClient } from './client';

export const useSessionStore = defineStore('session', () => {
  void getClient().then((client) => client.greet(), () => {});

  async function signIn(email: string) {
    const { token, error } = await (await getClient()).signIn(email);
    if (error) throw error;
    return token;
  }

  return { signIn };
});
`;

const UTILS_ONLY = /@testing-library/;

describe.runIf(wholeMatrix)('What a Vue subject needs around it', () => {
  it.each([
    ['Testing Library', /^$/],
    ['Test Utils', UTILS_ONLY],
  ])('reads the props of slots and stubs a child that cannot run, as vue-tsc accepts with %s', async (_, without) => {
    const files = { 'src/Rack.vue': TYPED_SLOTS, 'src/Gauge.vue': GAUGE, 'src/Picker.vue': GENERIC };
    const project = await vueProject({ files, without });

    const rack = await generated(project, 'src/Rack.vue');
    const picker = await generated(project, 'src/Picker.vue');

    expect(rack.branchShare).toBe(1);
    expect(rack.code).toContain('stubs:{Gauge:true}');
    expect(rack.code).toContain('{{loaf.name}}');
    expect(rack.titles).toContainEqual(expect.stringMatching(/after clicking .*"fold"/));
    expect(picker.code).toMatch(/emitted\((\)\.|')pick/);
    expect(await vueTypeErrors(project)).toBe('');
  });

  it('provides what the option inject asks for', async () => {
    const project = await vueProject({ files: { 'src/Welcome.vue': INJECT_OPTION } });

    const { code, branchShare } = await generated(project, 'src/Welcome.vue');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/provide:\{shop:\{name:'Ada',isOpen:true/);
  });

  it('gives a plain function and an asynchronous composable their store', async () => {
    const project = await vueProject({ files: { 'src/checkout.ts': STORE_USERS } });

    const { code } = await generated(project, 'src/checkout.ts');

    expect(code).toMatch(/addLoaf\('[^']+'\);(\/\/Then)?expect\(useBasketStore\(\)\.lines\)\.toEqual\(/);
    expect(code).toMatch(/const\{receipt\}=awaituseReceipt\(/);
    expect(await vueTypeErrors(project)).toBe('');
  });

  it("spies on a database in the browser, also after it has reset a module's state", async () => {
    const project = await vueProject({ files: { 'src/pantry.ts': DATABASE, 'src/useNotes.ts': CACHING } });
    linkPackage(project, 'dexie', (await toolchain('dexie')).folder);

    const { code, titles } = await generated(project, 'src/useNotes.ts');

    expect(code).toContain('vi.resetModules()');
    expect(code).toContain("vi.spyOn(pantry,'remember')");
    expect(code).toMatch(/expect\(isSaved\.value\)\.toBe\(true\)/);
    expect(titles).toContainEqual(expect.stringMatching(/when the browser is offline$/));
  });

  it("takes the router's reset on unmounting for no navigation", async () => {
    const project = await vueProject({ files: { 'src/Order.vue': LEAVING } });

    const { code, titles } = await generated(project, 'src/Order.vue');

    expect(titles).toContainEqual(expect.stringMatching(/after unmounting$/));
    expect(code).not.toContain('currentRoute');
  });

  it('gives code that walks a tree one that ends', async () => {
    const project = await vueProject({ files: { 'src/Recipe.vue': TREE } });

    const { code } = await generated(project, 'src/Recipe.vue');

    expect(code).toMatch(/steps:\[/);
    expect(code).toMatch(/Readyin\d+minutes|Ready in \d+ minutes/);
  });

  it("tries the failing case of a client's answer, and takes a second client for no new data", async () => {
    const project = await vueProject({ files: { 'src/client.ts': CLIENT, 'src/session.ts': CLIENT_USER } });

    const { titles } = await generated(project, 'src/session.ts');

    expect(titles).toContainEqual(expect.stringMatching(/^fails .* when error is given$/));
    expect(titles).not.toContainEqual(expect.stringContaining('new data'));
  });

  it('sends a dialog that is no form, with no step that it does not need', async () => {
    const project = await vueProject({ files: { 'src/NewOrder.vue': DIALOG }, without: UTILS_ONLY });

    const { code, titles } = await generated(project, 'src/NewOrder.vue');

    expect(code).toContain("toHaveBeenCalledExactlyOnceWith('ada@example.com',[])");
    expect(titles.filter((title) => title!.includes('clicking "Tips"'))).toHaveLength(1);
  });
});
