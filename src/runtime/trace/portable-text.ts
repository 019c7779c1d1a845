import { TRACER } from '../../model/trace/site';
import { defineProperty, textOf } from '../reflection';

const PASSING = [
  'callee',
  'at',
  'privates',
  'writes',
  'asserts',
  'floats',
  'spies',
  'replaces',
  'stubs',
  'names',
  'hit',
  'watches',
  'constructs',
  'constructed',
];

/** Probes that only let the code run. */
const IDLE_PROBES = `{${[
  ...PASSING.map((name) => `${name}:(_,v)=>v`),
  'apply:Reflect.apply',
  'method(_,r,f){this.held=r;return f}',
  'optional:(_,r,f)=>f?.bind(r)',
  ...['accessor', 'enters'].map((name) => `${name}:(_,r,a,body)=>body()`),
].join()}}`;

/** A function's text may be run in a worker, a page or a `vm` context, where there is no tracer; there it brings its own probes. */
export function makeFunctionTextPortable(): void {
  const original = Function.prototype.toString;
  const { toString } = {
    toString(this: unknown): string {
      const text = textOf(this === toString ? original : this);
      return text.replaceAll(`${TRACER}.`, `Object(globalThis.${TRACER}??=${IDLE_PROBES}).`);
    },
  };
  defineProperty(Function.prototype, 'toString', { value: toString });
}
