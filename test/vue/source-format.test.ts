import { describe, expect, it } from 'vitest';
import { instrument, sitesOf } from '../../src/instrument/instrument';
import { componentNameOf, scriptOf } from '../../src/model/source-format';
import { everyFeature } from '../matrix/setups';
import { vueProject } from './projects';

describe('the script of a .vue file', () => {
  const source = [
    '<!-- <script>commented()</script> -->',
    '<template><template v-if="a > b"><p>\u{1F950}</p></template><script>inMarkup()</script></template>',
    '<script setup lang="ts" generic="T extends Set<string>">',
    'const total = 1',
    '</script>',
    '<style>p > a { color: red }</style>',
  ].join('\r\n');

  it('keeps its offsets and lines, with all else blanked', () => {
    const { text, ending } = scriptOf(source, 'Card.vue');

    expect([text.replace(/\s+/g, ' ').trim(), ending]).toEqual(['const total = 1 ;', '.ts']);
    expect(text.indexOf('const')).toBe(source.indexOf('const'));
    expect(text.split('\r\n').map(({ length }) => length)).toEqual(source.split('\r\n').map(({ length }) => length));
  });

  it('is the whole text of any other file', () => {
    expect(scriptOf(source, 'a.tsx')).toEqual({ text: source, ending: '.tsx' });
  });
});

it.each([
  ['src/user-card.vue', 'UserCard'],
  ['src/orders/index.vue', 'Orders'],
  ['src/404.vue', 'Component404'],
])('calls the component of %s %s', (file, name) => {
  expect(componentNameOf(file)).toBe(name);
});

describe.runIf(everyFeature)('the probes of a template', () => {
  const source = `<script setup lang="ts">
const props = withDefaults(defineProps<{ unit?: string; rolls: string[] }>(), { unit: 'each' });
</script>
<template>
  <p v-if="unit === 'kg'" :class="rolls.length > 9 ? 'many' : ''">By weight</p>
  <b v-for="roll in rolls" @click="props.rolls.pop">{{ roll }}</b>
</template>`;

  it('make goals of its conditions and loops, and no mutant of a class', async () => {
    const { goals, mutants } = sitesOf(source, (await vueProject()).path('src/Rolls.vue'));

    const branches = goals.filter(({ kind }) => kind === 'branch');
    expect(branches.map(({ line, offset }) => `${line} ${source.slice(offset, offset + 4)}`)).toEqual([
      '5 unit',
      '5 unit',
      '5 roll',
      '5 roll',
      '6 roll',
    ]);
    expect(mutants.map(({ offset, end }) => source.slice(offset, end))).not.toContain("'many'");
  });

  it('leave macros and the names of handlers as written, and end no attribute', async () => {
    const { code } = instrument(source, (await vueProject()).path('src/Rolls.vue'), { search: true })!;

    expect(code).toContain(source.split('\n')[1]);
    expect(code).toContain('@click="props.rolls.pop"');
    expect(code.split('"')).toHaveLength(source.split('"').length);
  });
});
