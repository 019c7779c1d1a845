import { isData } from './jsonc';
import type { Package } from './packages';
import type { RunnerName } from './runner-names';

function commandsOf(scripts: Record<string, unknown>, name: string, seen: string[] = []): string[][] {
  const script = scripts[name];
  if (typeof script !== 'string' || seen.includes(name)) return [];
  const commands: string[][] = [[]];
  for (const word of script.match(/&&|\|\|?|;|(?:"[^"]*"|'[^']*'|[^\s"';&|])+/g) ?? []) {
    if (/^[&|;]/.test(word)) commands.push([]);
    else commands.at(-1)!.push(word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  }
  return commands.flatMap((words) => {
    const called = /^(npm|pnpm|yarn)$/.test(words[0] ?? '') ? words[words[1] === 'run' ? 2 : 1] : undefined;
    return called !== undefined && called in scripts ? commandsOf(scripts, called, [...seen, name]) : [words];
  });
}

function startsRunner(word: string, runner: RunnerName): boolean {
  return new RegExp(`(^|/)(_|ts-)?${runner}(\\.m?js)?$`).test(word);
}

/** The words of the command in the package's test script that starts a runner; none if no command does. */
export function runnerCommand({ manifest }: Package, runner: RunnerName): string[] {
  const scripts = isData(manifest.scripts) ? manifest.scripts : {};
  const commands = ['test:unit', 'test'].flatMap((name) => commandsOf(scripts, name));
  return commands.find((words) => words.some((word) => startsRunner(word, runner))) ?? [];
}

/** The words after the runner's name. */
export function runnerArguments(command: string[], runner: RunnerName): string[] {
  return command.slice(command.findIndex((word) => startsRunner(word, runner)) + 1);
}

/** The values given as `--name value` or `--name=value`. */
export function optionValues(words: string[], ...names: string[]): string[] {
  return words.flatMap((word, index) => {
    if (names.includes(word)) return words.slice(index + 1, index + 2);
    return names.filter((name) => word.startsWith(`${name}=`)).map((name) => word.slice(name.length + 1));
  });
}

/** The variables that a command sets for the runner, as in `TZ=UTC jest` or `cross-env TZ=UTC jest`. */
export function commandEnv(command: string[]): Record<string, string> {
  const assignments = command.map((word) => /^([A-Z_][A-Z\d_]*)=(.*)/.exec(word)).filter((match) => match !== null);
  // Without a shell, `$NAME` has no value to stand for.
  return Object.fromEntries(assignments.map(([, name, value]) => [name, value!.replace(/\$\{?\w+\}?/g, '').trim()]));
}

/** The options of Node in a command such as `node --import tsx node_modules/mocha/bin/mocha.js`. */
export function nodeArguments(command: string[], runner: RunnerName): string[] {
  const node = command.indexOf('node');
  return node < 0 ? [] : command.slice(node + 1, command.length - runnerArguments(command, runner).length - 1);
}
