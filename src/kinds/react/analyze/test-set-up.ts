import path from 'node:path';
import { ts } from 'ts-morph';
import { installedPackage } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { DOM_ENVIRONMENT, testSetUpOf, whatIsLacking } from '../../dom/analyze/test-set-up';
import { USER_EVENT } from '../../dom/model/view';
import { TESTING_LIBRARY, type ReactSetUp } from '../model/view';

const DOM = '@testing-library/dom';

/** Before version 16, React Testing Library brought its own. */
function domLibraryOf(root: string): string | undefined {
  return installedPackage(installedPackage(root, TESTING_LIBRARY)?.folder ?? root, DOM)?.folder;
}

/** The cause and the remedy, if the project cannot run tests of components and hooks. */
export function whatReactLacks(project: Project, needsUser: boolean): [cause: string, remedy: string] | undefined {
  const wanted = ['react-dom', TESTING_LIBRARY, ...(needsUser ? [USER_EVENT.module!] : [])];
  return whatIsLacking(project, 'React components and hooks', [
    ...wanted.filter((name) => !installedPackage(project.root, name)),
    DOM_ENVIRONMENT,
    ...(domLibraryOf(project.root) ? [] : [DOM]),
  ]);
}

export function reactSetUpOf(project: Project, { jsx }: ts.CompilerOptions, source: string): ReactSetUp {
  const isAutomatic = jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
  const { folder, manifest } = installedPackage(domLibraryOf(project.root)!, 'dom-accessibility-api')!;
  return {
    ...testSetUpOf(project),
    // Where the compiler leaves JSX to another tool, the source shows what that tool needs.
    needsReactInScope: jsx === ts.JsxEmit.React || (!isAutomatic && /^import (\* as )?React\b/m.test(source)),
    accessibility: path.join(folder, String(manifest.main)),
  };
}
