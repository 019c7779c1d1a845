import type { Creator } from '../../model/subject/shape';
import type { Imports } from '../file/imports';
import { access, printKey } from './syntax';

/** What a test works with, from a call of its factory. */
export function printOpened(
  call: string,
  { opens, awaits }: Pick<Creator, 'opens' | 'awaits'>,
  imports: Imports,
): string {
  const given = awaits ? `await ${call}` : call;
  if (!opens) return given;
  const { path, isCalled, instanceOf } = opens;
  const cast = imports.typed ? opens.cast : undefined;
  const type = (): string => imports.type([instanceOf!]);
  const whole = awaits ? `(${given})` : given;
  const holder = cast === 'result' ? `(${whole} as { ${printKey(path[0]!)}: ${type()} })` : whole;
  const content = path.reduce<string>(access, holder) + (isCalled ? '()' : '');
  return cast === 'content' ? `(${content} as ${type()})` : content;
}
