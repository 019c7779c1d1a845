import type { KindAnalysis } from '../../../analysis/kind-analysis';
import { classOfSubject } from '../../../analysis/syntax/expressions';
import type { Subject } from '../../../model/subject/subject';
import { installCommand, installedPackage } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { INJECTABLE_KIND } from '../model/injectable';
import { angularDecoration } from './angular-syntax';
import { addRouterExamples, simplifyAngularTypes } from './framework-shapes';
import { asInjectable } from './injectables';

export const IMPORTS_ANGULAR = /from ['"]@angular\//;

/** The cause and the remedy, if nothing in the project compiles Angular for its tests. */
export function whyNotBuilt({ root, runner }: Project): Subject['refusal'] {
  if (runner.isBuiltByAngular || (runner.name === 'jest' && installedPackage(root, 'jest-preset-angular')))
    return undefined;
  const isJest = runner.name === 'jest';
  const packages = isJest
    ? ['jest-preset-angular', 'jest-environment-jsdom']
    : ['@analogjs/vite-plugin-angular', '@analogjs/vitest-angular', 'jsdom'];
  const lacking = [
    ...(runner.missing ? ['vitest@4'] : []),
    ...packages.filter((name) => !installedPackage(root, name)),
  ];
  const setUp = isJest ? "name the preset in Jest's config" : `add Analog's plugin to Vitest's config`;
  return [
    'Tests of Angular code need "ng test" with Vitest, Analog\'s plugin for Vitest, or jest-preset-angular.',
    lacking.length > 0
      ? `Run "${installCommand(root, lacking)}", and ${setUp}.`
      : `Start the tests with Vitest, and ${setUp}.`,
  ];
}

export const injectableAnalysis: KindAnalysis = {
  name: INJECTABLE_KIND,
  recognise(subjects, builder, request) {
    if (!IMPORTS_ANGULAR.test(builder.file.text)) return subjects;
    const refusal = whyNotBuilt(request.project);
    if (refusal)
      return subjects.map(({ name, reference, range }) => ({ name, reference, range, callables: [], refusal }));
    simplifyAngularTypes(builder);
    const found = subjects.flatMap((subject): Subject[] => {
      const declaration = subject.kind ? undefined : subject.instances && classOfSubject(builder.file, subject);
      const { name: role } =
        (declaration && angularDecoration(builder.checker, declaration, /^(Component|Directive|NgModule)$/)) ?? {};
      if (role === 'NgModule') return [];
      if (!role) return [subject.kind ? subject : (asInjectable(subject, builder, request) ?? subject)];
      const { name, reference, range } = subject;
      const cause = `${name} is a ${role.toLowerCase()}, which gets no tests of its own.`;
      return [{ name, reference, range, callables: [], refusal: [cause, 'Test it through a component that uses it.'] }];
    });
    addRouterExamples(builder);
    return found;
  },
};
