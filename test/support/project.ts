import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export const checkout = path.resolve(import.meta.dirname, '../..');

export type Files = Record<string, string | Buffer | object>;

export interface TempProject {
  root: string;
  path(file: string): string;
  read(file: string): string;
  /** An object is written as JSON. */
  write(files: Files): void;
  /** Every file outside linked packages, relative to the root. */
  list(): string[];
}

export interface ProjectOptions {
  /** The packages of this checkout that the project can import, in place of the usual ones. */
  packages?: string[];
  /** The name of the project's folder. */
  folder?: string;
  /** The folder whose node_modules holds the packages, when it is not this checkout. */
  from?: string;
}

const PACKAGES = ['vitest', 'sinon', '@types/node', '@types/sinon'];

const DEFAULT_FILES = {
  'package.json': { name: 'sample', private: true, type: 'module' },
  'tsconfig.json': {
    compilerOptions: {
      target: 'ES2022',
      // Most tests start a compiler, which would spend much of its time on the DOM's types.
      lib: ['ES2022'],
      module: 'ESNext',
      moduleResolution: 'Bundler',
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      types: ['node'],
    },
  },
};

const made: string[] = [];

afterAll(() => {
  for (const folder of made.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

function filesIn(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isSymbolicLink()) return [];
    if (!entry.isDirectory()) return [entry.name];
    return filesIn(path.join(folder, entry.name)).map((file) => `${entry.name}/${file}`);
  });
}

/** A temporary folder with nothing in it. Like every project here, it is removed after the test file. */
export function emptyProject(folder = 'project'): TempProject {
  const parent = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'uta-test-')));
  made.push(parent);
  const root = path.join(parent, folder);
  fs.mkdirSync(root);
  return {
    root,
    path: (file) => path.join(root, file),
    read: (file) => fs.readFileSync(path.join(root, file), 'utf8'),
    list: () => filesIn(root).sort(),
    write(files) {
      for (const [file, content] of Object.entries(files)) {
        const isText = typeof content === 'string' || Buffer.isBuffer(content);
        fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
        fs.writeFileSync(path.join(root, file), isText ? content : `${JSON.stringify(content, null, 2)}\n`);
      }
    },
  };
}

/** `npm run test:versions` names a toolchain whose Vitest takes the place of this checkout's. */
export function linkPackage(project: TempProject, name: string, from = checkout): void {
  const holder = (name === 'vitest' && from === checkout && process.env.UTA_TEST_VITEST) || from;
  const link = project.path(`node_modules/${name}`);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(fs.realpathSync(path.join(holder, 'node_modules', name)), link, 'junction');
}

/** A temporary Vitest project with these files, and a package.json and tsconfig.json unless they are among them. */
export function makeProject(
  files: Files = {},
  { packages = PACKAGES, folder, from = checkout }: ProjectOptions = {},
): TempProject {
  const project = emptyProject(folder);
  project.write({ ...DEFAULT_FILES, ...files });
  for (const name of packages) linkPackage(project, name, from);
  return project;
}

/** A temporary copy of test/fixtures/<name>, with `files` written over it. */
export function copyFixture(name: string, files: Files = {}, options: ProjectOptions = {}): TempProject {
  const project = makeProject({}, options);
  const filter = (source: string) => path.basename(source) !== 'node_modules';
  fs.cpSync(path.resolve(checkout, 'test/fixtures', name), project.root, { recursive: true, filter });
  project.write(files);
  return project;
}
