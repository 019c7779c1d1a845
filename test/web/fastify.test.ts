import { describe, expect, it } from 'vitest';
import { generated, webProject } from './projects';

describe('Fastify', () => {
  it('tests an application and a plugin through inject, with services stubbed and schemas met', async () => {
    const project = await webProject('garden', { tools: 'fastify-hono' });

    const { titles, code, branchShare } = await generated(project, 'src/fastify-routes.ts');

    expect(branchShare).toBe(1);
    for (const status of [200, 201, 403, 404, 409, 500])
      expect(titles).toContainEqual(expect.stringContaining(`responds ${status}`));
    expect(code).toMatch(
      /app\.inject\(\{method:'GET',url:'\/plants\/plant-1\?page=\d+',headers:\{'x-key':'garden'\}\}\)/,
    );
    expect(code).toContain("expect(response.statusCode).toBe(404);expect(response.json()).toEqual({error:'notfound'})");
    expect(code).toContain('vi.mocked(loadPlant).mockResolvedValue(');
    expect(code).toContain('awaitserver.register(bedRoutes,options');
    expect(code).toContain('awaitserver.close()');
    expect(code).not.toContain('useFakeTimers');
  });
});
