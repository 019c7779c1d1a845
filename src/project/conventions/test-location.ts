import fs from 'node:fs';
import path from 'node:path';
import { isComponentFile, scriptBlocksOf, scriptOf } from '../../model/source-format';
import { singular } from '../../model/words/names';
import {
  CODE_EXTENSION,
  firstExisting,
  isInside,
  isTypeScript,
  realPath,
  relativePath,
  SOURCE_EXTENSION,
} from '../files/paths';
import { readTextFileIfExists } from '../files/text-file';
import type { Project } from '../project';
import { usualSuffixIn } from '../runner/angular-setup';
import { readRunnerConfig } from '../runner/runner-config';
import { commonest, existingTests, sampleTests, takenByEndToEnd, type Sample } from './existing-tests';
import { importsOf } from './imported-files';

/** Gives the folder of a source's test, both relative to the package; undefined where the layout does not apply. */
type Layout = (sourceFolder: string) => string | undefined;

const SUFFIX = /[._-](test|spec)$/;
const TEST_FOLDER = /^(.*\/)?(tests?|spec|__tests__)(\/unit)?(?=\/|$)/;
/** Tests that have their source's name in their folder, as in `cart/unit.test.ts`. */
const NAMELESS = /^(unit|integration)$/;
const EXTENSIONS = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs'];

const beside: Layout = (folder) => folder;
const withoutFirst = (folder: string): string => folder.split('/').slice(1).join('/');
const stemOf = (file: string): string => path.basename(file).replace(SOURCE_EXTENSION, '');

/** The source that a test is named after and imports. */
function subjectOf(
  { conventions }: Project,
  test: Sample,
  name = stemOf(test.file).replace(SUFFIX, ''),
): string | undefined {
  for (const specifier of importsOf(test.text)) {
    const alias = conventions.aliases.find(({ prefix }) => specifier.startsWith(prefix));
    if (!alias && !specifier.startsWith('.')) continue;
    const target = path
      .resolve(alias?.folder ?? path.dirname(test.file), specifier.slice(alias?.prefix.length ?? 0))
      .replace(CODE_EXTENSION, '');
    if (isComponentFile(target) && stemOf(target) === name && fs.existsSync(target)) return target;
    const found = [target, path.join(target, 'index')]
      .filter((stem) => [stem, target].some((it) => path.basename(it) === name))
      .map((stem) =>
        firstExisting(
          path.dirname(stem),
          EXTENSIONS.map((it) => `${path.basename(stem)}.${it}`),
        ),
      )
      .find(Boolean);
    if (found) return found;
  }
  return undefined;
}

/** Every layout that would put the test of a source in one folder into the other, by a name for each. */
function layoutsBetween(source: string, test: string): [string, Layout][] {
  if (source === test) return [['beside', beside]];
  const [from, to] = [source, test].map((folder) => folder.split('/').filter(Boolean)) as [string[], string[]];
  const layouts: [string, Layout][] = [];
  const inner = to.at(-1);
  if (from.length > 0 && to.slice(0, -1).join('/') === source) layouts.push([`in ${inner}`, (it) => `${it}/${inner}`]);
  while (from.length > 0 && from.at(-1) === to.at(-1)) [from, to].forEach((parts) => parts.pop());
  for (const top of new Set([from.join('/'), from.slice(0, 1).join('/')])) {
    const below = (folder: string): string => path.posix.relative(`/${top}`, `/${folder}`);
    const mirror: Layout = (folder) => (below(folder).startsWith('..') ? undefined : [...to, below(folder)].join('/'));
    if (top === from.join('/')) layouts.push([`${top} to ${to.join('/')}`, mirror]);
  }
  return [...layouts, [`all in ${test}`, () => test]];
}

/** `mapper` for `tax.mapper.ts`. */
function kindOf(file: string): string | undefined {
  return /\.(\w+)$/.exec(stemOf(file))?.[1];
}

/** The folder for a source's kind, in a project that files its tests by kind, as in `tests/services` and `tests/mappers`. */
function folderByKind(pairs: readonly { subject: string; folder: string }[], sourceFile: string): string | undefined {
  const kind = kindOf(sourceFile);
  const filed = pairs.filter(({ subject, folder }) => {
    const name = path.posix.basename(folder);
    return [name, singular(name)].includes(kindOf(subject) ?? '') && !subject.split(path.sep).includes(name);
  });
  const [first] = filed;
  if (!kind || !first || filed.length * 2 <= pairs.length) return undefined;
  const name = first.folder.endsWith('s') && !kind.endsWith('s') ? `${kind.replace(/(?<![aeiou])y$/, 'ie')}s` : kind;
  return (
    filed.find(({ subject }) => kindOf(subject) === kind)?.folder ??
    path.posix.join(path.posix.dirname(first.folder), name)
  );
}

