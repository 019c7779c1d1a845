import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Marks } from '../../src/render/values/marks';
import { Scope } from '../../src/render/values/scope';
import { access, printObject, printPrimitive } from '../../src/render/values/syntax';

const evaluate = (code: string) => new Function(`'use strict'; return (${code});`)();
const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string(),
  fc.constantFrom('__proto__', '${1}', '\ud800', '\uE000', 'class', '*/'),
);

it('prints every primitive so that it reads back the same, on one line and free of marks', () => {
  const primitive = fc.oneof(text, fc.double(), fc.bigInt(), fc.boolean(), fc.constantFrom(null, undefined, -0));
  const property = fc.property(primitive, (value) => {
    const printed = printPrimitive(value);
    expect(evaluate(printed)).toBe(value);
    expect(printed).not.toMatch(/[\r\n\u2028\u2029]/);
    expect(Marks.strip(printed)).toBe(printed);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('keeps any key a key', () => {
  const property = fc.property(text, (key) => {
    const object = printObject([[key, '(7)']]);
    expect(Object.keys(evaluate(object))).toEqual([key]);
    expect(evaluate(access(object, key))).toBe(7);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('makes distinct, legal variables of any wishes', () => {
  const property = fc.property(fc.array(text, { maxLength: 8 }), (wishes) => {
    const scope = new Scope();
    const names = [...wishes, ...wishes].map((wish) => scope.declare(wish));
    expect(evaluate(`(() => { ${names.map((name) => `const ${name} = 1;`).join('')} return true; })()`)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
