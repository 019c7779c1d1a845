import path from 'node:path';
import { afterAll, vi } from 'vitest';
import { fix } from '../../src/assistant/fix/fix';
import { offersAtCursor, offersForCall, type FixName, type FixOffer } from '../../src/assistant/fix/fix-types';
import { run } from '../../src/assistant/run/run';
import { visitFlow, type RunRequest, type RunResult } from '../../src/assistant/run/run-types';
import { Workspace } from '../../src/assistant/workspace';
import { applyEdits } from '../../src/model/location';
import type { TempProject } from '../support/project';

// The use cases run here from source, while what they start in other processes comes from the build.
const built = vi.hoisted(() => `${import.meta.dirname}/../../dist`);
vi.mock('../../src/assistant/built-file', () => ({ builtFile: (name: string) => path.resolve(built, `${name}.js`) }));
vi.mock('../../src/runners/start-runner', async (original) => {
  const { startRunner } = await original<typeof import('../../src/runners/start-runner')>();
  return { startRunner: (project: never) => startRunner(project, path.resolve(built)) };
});

export const workspace = new Workspace();
export const task = { signal: new AbortController().signal, progress() {} };
afterAll(() => workspace.close());

export function runIn(project: TempProject, file: string, request: Partial<RunRequest> = {}) {
  return run(workspace, { files: [project.path(file)], ...request }, task);
}

/** One test file of a project, worked on as the editor would: offers from one run, applied to whatever the text is by then. */
export class Session {
  result!: RunResult;

  constructor(
    readonly project: TempProject,
    readonly file: string,
  ) {}

  get text() {
    return this.project.read(this.file);
  }

  async run(request: Partial<RunRequest> = { isolate: true }) {
    this.result = await runIn(this.project, this.file, request);
    return this;
  }

  compute(offer: FixOffer, overlays?: Record<string, string>) {
    return fix(workspace, { file: this.project.path(this.file), ...offer, overlays }, task);
  }

  async apply(...offers: FixOffer[]) {
    for (const offer of offers) {
      for (const { file, previousText, edits } of (await this.compute(offer)).files) {
        this.project.write({ [path.relative(this.project.root, file)]: applyEdits(previousText ?? '', edits) });
      }
    }
  }

  /** What the recommendations offer, for one test or for all. */
  recommended(name: FixName, title?: string) {
    const advice = this.result.recommendations.filter(({ test }) => title === undefined || test?.at(-1) === title);
    return atLeastOne(
      advice.flatMap(({ offers }) => offers),
      name,
    );
  }

  onCall(name: FixName, title: string, label: string) {
    const test = this.result.tests.find(({ titles }) => titles.at(-1) === title)!;
    const offers: FixOffer[] = [];
    visitFlow(test.flow, (node, stack) => node.label === label && offers.push(...offersForCall(test, node, stack)));
    return atLeastOne(offers, name)[0]!;
  }

  atCursor(name: FixName, text: string) {
    return atLeastOne(offersAtCursor(this.text, this.text.indexOf(text)), name)[0]!;
  }
}

function atLeastOne(offers: FixOffer[], name: FixName) {
  const named = offers.filter((offer) => offer.fix === name);
  if (named.length === 0) throw new Error(`${name} is not offered; there is only: ${offers.map((offer) => offer.fix)}`);
  return named;
}
