import { expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { makeProject } from '../support/project';

it("inspects a package of a framework's scope, and knows the parts of others that are not harmless", async () => {
  const installed = (name: string, types: string, peerDependencies = {}) => ({
    [`node_modules/${name}/package.json`]: { name, version: '1.0.0', types: 'index.d.ts', peerDependencies },
    [`node_modules/${name}/index.d.ts`]: types,
  });
  const project = makeProject({
    ...installed('@nestjs/axios', 'export class HttpService { get(url: string): { subscribe(): void } }', {
      axios: '1',
    }),
    ...installed('jose', 'export function createRemoteJWKSet(url: string): () => Promise<object>;'),
    ...installed('nanoid', 'export function customAlphabet(letters: string): () => string;'),
    'src/all.ts': `import { HttpService } from '@nestjs/axios';
import { createRemoteJWKSet } from 'jose';
import { customAlphabet } from 'nanoid';
export const page = (url: string) => new HttpService().get(url);
export const keys = (url: string) => createRemoteJWKSet(url)();
export const id = (letters: string) => customAlphabet(letters)();
`,
  });

  const { json } = await utaJson(project, 'explain', 'src/all.ts');

  const replaced = json.collaborators.filter(({ decision }: { decision: string }) => decision !== 'real');
  expect(new Set(replaced.map(({ module }: { module: string }) => module))).toEqual(
    new Set(['@nestjs/axios', 'jose', 'nanoid']),
  );
});
