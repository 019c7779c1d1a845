import fs from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { applicationProject } from './application';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile } from './support';

const SOURCES = ['books', 'origins', 'notices', 'fees', 'sizes', 'greeter', 'reminders'];

describe('an application with clients, settings and a request context', () => {
  const project = applicationProject();
  const before = project.list();
  const textOf = (name: string) => project.read(`src/${name}.test.ts`);
  let report;

  beforeAll(async () => {
    const { json, status, stderr } = await utaJson(project, 'generate', ...SOURCES.map((name) => `src/${name}.ts`));
    expect(status, stderr).toBe(0);
    report = json;
  });

  it('gets tests that pass, compile and reach every branch, and no findings', async () => {
    expect(report.files.map(({ dropped }) => dropped)).toEqual(SOURCES.map(() => 0));
    expect(report.files.flatMap(({ unreached }) => unreached)).toEqual([]);
    expect(report.findings).toEqual([]);
    for (const name of SOURCES) await expectSnapshot(textOf(name), `application/${name}.test.ts`);
    await expectToPassAndCompile(project);
    expect(project.list().filter((file) => !before.includes(file) && !/\.test\.ts$|^node_modules/.test(file))).toEqual(
      [],
    );
  });

  it('replaces what connects or checks its environment on import, also three files away', () => {
    for (const module of ['db', 'settings', 'audit'])
      expect(textOf('books')).toContain(`vi.mock('./infra/${module}', () =>`);
    expect(textOf('books')).not.toContain('titles');
  });

  it('gives a chain one double, and asserts what it is sent', () => {
    expect(textOf('books')).toContain('where: vi.fn().mockReturnThis()');
    expect(textOf('books')).toContain("expect(query.where).toHaveBeenCalledWith({ title: 'Welcome' })");
    expect(textOf('books')).toContain("'select id from loans where days > '");
  });

  it('follows a client through a factory, a private field, a default argument and a dynamic import', () => {
    for (const table of ['members', 'fines', 'hours', 'shelves'])
      expect(textOf('origins')).toContain(`.table).toHaveBeenCalledWith('${table}')`);
  });

  it('replaces a package that only the guard gives away, and supplies the request context', () => {
    expect(textOf('notices')).toContain("vi.mock('pushwire', () => ({ open: () => channel }))");
    expect(textOf('notices')).toContain("vi.spyOn(requests, 'getStore')");
    expect(fs.existsSync(project.path('notices.log'))).toBe(false);
  });

  it('pins what is read on import, and tests each way that a setting decides', () => {
    expect(textOf('fees')).toContain("vi.stubEnv('FEE_MODE', undefined)");
    expect(textOf('fees')).toMatch(/vi\.stubEnv\('FEE_MODE', 'strict'\);\s+vi\.resetModules\(\)/);
    expect(textOf('books')).toContain("vi.spyOn(settings, 'lendsRareBooks', 'get').mockReturnValue(true)");
  });

  it('takes one function under two names of a barrel for one', () => {
    expect(textOf('sizes').match(/toBe\('(long|short)'\)/g)).toHaveLength(6);
  });

  it('mocks modules in a test file that has a `vi` of its own', () => {
    expect(textOf('greeter')).toContain("vitest.mock('./lib/disk'");
  });

  it("uses the project's manual mock", () => {
    expect(textOf('reminders')).toContain("vi.mock('./post');");
  });
});
