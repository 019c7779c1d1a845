import path from 'node:path';
import { UserError } from '../../model/errors';
import { existingTests, sampleTests } from '../conventions/existing-tests';
import { importsOf } from '../conventions/imported-files';
import { isTypeScript } from '../files/paths';
import { readTextFileIfExists } from '../files/text-file';
import { installCommand, installedPackage, type Package } from '../packages';
import type { RunnerSetup } from '../project';
import { isBuildOutput, readNodeTestCommand, startsNodeTest, type NodeTestCommand } from './node-test-command';
import { commandEnv, runnerCommand } from './test-script';

export function nodeTestCommand(owner: Package): string[] {
  const command = runnerCommand(owner, 'node:test');
  return startsNodeTest(command) ? command : [];
}

export function hasNodeTests({ folder }: Package, near: string): boolean {
  return sampleTests(existingTests(folder, near)).some(({ text }) => importsOf(text).includes('node:test'));
}

/** What runs TypeScript: the command's compiler, or Node itself, or else tsx in the place of a build step. */
function compilerOf(root: string, command: NodeTestCommand, options: string): string | undefined {
  if (command.compiler) return command.compiler;
  const stripsTypes = /--experimental-(strip|transform)-types/.test(options);
  const isOnByDefault =
    Boolean(Reflect.get(process.features, 'typescript')) && !/--no-(experimental-)?strip/.test(options);
  const canStrip =
    process.allowedNodeEnvironmentFlags.has('--experimental-strip-types') && (stripsTypes || isOnByDefault);
  const hasTsx = installedPackage(root, 'tsx') !== undefined;
  const isUnstated = command.specs.length + command.flags.length === 0 && !options.includes('--test');
  if (canStrip && !command.specs.some(isBuildOutput) && !(isUnstated && hasTsx)) return 'node';
  // A set-up file may register a compiler of its own.
  if (command.setupFiles.some((file) => !isTypeScript(file))) return undefined;
  if (hasTsx && !stripsTypes) return 'tsx';
  throw new UserError(
    canStrip
      ? `The test script of ${root} runs compiled files, and nothing is installed that runs their TypeScript sources.`
      : `Node ${process.versions.node} cannot run TypeScript${stripsTypes ? ' by stripping types' : ', and the test script names no compiler'}.`,
    stripsTypes
      ? 'Start uta with Node 22.18 or later; in VS Code, name one in the setting for the path to Node.'
      : `Run: ${installCommand(root, ['tsx'])}`,
  );
}

/** Without a `type`, Node takes a file with `import` or `export` for an ES module, unless a compiler comes first. */
function isEsm({ manifest }: Package, file: string, compiler: string | undefined): boolean {
  if (manifest.type !== undefined || /\.[cm][jt]s$/.test(file))
    return /\.m[jt]s$/.test(file) || (manifest.type === 'module' && !/\.c[jt]s$/.test(file));
  if (compiler !== undefined) return compiler === 'node';
  return /^(import|export)\s/m.test(readTextFileIfExists(file)?.text ?? '');
}

/** node:test comes with Node, so all that there is to detect is how the project starts it for a file. */
export function nodeTestSetup(packages: Package[], file: string): RunnerSetup {
  const own = packages[0]!;
  const configured = packages.find((owner) => nodeTestCommand(owner).length > 0) ?? own;
  const command = nodeTestCommand(configured);
  const parts = readNodeTestCommand(command);
  const options = [...command, commandEnv(command).NODE_OPTIONS].join(' ');
  const compiler = isTypeScript(file) ? compilerOf(own.folder, parts, options) : parts.compiler;
  const nativeEsm = isEsm(own, file, compiler);
  return {
    name: 'node:test',
    version: process.versions.node,
    folder: path.dirname(process.execPath),
    cwd: configured.folder,
    configFile: undefined,
    command,
    compiler,
    nativeEsm,
    replacesModules: !nativeEsm || options.includes('--experimental-test-module-mocks'),
  };
}
