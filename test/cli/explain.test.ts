import { describe, expect, it } from 'vitest';
import { cli, runCommand, uta, utaJson } from '../support/commands';
import { makeProject } from '../support/project';

const project = makeProject({
  'src/parts.ts': `export interface Mailer { send(to: string): void }
    export class Money { constructor(readonly cents: number) {} format() { return String(this.cents); } }
    export const round = (value: number) => Math.round(value);`,
  'src/broker.ts': `import { connect } from 'node:net';\nconnect('no-such.sock');`,
  'src/labels.ts': `import { writeFileSync } from 'node:fs';
    writeFileSync('loaded', '');
    export const label = 'order';`,
  'src/orders.ts': `import { execSync } from 'node:child_process';
import './broker';
import { label } from './labels';
import { round, type Mailer, type Money } from './parts';
const token = process.env.SHOP_TOKEN!.trim();
export class Orders {
  private backup!: Mailer;
  constructor(private readonly mailer: Mailer) {}
  setBackup(backup: Mailer) { this.backup = backup; }
  place(price: Money, count: number) {
    this.mailer.send(price.format() + token);
    this.backup.send(label);
    return execSync('print ' + round(count));
  }
}
export function remind({ courier, to }: { courier: Mailer; to: string }, done: () => void) { courier.send(to); done(); }`,
});

describe('uta explain', () => {
  it('lists each collaborator, runs nothing and shows no value of the environment', async () => {
    const args = [cli, 'explain', 'src/orders.ts', '--json'];
    const { stdout } = await runCommand(project.root, process.execPath, args, { SHOP_TOKEN: 'real-secret' });

    const { version, collaborators, pinnedVariables } = JSON.parse(stdout);
    expect(version).toBe(1);
    expect(collaborators).toMatchObject([
      { name: 'src/broker.ts', decision: 'module-mock', line: 2, module: project.path('src/broker.ts') },
      { name: 'backup', decision: 'double', line: 7 },
      { name: 'mailer', decision: 'double', line: 8, type: 'Mailer' },
      { name: 'price', decision: 'real', line: 10, type: 'Money' },
      { name: 'execSync', decision: 'stub', line: 13, reason: 'starts processes' },
      { name: 'round', decision: 'real', line: 13, setting: expect.stringContaining('mockableMethods') },
      { name: 'courier', decision: 'double', line: 16 },
      { name: 'done', decision: 'double', line: 16 },
    ]);
    expect(pinnedVariables).toEqual([{ name: 'SHOP_TOKEN', isSet: true }]);
    expect(stdout).not.toContain('real-secret');
    expect(project.list()).not.toContain('loaded');
  });

  it('takes an entity for data, whatever its base class and its decorators can do', async () => {
    const mapping = makeProject({
      'node_modules/typeorm/package.json': { name: 'typeorm', types: 'index.d.ts' },
      'node_modules/typeorm/index.d.ts': 'export class BaseEntity { save(): Promise<this> }',
      'src/entities.ts': `import { BaseEntity } from 'typeorm';
        const shownAs = (show: () => unknown) => (...target: unknown[]) => {};
        export class Row extends BaseEntity { id = 0; }
        export class Photo { @shownAs(() => fetch('/signed')) path = ''; }`,
      'src/mapper.ts': `import { Photo, Row } from './entities';
        export function rowOf(id: number) { const row = new Row(); row.id = id; return row; }
        export const photoOf = () => new Photo();`,
    });

    const { json } = await utaJson(mapping, 'explain', 'src/mapper.ts');

    expect(json.collaborators).toMatchObject([
      { name: 'new Row', decision: 'real' },
      { name: 'new Photo', decision: 'real' },
    ]);
  });

  it('prints a table', async () => {
    const { stdout } = await uta(project, 'explain', 'src/orders.ts');

    expect(stdout).toMatch(/^ +8 +mailer: Mailer +double +is a collaborator/m);
    expect(stdout).toMatch(/execSync +stub +starts processes\n +change: "external"/);
    expect(stdout).toContain('Pinned before the source loads: SHOP_TOKEN.');
  });

  it('refuses what is no source, with a remedy', async () => {
    const { status, json } = await utaJson(project, 'explain', 'package.json');

    expect([status, json.error]).toEqual([2, expect.stringMatching(/holds no TypeScript.*Choose a source file/s)]);
  });
});
