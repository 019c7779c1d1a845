import path from 'node:path';
import { importsOf, leadsTo } from '../conventions/imported-files';
import { isData, stringsOf } from '../files/jsonc';
import { firstExisting, isInside } from '../files/paths';
import { readTextFileIfExists } from '../files/text-file';
import { installedPackage } from '../packages';
import { readLiteralConfig } from './literal-config';

/** Each runs the specs of its own folders, and takes any other file there for one of them. */
const TOOLS = ['@playwright/test', 'playwright', 'cypress', '@wdio/cli', 'testcafe', 'detox'];
const TOOL_MODULE = /^(@playwright\/(test|experimental-ct-\w+)|playwright\/test|@wdio\/globals|testcafe|detox)$/;
const TOOL_GLOBAL = /^\s*(cy\.\w+|await (browser\.url|device\.launchApp))\(/m;
const PLAYWRIGHT_CONFIGS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ending) => `playwright.config.${ending}`);

export function usesEndToEndTool(text: string): boolean {
  return importsOf(text).some((specifier) => TOOL_MODULE.test(specifier)) || TOOL_GLOBAL.test(text);
}

/** The folders that a Playwright config names, and whether it runs every spec in them. */
function playwrightFolders(root: string, file: string | undefined): { folder: string; takesAll: boolean }[] {
  const config = file === undefined ? {} : readLiteralConfig(file);
  return [config, ...[config.projects].flat().filter(isData)].flatMap((own) =>
    stringsOf(own.testDir)
      .map((name) => path.resolve(root, name))
      .filter((folder) => folder !== root)
      .map((folder) => ({ folder, takesAll: ![config, own].some((it) => 'testMatch' in it || 'testIgnore' in it) })),
  );
}

/** The tests of a package that another tool runs against the whole application. */
export class EndToEndTests {
  private readonly configured: ReturnType<typeof playwrightFolders>;
  /** Without any sign of a tool, the tests need not be read. */
  private readonly mayExist: boolean;

  constructor(root: string) {
    const config = firstExisting(root, PLAYWRIGHT_CONFIGS);
    this.configured = playwrightFolders(root, config);
    this.mayExist = config !== undefined || TOOLS.some((name) => installedPackage(root, name));
  }

  has(file: string): boolean {
    if (this.configured.some(({ folder, takesAll }) => takesAll && isInside(folder, file))) return true;
    const usesTool = (each: string): boolean => usesEndToEndTool(readTextFileIfExists(each)?.text ?? '');
    if (!this.mayExist || usesTool(file)) return this.mayExist;
    // A spec may take `test` from a file of fixtures.
    const takesTest = /\btest\b[^}]*\}\s*from\s*['"]\./.test(readTextFileIfExists(file)?.text ?? '');
    return takesTest && leadsTo(file, usesTool);
  }

  /** The folders that the tool's config names, and those that hold one of its specs among `files`. */
  folders(files: readonly string[]): string[] {
    const holding = files.filter((file) => this.has(file)).map((file) => path.dirname(file));
    return [...new Set([...this.configured.map(({ folder }) => folder), ...holding])];
  }
}
