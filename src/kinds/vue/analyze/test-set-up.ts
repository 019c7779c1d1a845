import path from 'node:path';
import { isComponentFile } from '../../../model/source-format';
import type { Subject } from '../../../model/subject/subject';
import { existingTests, sampleTests } from '../../../project/conventions/existing-tests';
import { dependsOn, installedPackage, nearestPackage, withMonorepo, type Package } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { DOM_ENVIRONMENT, testSetUpOf, whatIsLacking } from '../../dom/analyze/test-set-up';
import { USER_EVENT } from '../../dom/model/view';
import { TEST_UTILS, TESTING_LIBRARY, type VueSetUp } from '../model/view';

/** Another package may have brought it, under whatever name a test could not rely on. */
function isDeclared({ root }: Project, name: string): boolean {
  const isListed = withMonorepo(nearestPackage(root)!).some((owner) => dependsOn(owner, name));
  return isListed && installedPackage(root, name) !== undefined;
}

/** Where the project has both, the one that its tests use more. Testing Library needs `user-event` beside it. */
function libraryOf(project: Project, file: string): VueSetUp['library'] {
  const hasUtils = isDeclared(project, TEST_UTILS);
  if (!isDeclared(project, TESTING_LIBRARY)) return hasUtils ? TEST_UTILS : undefined;
  if (!hasUtils) return TESTING_LIBRARY;
  const tests = sampleTests(existingTests(project.root, file));
  const count = (use: RegExp): number => tests.filter(({ text }) => use.test(text)).length;
  const prefersUtils = count(/\b(shallowM|m)ount\(/) > count(/\brender\(/);
  return prefersUtils || !installedPackage(project.root, USER_EVENT.module!) ? TEST_UTILS : TESTING_LIBRARY;
}

function accessibilityOf(root: string): string | undefined {
  const found = [TESTING_LIBRARY, '@testing-library/dom', 'dom-accessibility-api'].reduce<Package | undefined>(
    (owner, name) => installedPackage(owner?.folder ?? root, name),
    undefined,
  );
  return found && path.join(found.folder, String(found.manifest.main));
}

export function vueSetUpOf(project: Project, file: string, isComponent: boolean): VueSetUp {
  const library = isComponent ? libraryOf(project, file) : undefined;
  const accessibility = library === TESTING_LIBRARY ? accessibilityOf(project.root) : undefined;
  // Without a library, keys are pressed with plain events.
  const common = { ...testSetUpOf(project), hasUser: true };
  return { ...common, library, accessibility, hasTestUtils: isDeclared(project, TEST_UTILS) };
}

/** The cause and the remedy, if the project cannot run the tests. */
export function whatVueLacks(project: Project, file: string, isComponent: boolean): Subject['refusal'] {
  const { root, runner } = project;
  const what = isComponent ? 'Vue components' : 'composables and Pinia stores';
  const version = installedPackage(root, 'vue')?.manifest.version;
  if (parseInt(String(version)) < 3)
    return [`Tests of ${what} need Vue 3, and the project has ${String(version)}.`, 'Test this file by hand.'];
  if (runner.name !== 'vitest')
    return [`Tests of ${what} need Vitest.`, 'Install it, and set "runner" in uta.config.json to "vitest".'];
  const library = isComponent ? libraryOf(project, file) : undefined;
  const wanted = [
    'vue',
    ...(isComponentFile(file) ? ['@vitejs/plugin-vue'] : []),
    ...(library === TESTING_LIBRARY ? [USER_EVENT.module!] : []),
  ];
  return whatIsLacking(project, what, [
    ...wanted.filter((name) => !installedPackage(root, name)),
    ...(isComponent && !library ? [TEST_UTILS] : []),
    DOM_ENVIRONMENT,
  ]);
}
