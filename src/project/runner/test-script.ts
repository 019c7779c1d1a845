import path from 'node:path';
import { isData } from '../files/jsonc';
import { readTextFileIfExists } from '../files/text-file';
import type { Package } from '../packages';
import type { RunnerName } from './runner-names';

const WORD = /&&?|\|\|?|;|(?:"[^"]*"|'[^']*'|[^\s"';&|])+/g;
const ASSIGNMENT = /^([A-Z_][A-Z\d_]*)=(.*)/;
const VARIABLE = /\$\{(\w+)(?::?-([^}]*))?\}|\$(?:env:)?(\w+)|%(\w+)%/g;

/** The words of each command in a line for sh, cmd or PowerShell. */
function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  const plain = line
    .replace(/\$\(yarn bin (\S+)\)/g, '$1')
    .replace(/\$\(\w+ bin\)/g, 'node_modules/.bin')
    .replace(/\$env:(\w+)\s*=\s*/gi, 'export $1=');
  for (const word of plain.match(WORD) ?? []) {
    if (/^[&|;]/.test(word)) commands.push([]);
    else commands.at(-1)!.push(word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  }
  return commands;
}

/** What a command sets for the commands after it. In cmd, a value runs to the end of the command. */
function exportsOf([first = '', ...rest]: string[]): string[] {
  if (!/^(set|export)$/i.test(first)) return [];
  return (first === 'export' ? rest : [rest.join(' ')]).filter((word) => ASSIGNMENT.test(word));
}

/** Each command starts with the assignments that earlier commands and calling scripts make for it. */
function commandsOf(scripts: Record<string, unknown>, line: unknown, seen: string[] = []): string[][] {
  if (typeof line !== 'string' || seen.includes(line)) return [];
  const exported: string[] = [];
  return commandsIn(line).flatMap((own) => {
    const words = [...exported, ...own];
    exported.push(...exportsOf(own));
    const start = words.findIndex((word) => !ASSIGNMENT.test(word) && !/^(env|cross-env(-shell)?)$/.test(word));
    const [program = '', ...rest] = words.slice(start);
    const [called = '', ...added] = /^run(-script)?$/.test(rest[0] ?? '') ? rest.slice(1) : rest;
    const callsScript = /^(npm|pnpm|yarn)$/.test(program) && called in scripts;
    if (!callsScript && !(words.includes('cross-env-shell') && rest.length === 0)) return [words];
    const inner = commandsOf(scripts, callsScript ? scripts[called] : program, [...seen, line]);
    inner.at(-1)?.push(...(added.includes('--') ? added.slice(added.indexOf('--') + 1) : []));
    return inner.map((command) => [...words.slice(0, start).filter((word) => ASSIGNMENT.test(word)), ...command]);
  });
}

/** npm gives every script the `node-options` of the package's .npmrc. */
function npmAssignments(folder: string): string[] {
  const settings = readTextFileIfExists(path.join(folder, '.npmrc'))?.text ?? '';
  const options = /^[ \t]*node-options[ \t]*=[ \t]*(["']?)(.+?)\1[ \t]*$/m.exec(settings)?.[2];
  return options === undefined ? [] : [`NODE_OPTIONS=${options}`];
}

function startsRunner(word: string, runner: RunnerName): boolean {
  if (runner === 'node:test') return word === '--test';
  return !ASSIGNMENT.test(word) && new RegExp(`(^|[\\\\/])(_|ts-)?${runner}(\\.(m?js|cmd))?$`).test(word);
}

/** The words of each command in the package's test scripts. */
export function testCommands({ manifest }: Package): string[][] {
  const scripts = isData(manifest.scripts) ? manifest.scripts : {};
  return ['test:unit', 'test'].flatMap((name) => commandsOf(scripts, scripts[name]));
}

/** The words of the command in the package's test script that starts a runner; none if no command does. */
export function runnerCommand(owner: Package, runner: RunnerName): string[] {
  const command = testCommands(owner).find((words) => words.some((word) => startsRunner(word, runner)));
  return command ? [...npmAssignments(owner.folder), ...command] : [];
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

/** The words before the runner's name, less the assignments. */
export function wordsBeforeRunner(command: string[], runner: RunnerName): string[] {
  const end = command.findIndex((word) => startsRunner(word, runner));
  return command.slice(0, Math.max(0, end)).filter((word) => !ASSIGNMENT.test(word));
}

/** A word as the shell hands it on. */
export function expanded(word: string, env: NodeJS.ProcessEnv): string {
  return word.replace(
    VARIABLE,
    (_: string, braced?: string, fallback?: string, bare?: string, ofCmd?: string) =>
      env[(braced ?? bare ?? ofCmd)!] ?? fallback ?? '',
  );
}

/** The variables that a command sets for the runner, as in `TZ=UTC jest` or `cross-env TZ=UTC jest`. */
export function commandEnv(command: string[], inherited: NodeJS.ProcessEnv = process.env): Record<string, string> {
  const env: Record<string, string> = {};
  for (const word of command) {
    const [, name, value] = ASSIGNMENT.exec(word.replace(/^--node-options=/, 'NODE_OPTIONS=')) ?? [];
    if (name) env[name] = expanded(value!, { ...inherited, ...env }).trim();
  }
  return env;
}

/** The options of Node in a command such as `node --import tsx node_modules/mocha/bin/mocha.js`. */
export function nodeArguments(command: string[], runner: RunnerName): string[] {
  const node = command.findIndex((word) => /(^|[\\/])node(\.exe)?$/.test(word));
  return node < 0 ? [] : command.slice(node + 1, command.length - runnerArguments(command, runner).length - 1);
}
