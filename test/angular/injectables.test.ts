import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { generated } from '../web/projects';
import { angularProject } from './projects';

describe('under the builder of ng test', () => {
  it.runIf(everyFeature)('answers the requests of a service through HttpTestingController', async () => {
    const project = await angularProject();
    const before = project.list();

    const { code, notes, branchShare } = await generated(project, 'src/app/catalogue.service.ts');

    expect({ notes, branchShare }).toEqual({ notes: '', branchShare: 1 });
    expect(code).toContain('service=TestBed.inject(CatalogueService)');
    expect(code).toContain("flush(null,{status:404,statusText:'NotFound'})");
    expect(code).toContain("expect(service.error()).toBe('Nosuchshelf')");
    expect(code).toContain('expect(req.request.body).toEqual(');
    expect(code).not.toContain('vi.mock(');
    expect(project.list()).toEqual([...before, 'src/app/catalogue.service.spec.ts'].sort());
  });

  it.runIf(wholeMatrix)(
    'calls a guard in the injection context, and sends a request through an interceptor',
    async () => {
      const { code, titles, branchShare } = await generated(await angularProject(), 'src/app/access.ts');

      expect(branchShare).toBe(1);
      expect(titles).toContainEqual(expect.stringMatching(/^redirects to \/login when/));
      expect(code).toMatch(/expect\(String\(.*\)\)\.toBe\('\/login\?next=/);
      expect(code).toContain('provideHttpClient(withInterceptors([tokenInterceptor]))');
      expect(code).toContain("expect(req.request.headers.has('Authorization')).toBe(false)");
    },
  );
});
