import type { Reference } from '../../model/test/reference';
import type { Imports } from '../file/imports';
import { access, printKey } from '../values/syntax';
import type { ModuleMocks } from './module-mocks';

/** Takes out the handlers that a test cannot import by name: from the map that holds them, or the mock that was given them. */
export function printBindings(imports: Imports, moduleMocks: ModuleMocks, checksIndexes: boolean): string[] {
  const handler = (): string => imports.helper('Handler', (name) => `type ${name} = (...args: unknown[]) => unknown;`);
  const expressionOf = ({ given, path, ...holder }: Reference): string => {
    if (given) {
      const call =
        access(moduleMocks.callsOf(given.registry), given.call) + (imports.typed && checksIndexes ? '!' : '');
      return access(call, given.argument) + (imports.typed ? ` as ${handler()}` : '');
    }
    const whole = imports.value({ ...holder, path: [], boundAs: undefined });
    const typeOf = (): string => path.reduceRight((inner, key) => `{ ${printKey(key)}: ${inner} }`, handler());
    return path.reduce<string>(access, imports.typed ? `(${whole} as ${typeOf()})` : whole);
  };
  return imports.bindings.map(({ local, reference }) => `const ${local} = ${expressionOf(reference)};`);
}
