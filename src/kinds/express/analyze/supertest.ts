import { ts } from 'ts-morph';
import type { Reference } from '../../../model/test/reference';

/** How to import supertest. Without `esModuleInterop` its default is undefined, and `agent` serves instead. */
export function supertestFor({ esModuleInterop, module }: ts.CompilerOptions): Reference {
  const hasDefault = esModuleInterop ?? module !== ts.ModuleKind.CommonJS;
  return { module: 'supertest', exported: hasDefault ? '=' : 'agent', name: 'request', path: [] };
}
