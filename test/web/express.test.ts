import { describe, expect, it } from 'vitest';
import { plainVitest, uta } from '../support/commands';
import { expectSnapshot } from '../support/snapshots';
import { example, generated, webProject } from './projects';

describe('Express routers', () => {
  it('tests the example through HTTP, with a passing request for each variant', async () => {
    const project = await webProject(example('express-houses'));

    const { text, titles, code, branchShare } = await generated(project, 'src/houses.router.ts');

    await expectSnapshot(text, 'web/houses.test.ts');
    expect(branchShare).toBeGreaterThanOrEqual(0.9);
    const served = titles.flatMap((title) => /^responds 200 to (\S+)/.exec(title)?.[1] ?? []);
    expect(new Set(served)).toEqual(
      new Set(['/houses/:id', '/houses/preview/:id', '/houses/small/:id', '/houses/preview/small/:id']),
    );
    expect(code).toContain('expect(response.headers.location)');
    expect(code).toContain(".set('x-role','agent')");
    expect(code).toContain('expect(houses.add).toHaveBeenCalled');
    expect((await plainVitest(project)).status).toBe(0);
  });

  it('nests the calls of a handler under its request, where Mock it stubs them', async () => {
    const project = await webProject(example('express-houses'));
    const testFile = 'src/houses.router.test.ts';
    await uta(project, 'generate', 'src/houses.router.ts', '--skeleton');

    const { stdout } = await uta(project, 'run', testFile, '--flow', '-t', 'POST /houses');
    await uta(project, 'fix', testFile, '--apply', 'mock-it');

    expect(stdout).toMatch(/^( +)[├└]─ POST \/houses.*\n\1[│ ] {2}[├└]─ HouseService\.add/m);
    expect(project.read(testFile)).toContain('houses.add.mockResolvedValue(');
  });

  it('follows nested routers and middleware in Express 4, and mocks imported services', async () => {
    const project = await webProject('express-4-library', { tools: 'express-4' });

    const { text, titles, code, branchShare } = await generated(project, 'src/library.ts');

    await expectSnapshot(text, 'web/library.test.ts');
    expect(branchShare).toBe(1);
    for (const start of ['200 to /books/:id/:format', '200 to /about', '200 to /info', '401', '404', '500'])
      expect(titles).toContainEqual(expect.stringContaining(`responds ${start}`));
    expect(code).toContain(".get('/staff/me').set('x-key','secret')");
    expect(code).toContain('attached={user');
    expect(code).toContain("toFake:['Date']");
    expect(code).toContain("vi.spyOn(bookService,'titleOf')");
  });

  it('calls the handlers directly without supertest or any types, and says what it would add', async () => {
    const project = await webProject('express-4-library', {
      tools: 'express-4',
      without: ['supertest', '@types/express'],
    });

    const { text, code, notes } = await generated(project, 'src/library.ts');

    await expectSnapshot(text, 'web/library-handlers.test.ts');
    expect(code).toContain("handlerOf(library,'get',['/about','/info'])");
    expect(code).not.toContain('supertest');
    expect(notes).toMatch(/real requests.*reach 1 more: npm install -D supertest/);
  });
});
