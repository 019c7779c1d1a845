import { describe, expect, it } from 'vitest';
import { AUTHOR, contentsOf } from '../daily/support';
import { utaJson } from '../support/commands';
import { commit, initRepository } from '../support/git';
import { emptyProject, makeProject } from '../support/project';
import { everyFeature } from './setups';

const UNTOUCHED = 'export const sign = (n: number): string => (n < 0 ? "minus" : "plus");\n';

const PRICE = `export function price(age: number): number {
  if (age < 0) throw new RangeError('no such age');
  return age >= 18 ? 10 : 5;
}
`;

const WEAK_TEST = `import { describe, expect, it } from 'vitest';
import { price } from './index';

describe('price', () => {
  it('is full for adults', () => expect(price(40)).toBe(10));
  it('is half for children', () => expect(price(6)).toBe(5));
});
`;

describe.runIf(everyFeature)('uta check', () => {
  it('lists the gaps of the changed lines with their closing tests, fails below the minimum, and writes only its report', async () => {
    const files = { 'src/price.ts': UNTOUCHED, 'src/index.ts': "export * from './price';\n" };
    const project = initRepository(makeProject(files));
    commit(project, AUTHOR);
    project.write({ 'src/price.ts': UNTOUCHED + PRICE, 'src/price.test.ts': WEAK_TEST });
    const [before, reports] = [contentsOf(project), emptyProject()];

    const { status, json } = await utaJson(
      project,
      'check',
      '--since',
      'HEAD',
      '--min',
      '90',
      '--report',
      reports.root,
    );

    expect(status).toBe(1);
    expect(json).toMatchObject({ branches: { covered: 3, total: 4 }, failures: [] });
    expect(json.score).toBeLessThan(90);
    expect(json.gaps.filter(({ line }: { line: number }) => line === 1)).toEqual([]);
    expect(json.gaps).toContainEqual(
      expect.objectContaining({
        kind: 'branch',
        line: 3,
        test: expect.objectContaining({ code: expect.stringMatching(/price\(-\d/) }),
      }),
    );
    expect(json.gaps.filter(({ line }: { line: number }) => line === 4)).toMatchObject([
      {
        kind: 'mutant',
        message: 'No test fails when `>=` becomes `>` in `age >= 18`.',
        test: { code: expect.stringContaining('price(18)') },
      },
    ]);
    expect(contentsOf(project)).toEqual(before);
    expect(JSON.parse(reports.read('uta-report.sarif')).runs[0].results.at(-1)).toMatchObject({
      ruleId: 'surviving-mutant',
      locations: [{ physicalLocation: { artifactLocation: { uri: 'src/price.ts' }, region: { startLine: 4 } } }],
    });
    expect(reports.read('lcov.info')).toContain('SF:src/price.ts');
  });
});
