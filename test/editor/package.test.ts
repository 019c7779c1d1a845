import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { version } from '../../package.json';
import { plainVitest, runCommand } from '../support/commands';
import { checkout, emptyProject } from '../support/project';
import { peopleProject } from './support/people';

describe('the .vsix', () => {
  const installed = () => {
    const folder = fs.readdirSync(inject('extensions')).find((name) => name.startsWith('unit-test-assistant'))!;
    return (file: string) => path.join(inject('extensions'), folder, file);
  };

  it('stays under 10 MB, and carries the licences of what it bundles', () => {
    expect(fs.statSync(path.join(checkout, 'unit-test-assistant.vsix')).size).toBeLessThan(10_000_000);
    const notices = fs.readFileSync(installed()('dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['ts-morph', 'typescript', 'birpc', '@babel/parser']) expect(notices).toContain(`\n${name} `);
  });

  it('has every file that its manifest names', () => {
    const manifest = fs.readFileSync(installed()('package.json'), 'utf8');
    const named = [...manifest.matchAll(/"((?:\.\/|media\/)[^"]+)"/g)].map(([, file]) => installed()(file!));
    expect(named.length).toBeGreaterThan(5);
    expect(named.filter((file) => !fs.existsSync(file))).toEqual([]);
  });

  it('keeps the compiler out of the extension host', () => {
    expect(fs.readFileSync(installed()('dist/extension.js'), 'utf8')).not.toContain('ts-morph');
  });
});

describe('the npm tarball', () => {
  it('installs a uta that generates passing tests', async () => {
    const prefix = emptyProject('global');
    const packed = await runCommand(checkout, 'npm', ['pack', '--ignore-scripts', '--pack-destination', prefix.root]);
    const tarball = prefix.path(packed.stdout.trim().split('\n').at(-1)!);
    await runCommand(prefix.root, 'npm', ['install', '--global', '--offline', '--prefix', prefix.root, tarball]);
    const project = peopleProject();

    const generated = await runCommand(project.root, prefix.path('bin/uta'), ['generate', 'src/people.controller.ts']);

    expect(generated).toMatchObject({ status: 0 });
    expect(await runCommand(project.root, prefix.path('bin/uta'), ['--version'])).toMatchObject({
      stdout: `${version}\n`,
    });
    expect(await plainVitest(project, 'people.controller')).toMatchObject({ status: 0 });
  });
});
