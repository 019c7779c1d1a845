import fs from 'node:fs';
import { createRequire } from 'node:module';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { OutsideAccess } from '../../src/model/boundary/outside';
import { installGuard, isBlockedError, type Guard } from '../../src/runtime/guard/guard';
import { emptyProject, type TempProject } from '../support/project';
import { addon, addonPackage } from './addon';

let folder: TempProject;
let guard: Guard;
let seen: OutsideAccess[];

function install(block: boolean, allow?: string[]) {
  guard = installGuard({ block, allow, onAccess: (access) => access.kind !== 'file-read' && seen.push(access) });
}

const load = (name: string) => createRequire(folder.path('index.js'))(name);
const kept = () => folder.path('kept');

describe.skipIf(!addon)('an addon', () => {
  beforeEach(() => {
    folder = emptyProject();
    folder.write({ kept: '', ...addonPackage('ledger') });
    seen = [];
  });
  afterEach(() => guard.uninstall());

  it('loads, and may be set up by its own package', () => {
    install(true);

    expect([load('ledger').version, seen]).toEqual([7, []]);
  });

  it.each<[string, (ledger: ReturnType<typeof load>) => unknown]>([
    ['append', (ledger) => ledger.append(kept())],
    ['Ledger', ({ native }) => new native.Ledger(kept())],
    ['Ledger', ({ native }) => new (class extends native.Ledger {})(kept())],
    ['Ledger.reset', ({ native }) => native.Ledger.reset(kept())],
    ['Cursor.add', ({ shared }) => shared.add(kept())],
  ])('is blocked at %s, in the name of its package', async (target, use) => {
    install(true);

    await expect((async () => use(load('ledger')))()).rejects.toSatisfy((error) => isBlockedError(error));

    expect([seen, folder.read('kept')]).toEqual([[{ kind: 'native', api: 'ledger', target, blocked: true }], '']);
  });

  it('is blocked when another package uses it while loading', () => {
    folder.write({ 'node_modules/eager/index.js': `require('ledger').native.append(${JSON.stringify(kept())});` });
    install(true);

    expect(() => load('eager')).toThrow('ledger(append) was blocked');
    expect(folder.read('kept')).toBe('');
  });

  it("is blocked when it is the project's own, opened with dlopen", () => {
    folder.write({ 'package.json': { name: 'books' }, 'build/own.node': addon! });
    const module = { exports: {} as { append(file: string): void } };
    install(true);

    process.dlopen(module, folder.path('build/own.node'));

    expect(() => module.exports.append(kept())).toThrow('books(append) was blocked');
  });

  it('is blocked when it was loaded before the guard, and free again after it', () => {
    load('@binaries/this-platform');
    install(true);

    expect(() => load('ledger').append(kept())).toThrow('ledger(append) was blocked');
    guard.uninstall();
    load('ledger').append(kept());

    expect(folder.read('kept')).toBe('!');
  });

  it('works when it is allowed, while the code that it calls back stays guarded', () => {
    install(true, ['ledger']);
    const { Ledger, call } = load('ledger').native;

    const ledger = new Ledger(kept()).add(kept());

    expect([ledger instanceof Ledger, folder.read('kept')]).toEqual([true, '!!']);
    expect(seen.map(({ target, blocked }) => [target, blocked])).toEqual([
      ['Ledger', false],
      ['Ledger.add', false],
    ]);
    expect(() => call(() => fs.rmSync(kept()))).toThrow('fs.rmSync');
  });

  it('is no access when the library table knows it to be harmless', () => {
    folder.write(addonPackage('bcrypt'));
    install(true);

    expect([load('bcrypt').native.version(), seen]).toEqual([7, []]);
  });
});
