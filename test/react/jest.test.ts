import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { generated } from '../web/projects';
import { reactProject } from './projects';

const application = () => reactProject('react-jest', { tools: 'react-jest' });

describe.runIf(everyFeature)("under Jest's jsdom", () => {
  it("gives a component the data of another file's loader, and works tabs of Radix that set the address", async () => {
    const { code, branchShare } = await generated(await application(), 'src/PlantTabs.tsx');

    expect(branchShare).toBe(1);
    expect(code).toContain("user.click(awaitscreen.findByRole('tab',{name:'Care'}))");
    expect(code).toContain("expect(router.state.location.search).toBe('?tab=care')");
  });

  it("keeps the project's query client, fills its cache, and sees an optimistic update and its rollback", async () => {
    const { code, titles, branchShare } = await generated(await application(), 'src/useWatering.ts');

    expect(branchShare).toBe(1);
    expect(code).not.toContain("mock('./query-client'");
    expect(code).toContain('queryClient.clear()');
    expect(titles[0]).toMatch(/^sets isWatered to true in the cached plant/);
    expect(code).toMatch(/toBe\('error'\)\);expect\(queryClient\.getQueryData\([^;]*isWatered:false/);
  });

  it.runIf(wholeMatrix)("sends a form to a route's action, and leaves the router's own error page alone", async () => {
    const { code } = await generated(await application(), 'src/RenamePlant.tsx');

    expect(code).toContain("expect(router.state.location.pathname).toBe('/plants')");
    expect(code).not.toContain('UnexpectedApplicationError');
  });

  it.runIf(wholeMatrix)('tries addresses, although its URL class is an old one', async () => {
    const { code } = await generated(await application(), 'src/photos.ts');

    expect(code).toContain('toBe(false)');
  });
});
