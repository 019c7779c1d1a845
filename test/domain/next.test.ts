import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { generated, webProject } from '../web/projects';

async function generatedFor(source: string) {
  return generated(await webProject('next-server', { tools: 'react-18', without: ['vitest'] }), `src/${source}.ts`);
}

describe('the server of Next.js', () => {
  it.runIf(everyFeature)('gives a middleware a real NextRequest, with its path, query and cookies', async () => {
    const { code, branchShare } = await generatedFor('middleware');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/newNextRequest\('https:\/\/example\.com\/loans[^']*\?page=1',\{headers:\{cookie:'session=/);
    expect(code).toContain("headers.get('location')).toBe('https://example.com/sign-in')");
    expect(code).not.toContain('vi.mock(');
  });

  it.runIf(everyFeature)('puts a real jar behind cookies(), and real headers behind headers()', async () => {
    const { code, branchShare } = await generatedFor('preferences');

    expect(branchShare).toBe(1);
    expect(code).toContain('newNextResponse().cookies');
    expect(code).toContain("cookieJarOf({language:'");
    expect(code).toContain("newHeaders({'accept-language':'");
    expect(code).toMatch(/\.get\('branch'\)\)\.toEqual\(\{name:'branch',value:'[^']+',httpOnly:true,maxAge:3600/);
    expect(code).toContain(".get('branch')).toBeUndefined()");
    expect(code).not.toContain('vi.fn(');
  });

  it.runIf(wholeMatrix)("passes a function through React's cache where the installed React lacks that", async () => {
    const { code, branchShare } = await generatedFor('viewer');

    expect(branchShare).toBe(1);
    expect(code).toContain('cache:(handler:unknown)=>handler');
  });
});
