import { describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { expectSnapshot } from '../support/snapshots';
import { generated } from '../web/projects';
import { reactProject } from './projects';

describe('React subjects with state', () => {
  it('seeds storage under a key that the code makes, and gives a setter each value on an item that it changes', async () => {
    const { text, code, branchShare } = await generated(await reactProject('react-app'), 'src/useErrands.ts');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/beforeEach.*sessionStorage\.setItem\('errands:list-1',JSON\.stringify\(/);
    expect(code).toContain("setDone('errand-2',true)");
    expect(code).toContain("setDone('errand-3',false)");
    expect(text).toMatch(/when storage has no errands[^]*when the stored errands entry is not JSON/);
    await expectSnapshot(text, 'react/useErrands.test.ts');
  });

  it.runIf(everyFeature)(
    'fills a list by the key that the code names, up to its limit, and acts on the second item',
    async () => {
      const { text, code, branchShare } = await generated(await reactProject('react-app'), 'src/Recipients.tsx');

      expect(branchShare).toBe(1);
      expect(text).toMatch(/shows "That is a lot of people" after .* and pressing ; 5 times/);
      expect(text).toMatch(/keeps the list as it is after .* when the text is in the list/);
      expect(code).toContain("getAllByRole('button',{name:'Remove'})[1]");
      await expectSnapshot(text, 'react/Recipients.test.tsx');
    },
  );
});
