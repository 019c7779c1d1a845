import { installedPackage } from '../../project/packages';
import { isAtLeast } from '../../project/runner/runner-names';
import type { Imports } from '../file/imports';
import { operand } from './syntax';

function hasRxjs({ project }: Imports, least: string): boolean {
  const version = installedPackage(project.root, 'rxjs')?.manifest.version;
  return typeof version !== 'string' || isAtLeast({ version }, least);
}

function piped(source: string, operator: string, imports: Imports): string {
  return `${operand(source)}.pipe(${imports.named(hasRxjs(imports, '7.2') ? 'rxjs' : 'rxjs/operators', operator)}())`;
}

/** A promise of an observable's last value. */
export function lastValueOf(source: string, imports: Imports): string {
  return hasRxjs(imports, '7')
    ? `${imports.named('rxjs', 'lastValueFrom')}(${source})`
    : `${operand(source)}.toPromise()`;
}

export function firstValueOf(source: string, imports: Imports): string {
  return hasRxjs(imports, '7')
    ? `${imports.named('rxjs', 'firstValueFrom')}(${source})`
    : lastValueOf(piped(source, 'first', imports), imports);
}

export function allValuesOf(source: string, imports: Imports): string {
  return lastValueOf(piped(source, 'toArray', imports), imports);
}

/** Before version 7, `throwError` takes the error itself, and not a function that makes it. */
export function takesErrorItself(imports: Imports): boolean {
  return !hasRxjs(imports, '7');
}
