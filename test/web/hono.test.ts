import { describe, expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { generated, webProject } from './projects';

const garden = () => webProject('garden', { tools: 'fastify-hono' });

describe('Hono', () => {
  it('tests an application and a factory through request, and middleware through its routes', async () => {
    const { titles, code, branchShare } = await generated(await garden(), 'src/hono-routes.ts');

    expect(branchShare).toBe(1);
    for (const status of [200, 201, 403, 404, 409, 500])
      expect(titles).toContainEqual(expect.stringContaining(`responds ${status}`));
    expect(code).toContain("app.request('/plants/plant-1',{headers:{'x-key':'garden'}})");
    expect(code).toContain("expect(awaitresponse.json()).toEqual({error:'notfound'})");
    expect(code).toContain('vi.mocked(loadPlant).mockResolvedValue(');
    expect(code).toContain('body:JSON.stringify({name:');
    expect(code).not.toContain('requireKey');
  });

  it('finds the route that answers a path, under its base path', async () => {
    const { json } = await utaJson(await garden(), 'routes', 'src/hono-routes.ts', '--match', '/v1/beds/7');

    expect(json.routes).toMatchObject([{ method: 'POST', route: '/v1/beds/:row{[0-9]+}', variables: { row: '7' } }]);
  });
});
