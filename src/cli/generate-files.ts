import fs from 'node:fs';
import path from 'node:path';
import { realPath } from '../assistant/edits/files';
import { coverLine } from '../assistant/generation/cover-line';
import { generate } from '../assistant/generation/generate';
import { gotNoTests, type GenerateRequest, type GenerateResult } from '../assistant/generation/generation-types';
import { Authors } from '../assistant/reports/authors';
import { attributeRun } from '../assistant/reports/reports';
import { run } from '../assistant/run/run';
import type { Task } from '../assistant/task';
import type { Workspace } from '../assistant/workspace';
import { generationJson, generationText, installLines } from './generate-text';
import { shown, type CommandOutcome } from './perform';
import { runJson, runText } from './run-text';

export interface FileOptions extends Pick<
  GenerateRequest,
  'out' | 'skeleton' | 'mocks' | 'injection' | 'seed' | 'budgetSeconds' | 'timings'
> {
  stdout?: boolean;
  line?: number;
  from?: string;
  author?: string;
  json?: boolean;
}

/** A `#` may also be part of a file's name. */
export function parseTarget(target: string): { file: string; subject?: string } {
  const hash = fs.existsSync(target) ? -1 : target.lastIndexOf('#');
  return hash < 0
    ? { file: path.resolve(target) }
    : { file: path.resolve(target.slice(0, hash)), subject: target.slice(hash + 1) };
}

export async function generateFiles(
  workspace: Workspace,
  task: Task,
  targets: readonly string[],
  { out, stdout, from, line, author, json, ...options }: FileOptions,
): Promise<CommandOutcome> {
  const authors = new Authors();
  const results: GenerateResult[] = [];
  for (const target of targets) {
    const request = {
      ...options,
      ...parseTarget(target),
      out: out && path.resolve(out),
      from: from === undefined ? undefined : { file: path.resolve(from) },
      write: !stdout,
    };
    authors.check(path.dirname(realPath(request.file)));
    results.push(
      await (line === undefined
        ? generate(workspace, request, task)
        : coverLine(workspace, { ...request, line }, task)),
    );
  }
  const findings = results.map((result) => authors.attribute(result.findings, author));
  const installCommand = results.map((result) => result.installCommand).find(Boolean);
  const outcomes = results.map((result) => (gotNoTests(result) ? { ...result, status: 'failed' as const } : result));
  const failed = outcomes.some(({ status }) => status === 'failed');
  const texts = outcomes.map((outcome, index) => generationText(outcome, findings[index]!));
  const summary = [...texts, ...installLines(installCommand)].join('\n\n');
  if (stdout) {
    if (!json) process.stderr.write(`${summary.replace(/^(Wrote|Added) (.*?) to .*/, 'Generated $2')}\n`);
    const [{ text, fixture }] = results as [GenerateResult];
    if (fixture && !json) process.stderr.write(`\nThe tests need ${shown(fixture.file)}:\n\n${fixture.text}`);
    return { json: { ...generationJson(outcomes, findings.flat(), true), installCommand, fixture }, text, failed };
  }
  const files = results
    .filter(({ status }) => options.skeleton && !installCommand && status !== 'unchanged')
    .map(({ testFile }) => testFile);
  // A skeleton is expected to fail until its doubles are stubbed; its run is there to say how.
  const trial =
    files.length > 0 ? attributeRun(await run(workspace, { files, isolate: true }, task), author) : undefined;
  return {
    json: { ...(trial && runJson(trial, false)), ...generationJson(outcomes, findings.flat()), installCommand },
    text: trial ? `${summary}\n\n${runText(trial, false, undefined)}` : summary,
    failed,
  };
}
