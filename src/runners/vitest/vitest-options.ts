import path from 'node:path';
import type * as VitestNode from 'vitest/node';
import type { RunnerSetup } from '../../project/project';
import { expanded, runnerArguments } from '../../project/runner/test-script';

type Options = Parameters<typeof VitestNode.createVitest>[1];

/** These choose, watch or report tests. Every other option of the test script bears on how a test runs. */
const NOT_PASSED_ON =
  /^(--|[a-z]|run|open|changed|related|shard|project|exclude|tagsFilter|testNamePattern|update|reporter|outputFile|inspect(Brk)?|standalone|mergeReports|clearCache)$/;

export interface ScriptOptions {
  options: Options;
  /** The names of the projects that the test script selects. */
  selected: string[];
}

/** The options of the test script, as Vitest's own parser reads them, under those that our runs need. */
export function optionsOf({ parseCLI }: typeof VitestNode, runner: RunnerSetup): ScriptOptions {
  const words = runnerArguments(runner.command, 'vitest').map((word) => expanded(word, process.env));
  const given = parseCLI(['vitest', ...words]).options;
  const options: Options = {
    ...Object.fromEntries(Object.entries(given).filter(([name]) => !NOT_PASSED_ON.test(name))),
    root: path.resolve(runner.cwd, given.root ?? '.'),
    config: runner.configFile ?? false,
    watch: false,
    api: false,
    ui: false,
    cache: false,
    // That cache is keyed by the text on disk, so it would hand probed code to the project's own runs.
    ...(parseInt(runner.version) >= 5
      ? { fsModuleCache: false }
      : { experimental: { ...given.experimental, fsModuleCache: false } }),
    bail: 0,
    reporters: [{}],
    coverage: { enabled: false },
    typecheck: { enabled: false },
    // Only a process of its own has its own time zone and heap, and shares its globals with our natively loaded code.
    pool: 'forks',
    isolate: true,
  };
  return { options, selected: [given.project ?? []].flat() };
}