function learnedFolder(project: Project, tests: Sample[], sourceFile: string): string | undefined {
  const folderOf = (file: string): string => relativePath(project.root, path.dirname(file));
  const sourceFolder = folderOf(sourceFile);
  const pairs = tests.flatMap((test) => {
    const own = path.dirname(test.file);
    const isNamedByFolder = NAMELESS.test(stemOf(test.file).replace(SUFFIX, ''));
    const subject = isNamedByFolder ? subjectOf(project, test, path.basename(own)) : subjectOf(project, test);
    // A helper that imports its namesake among the tests says nothing of the sources.
    if (subject === undefined || TEST_FOLDER.test(folderOf(subject))) return [];
    return [{ subject, folder: folderOf(isNamedByFolder ? own : test.file) }];
  });
  const byKind = folderByKind(pairs, sourceFile);
  if (byKind !== undefined) return byKind;
  const layouts = pairs
    .flatMap(({ subject, folder }) => layoutsBetween(folderOf(subject), folder))
    .filter(([, layout]) => layout(sourceFolder) !== undefined);
  const best = commonest(layouts.map(([name]) => name));
  if (best !== undefined) return layouts.find(([name]) => name === best)![1](sourceFolder);
  // No test names its source, as when all import the package's index: follow them into their test folder.
  const folders = tests.flatMap(({ file }) => TEST_FOLDER.exec(folderOf(file))?.[0] ?? []);
  return folders.length * 2 >= tests.length ? commonest(folders) : undefined;
}

/** That of the source, or of the language of a component's script. One that has none follows the project. */
function endingFor({ tsconfig }: Project, source: string): string {
  if (!isComponentFile(source)) return path.extname(source);
  const text = readTextFileIfExists(source)?.text ?? '';
  const isTyped =
    scriptBlocksOf(text).length > 0 ? isTypeScript(scriptOf(text, source).ending) : tsconfig !== undefined;
  return isTyped ? '.ts' : '.js';
}

function fromTemplate(project: Project, template: string, source: string): string {
  const { root } = project;
  const folder = relativePath(root, path.dirname(source));
  const parts = {
    folder,
    subfolder: withoutFirst(folder),
    name: stemOf(source),
    ext: endingFor(project, source).slice(1),
  };
  return path.join(
    root,
    template.replace(/\{(folder|subfolder|name|ext)\}/g, (_, key: keyof typeof parts) => parts[key]),
  );
}

/** The source's existing test, or else the likeliest new path that the project's test command picks up. */
export function testFileFor(project: Project, sourceFile: string): string {
  const { root, settings, runner } = project;
  if (settings.conventions.testFile) return fromTemplate(project, settings.conventions.testFile, sourceFile);
  const name = stemOf(sourceFile);
  const files = existingTests(root, sourceFile);
  const names = [name, ...(name === 'index' ? [path.basename(path.dirname(sourceFile))] : [])];
  const namesakes = sampleTests(files.filter((file) => names.includes(stemOf(file).replace(SUFFIX, ''))));
  const existing = namesakes.find((test) => subjectOf(project, test) === sourceFile);
  if (existing) return existing.file;

  const tests = sampleTests(files);
  const config = readRunnerConfig(runner);
  const folder = relativePath(root, path.dirname(sourceFile));
  const named = config.testFolders
    .filter((it) => it !== root && isInside(root, it))
    .map((it) => relativePath(root, it));
  const folders = [
    learnedFolder(project, tests, sourceFile) ?? folder,
    folder,
    ...[...named, 'test', 'tests'].flatMap((top) => [`${top}/${withoutFirst(folder)}`, top]),
    `${folder}/__tests__`,
  ];
  const suffixes = [
    commonest(tests.map(({ file }) => SUFFIX.exec(stemOf(file))?.[0] ?? '')) ?? usualSuffixIn(root),
    '.test',
    '.spec',
  ];
  const extension = endingFor(project, sourceFile);
  // Vitest cannot be required, so its tests are never CommonJS files.
  const extensions = [
    runner.name === 'vitest' ? extension.replace('.c', '.') : extension,
    extension.replace(/[cmx]/, ''),
  ];
  const isTaken = takenByEndToEnd(root, sourceFile, tests);
  const isAnothers = (file: string): boolean =>
    file === sourceFile ||
    isTaken(file) ||
    (fs.existsSync(file) && namesakes.some((it) => it.file === file && subjectOf(project, it)));
  const stems = suffixes.flatMap((suffix) => [name + suffix, `${path.posix.basename(folder)}-${name}${suffix}`]);
  const candidates = folders
    .flatMap((place) => stems.flatMap((stem) => extensions.map((ending) => path.join(root, place, stem + ending))))
    .filter((file) => !isAnothers(file));
  // A config that does not pick up the project's own tests was not understood, so it cannot judge.
  const understood = tests.length === 0 || tests.some(({ file }) => config.picksUp(file));
  // A runner knows a link by the file that it leads to.
  return realPath(candidates.find((file) => understood && config.picksUp(file)) ?? candidates[0]!);
}
