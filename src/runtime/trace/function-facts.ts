import { decodeSite, TRACER, type Declaration } from '../../model/trace/site';
import { nameOf, textOf } from '../reflection';
import { mockLibraryOf, type MockLibrary } from './mocks';

export interface FunctionFacts {
  /** Part of the JavaScript engine. */
  builtIn: boolean;
  mock: MockLibrary | undefined;
  /** Set for the project's own functions. */
  declaration: Declaration | undefined;
}

const MARK = new RegExp(`${TRACER}\\.at\\(\\s*["']([\\w-]+)["']`);
const known = new WeakMap<object, FunctionFacts>();

function learn(fn: object): FunctionFacts {
  const mock = mockLibraryOf(fn);
  const text = mock ? '' : textOf(fn);
  const mark = MARK.exec(text)?.[1];
  const first = mark === undefined ? undefined : decodeSite<Declaration>(mark);
  // The text of a class holds its members' marks, each of which names the class.
  const declaration = first?.owner && /^class\b/.test(text) ? { at: first.owner, inTest: first.inTest } : first;
  const builtIn = /\[native code\]\s*\}$/.test(text.slice(-30)) && !nameOf(fn)?.startsWith('bound ');
  return { builtIn, mock, declaration };
}

export function factsOf(fn: object): FunctionFacts {
  let facts = known.get(fn);
  if (!facts) known.set(fn, (facts = learn(fn)));
  return facts;
}
