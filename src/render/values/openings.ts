import type { Opening } from '../../model/subject/shape';
import type { Imports } from '../file/imports';
import { access, printKey } from './syntax';

/** The instance in what a call of its factory gives. */
export function printOpened(call: string, opens: Opening | undefined, imports: Imports): string {
  if (!opens) return call;
  const { member, isCalled, instanceOf } = opens;
  const cast = imports.typed ? opens.cast : undefined;
  const holder = cast === 'result' ? `(${call} as { ${printKey(member!)}: ${imports.type([instanceOf])} })` : call;
  const content = (member === undefined ? holder : access(holder, member)) + (isCalled ? '()' : '');
  return cast === 'content' ? `(${content} as ${imports.type([instanceOf])})` : content;
}
