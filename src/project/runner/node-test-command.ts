import { commandEnv, optionValues } from './test-script';

/** A test script such as `node --import tsx --test src`, taken apart. */
export interface NodeTestCommand {
  /** The options of Node that bear on how a test file runs. */
  flags: string[];
  /** The project's own files that load before each test file. */
  setupFiles: string[];
  globalSetup: string | undefined;
  /** The files, folders and patterns to run. */
  specs: string[];
  /** The package that compiles TypeScript, if the command names one. */
  compiler: string | undefined;
  /** Set when the command starts tsx in the place of Node, which then must be told to load it. */
  tsx: { tsconfig: string | undefined } | undefined;
}

const PRELOADS = /^(-r|--require|--import)$/;
const TAKES_VALUE =
  /^(-[rC]|--(require|import|(experimental-)?loader|conditions|env-file(-if-exists)?|tsconfig|disable-warning|watch-path|experimental-(default-type|test-isolation|config-file)|test-(reporter(-destination)?|(name|skip)-pattern|concurrency|timeout|shard|isolation|global-setup|rerun-failures|coverage-\w+)))$/;
/** These choose, watch or report tests, or belong to tsx. */
const NOT_PASSED_ON = /^--(test(?!-timeout)|watch|inspect|tsconfig|no-cache|experimental-test-(coverage|isolation))/;
const COMPILERS =
  /(?:^|[\s=/])(tsx|ts-node|tsimp|jiti|amaro|esbuild-register|@(?:swc|oxc)-node|@(?:swc|babel))(?=$|[\s/])/;

const isProgram = (word: string): boolean => /(^|[\\/])(node|tsx)(\.exe|\.cmd)?$/.test(word);
const isOwnFile = (specifier: string): boolean => /^\.\.?[\\/]/.test(specifier) && !specifier.includes('node_modules');

export function startsNodeTest(command: string[]): boolean {
  return command.slice(0, command.indexOf('--test')).some(isProgram);
}

export function readNodeTestCommand(command: string[]): NodeTestCommand {
  const start = command.findIndex(isProgram);
  const words = command.slice(start + 1);
  const [flags, setupFiles, specs] = [[], [], []] as [string[], string[], string[]];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    const [name = '', attached] = word.split(/=(.*)/);
    const value = attached ?? (TAKES_VALUE.test(name) ? words[++index] : undefined);
    if (!word.startsWith('-')) specs.push(word);
    else if (PRELOADS.test(name) && isOwnFile(value ?? '')) setupFiles.push(value!);
    else if (!NOT_PASSED_ON.test(name) && word !== '--') flags.push(...(value === attached ? [word] : [name, value!]));
  }
  const startsTsx = /tsx(\.\w+)?$/.test(command[start] ?? '');
  const named = COMPILERS.exec([...flags, commandEnv(command).NODE_OPTIONS].join(' '))?.[1];
  return {
    flags,
    setupFiles,
    globalSetup: optionValues(words, '--test-global-setup')[0],
    specs,
    compiler: startsTsx ? 'tsx' : named,
    tsx: startsTsx ? { tsconfig: optionValues(words, '--tsconfig')[0] } : undefined,
  };
}

/** Whether a spec names what a compiler has written, as in `tsc && node --test dist`. */
export function isBuildOutput(spec: string): boolean {
  return /^(\.[\\/])?\.?(dist|build|out)(\b|_)/.test(spec);
}
