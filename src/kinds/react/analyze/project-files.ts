import { CODE_ENDINGS } from '../../../project/files/paths';
import { installedPackage } from '../../../project/packages';
import { filesHolding, filesMatching } from '../../dom/analyze/project-files';
import { TESTING_LIBRARY } from '../model/view';
import { MAKES_STORE } from './redux';

const HELPERS = [
  `**/{test,tests,__tests__,testing,test-utils,testUtils}/**/*.${CODE_ENDINGS}`,
  `**/*{test-util,testUtil,test-helper,testHelper,testing-library,render}*.${CODE_ENDINGS}`,
];
const STORES = [`**/{*store*,*Store*,store/index,redux/index}.${CODE_ENDINGS}`];

/** The files that may hold a function to render with. An async one is no candidate, and would only be slow to read. */
export function helperFiles(root: string): string[] {
  const declaresHelper = /(?<!async )function \w*[rR]ender|const \w*[rR]ender\w*(:.*)? = (?!async)/;
  return filesHolding(root, HELPERS, (text) => text.includes(TESTING_LIBRARY) && declaresHelper.test(text));
}

export function storeFiles(root: string): string[] {
  const makesStore = (text: string): boolean => MAKES_STORE.test(text) && /redux/.test(text);
  return installedPackage(root, 'react-redux') ? filesHolding(root, STORES, makesStore) : [];
}

/** What TanStack Router generates, which gives each route the types of those above it. */
export function routeTreeFiles(root: string): string[] {
  return filesHolding(root, ['**/routeTree.gen.ts'], () => true);
}

export function splitsRoutes(root: string): boolean {
  const splits = (text: string): boolean => /\bautoCodeSplitting:\s*true/.test(text);
  return filesHolding(root, [`vite{,st}.config.${CODE_ENDINGS}`], splits).length > 0;
}

/** The sources that may hold JSX. */
export function markupFiles(root: string): string[] {
  return filesMatching(root, ['**/*.{tsx,jsx}']).filter((file) => !/\.stories\.\w+$/.test(file));
}
