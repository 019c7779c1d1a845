import { createHash } from 'node:crypto';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { loadSettings } from '../../src/project/settings/settings';
import { uta, utaJson } from '../support/commands';
import { checkout, type TempProject } from '../support/project';
import { missingFrom, outcomeOf, recordedOutcomes } from './commands';
import { parseWithRoot, recordedText, RELEASES, startsRunners, userProject } from './release';
import { CACHE, FOLDER_RUN, GENERATED, MERGE, MERGED, ONE_FUNCTION, SHARDS } from './stored';

function cacheFileIn(project: TempProject): string {
  return `${CACHE}/${createHash('sha256').update(project.path('src/till.ts')).digest('hex').slice(0, 32)}.json`;
}

describe.each(RELEASES)('what was stored with %s', (version) => {
  function projectWith(...files: string[]): TempProject {
    const project = userProject(version);
    project.write(Object.fromEntries(files.map((file) => [file, recordedText(version, file)])));
    return project;
  }

  it('gives every setting its value', () => {
    const project = projectWith();

    expect(loadSettings(project.root)).toMatchObject(parse(project.read('uta.config.json')));
  });

  it.runIf(startsRunners(version))(
    'generates with the custom stub, the mockable pattern and the conventions',
    async () => {
      const project = projectWith();

      const outcome = await outcomeOf(checkout, project, ONE_FUNCTION);

      expect(missingFrom(outcome, recordedOutcomes(version)[ONE_FUNCTION]!)).toEqual([]);
      const text = project.read(GENERATED);
      expect(text).toContain("import { stubPrice } from '../support/prices.js';");
      expect(text).toMatch(/vi\.spyOn\(Prices, 'of'\)\.mockImplementation\(stubPrice\(\)\)/);
      expect(text).toMatch(/vi\.spyOn\(Tax, 'on'\)/);
      expect(text).toMatch(/^ *test\(/m);
    },
  );

  it('merges the shards into the same report', async () => {
    const project = projectWith(...SHARDS);

    const outcome = await outcomeOf(checkout, project, MERGE);

    expect(missingFrom(outcome, recordedOutcomes(version)[MERGE]!)).toEqual([]);
    expect(JSON.parse(project.read(MERGED))).toMatchObject(JSON.parse(recordedText(version, MERGED)));
  });

  it('reads the report and writes it again with nothing lost', async () => {
    const project = projectWith(MERGED);

    await uta(project, 'report', MERGED, '--out', 'again');

    expect(JSON.parse(project.read('again/uta-report.json'))).toMatchObject(JSON.parse(project.read(MERGED)));
  });

  it.runIf(startsRunners(version))('keeps the tests, findings and cache entry of a folder run', async () => {
    const project = projectWith(GENERATED);
    const stored = parseWithRoot(recordedText(version, 'cache-entry.json'), project);
    project.write({ [cacheFileIn(project)]: stored });

    const again = await utaJson(project, ...FOLDER_RUN.split(' '));

    expect([again.status, project.read(GENERATED)]).toEqual([0, recordedText(version, GENERATED)]);
    expect(again.json.findings).toMatchObject([{ kind: 'crash', line: 9, author: 'ada' }]);

    // Another version works on each source once more, so the entry is taken only with today's digests.
    const { recipe, inputs } = JSON.parse(project.read(cacheFileIn(project)));
    project.write({ [cacheFileIn(project)]: { ...stored, recipe, inputs } });
    const { json } = await utaJson(project, ...FOLDER_RUN.split(' '));

    const { measures, notes, findings } = stored.outcome;
    expect(json).toMatchObject({ files: [{ remembered: true, ...measures, notes }], findings });
  });
});
