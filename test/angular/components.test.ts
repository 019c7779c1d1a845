import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { generated } from '../web/projects';
import { angularProject, zoneProject } from './projects';

describe('a component', () => {
  it.runIf(everyFeature)('gets its form filled in at the limits, and a route with its parameter', async () => {
    const { code, titles, notes, branchShare } = await generated(await angularProject(), 'src/app/loan-form.ts');

    expect({ notes, branchShare }).toEqual({ notes: '', branchShare: 1 });
    expect(titles).toContainEqual(expect.stringMatching(/^shows "Enter your email.* when "Days" is "29"$/));
    expect(code).toContain('{provide:CatalogueService,useValue:catalogue}');
    expect(code).toContain('convertToParamMap({bookId:');
    expect(code).toContain("expect(router.navigate).toHaveBeenCalledExactlyOnceWith(['/loans'])");
    expect(code).toContain('expect(catalogue.borrow).not.toHaveBeenCalled()');
  });

  it.runIf(wholeMatrix)('is tested as well where the builder loads zone.js', async () => {
    const { notes, branchShare } = await generated(await zoneProject(), 'src/app/loan-form.ts');

    expect({ notes, branchShare }).toEqual({ notes: '', branchShare: 1 });
  });

  it.runIf(wholeMatrix)('gets its inputs set, and its outputs heard', async () => {
    const { code, notes } = await generated(await angularProject(), 'src/app/book-list.ts');

    expect(notes).toBe('');
    expect(code).toContain('fixture.componentRef.setInput(');
    expect(code).toMatch(/fixture\.componentInstance\.\w+\.subscribe\(/);
  });
});
