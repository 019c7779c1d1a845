import path from 'node:path';
import { parseEnv } from 'node:util';
import { readTextFileIfExists } from '../files/text-file';
import type { RunnerSetup } from '../project';
import { commandEnv, expanded, optionValues, wordsBeforeRunner } from './test-script';

/** These only start the runner, or set variables that the command itself spells out. */
const PASSES_ON = /^(npx|npm|pnpm|yarn|bunx?|exec|run|x|env|cross-env(-shell)?|time)$/;
/** These measure coverage, and have too many options to tell from a program. */
const MEASURES = /^(c8|nyc)$/;

/** How each loader of variables names its files, and whether these win over the variables that are set already. */
const LOADERS: Record<string, { fileOptions: string[]; overrides: (words: string[]) => boolean }> = {
  dotenv: { fileOptions: ['-e'], overrides: (words) => words.includes('-o') || words.includes('--override') },
  dotenvx: {
    fileOptions: ['-f', '--env-file'],
    overrides: (words) => words.includes('-o') || words.includes('--overload'),
  },
  'env-cmd': { fileOptions: ['-f', '--file'], overrides: (words) => !words.includes('--no-override') },
};
/** Their options that choose files or values by rules of their own. */
const NOT_FOLLOWED = /^(-c|--convention|--environments|-r|--rc-file|--env-vault-file)(=|$)/;

type Command = Pick<RunnerSetup, 'name' | 'command' | 'cwd'>;

const programOf = (word: string): string => path.basename(word).replace(/\.(cmd|exe)$/, '');

/** The words of the programs that start the runner, or the Node that runs it. */
function wrapperWords({ name, command }: Command): string[] {
  const words = wordsBeforeRunner(command, name);
  const node = words.findIndex((word) => /^(node|tsx)$/.test(programOf(word)));
  return node < 0 ? words : words.slice(0, node);
}

function loadedVariables(runner: Command): Record<string, string> {
  const words = wrapperWords(runner);
  const loader = words.map(programOf).find((name) => Object.hasOwn(LOADERS, name));
  // The others get the options of Node as they are.
  const ofNode = runner.name === 'vitest' ? wordsBeforeRunner(runner.command, runner.name) : [];
  const named = loader
    ? optionValues(words, ...LOADERS[loader]!.fileOptions)
    : optionValues(ofNode, '--env-file', '--env-file-if-exists');
  const overrides = loader !== undefined && LOADERS[loader]!.overrides(words);
  const firstWins = loader !== undefined && !overrides;
  const files = loader && named.length === 0 ? ['.env'] : named;
  const texts = files.map((file) => readTextFileIfExists(path.resolve(runner.cwd, file))?.text ?? '');
  const variables: Record<string, string> = Object.assign(
    {},
    ...(firstWins ? texts.toReversed() : texts).map(parseEnv),
  );
  const known = overrides ? { ...process.env, ...variables } : { ...variables, ...process.env };
  const expands = loader?.startsWith('dotenv') === true;
  return Object.fromEntries(
    Object.keys(variables).map((name) => [
      name,
      known[name]!.replace(/\$\{[^}]*\}/g, (it) => (expands ? expanded(it, known) : it)),
    ]),
  );
}

/** The variables that the test script gives the runner: from the files that it loads, and those that it spells out. */
export function scriptEnv(runner: Command): Record<string, string> {
  return { ...loadedVariables(runner), ...commandEnv(runner.command) };
}

/** The program through which the test script starts the runner, if we cannot do for the tests what that does. */
export function unfollowedWrapper(runner: Command): string | undefined {
  const words = wrapperWords(runner);
  let options: string[] = [];
  for (const [index, word] of words.entries()) {
    const name = programOf(word);
    if (Object.hasOwn(LOADERS, name)) {
      options = LOADERS[name]!.fileOptions;
      if (words.slice(index).some((each) => NOT_FOLLOWED.test(each) || (name === 'env-cmd' && each === '-e')))
        return name;
    } else if (MEASURES.test(name)) return undefined;
    else if (!PASSES_ON.test(name) && !word.startsWith('-') && !options.includes(words[index - 1]!)) return name;
  }
  return undefined;
}

export const WRAPPER_REMEDY = 'If the tests do not need it, add a script "test:unit" that starts the runner directly.';
