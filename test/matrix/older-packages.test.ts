import { expect, it } from 'vitest';
import { expectToPassAndCompile, generated } from '../generation/support';
import { linkPackage, makeProject, type Files } from '../support/project';
import { toolchain } from '../support/toolchains';
import { wholeMatrix } from './setups';

async function projectWith(name: string, files: Files) {
  const project = makeProject(files, {
    packages: ['vitest', '@types/node', ...(name === 'rxjs' ? ['typescript'] : [])],
  });
  linkPackage(project, name, (await toolchain('rxjs-6')).folder);
  return project;
}

it.runIf(wholeMatrix)('reads and fails observables with what RxJS 6 has', async () => {
  const project = await projectWith('rxjs', {
    'src/stock.ts': `import { of, type Observable } from 'rxjs';
      import { catchError, map } from 'rxjs/operators';
      export interface Depot { count(sku: string): Observable<number> }
      export function labelOf(depot: Depot, sku: string): Observable<string> {
        return depot.count(sku).pipe(map((count) => count + ' left'), catchError((error) => of(error.message)));
      }
      export function sizes(): Observable<string> { return of('S', 'M'); }`,
  });

  const { text, dropped } = await generated(project, 'src/stock.ts');

  expect(dropped).toBe(0);
  expect(text).toMatch(/throwError\((new Error|error)/);
  expect(text).toContain('.pipe(toArray()).toPromise()');
  await expectToPassAndCompile(project);
});

it.runIf(wholeMatrix)('takes a config without "strict" as lenient under TypeScript 5', async () => {
  const project = await projectWith('typescript', {
    'tsconfig.json': { compilerOptions: { target: 'ES2022', module: 'ESNext', moduleResolution: 'Bundler' } },
    'src/session.ts': `export class Session { private user = null; current() { return this.user; } }`,
    'src/page.ts': `import type { Session } from './session';
      export function titleOf(session: Pick<Session, 'current'>): string { return 'Page of ' + session.current().name; }`,
  });

  const { text } = await generated(project, 'src/page.ts');

  expect(text).toMatch(/toBe\('Page of \w/);
});
