import type { ts } from 'ts-morph';
import type { KindAnalysis } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { classOfSubject } from '../../../analysis/syntax/expressions';
import type { Subject } from '../../../model/subject/subject';
import { installCommand, installedPackage } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { COMPONENT_KIND } from '../model/component';
import { INJECTABLE_KIND } from '../model/injectable';
import { angularDecoration } from './angular-syntax';
import { asComponentClass } from './component-class';
import { asComponent } from './components';
import { fitRouterShapes, simplifyAngularTypes } from './framework-shapes';
import { asInjectable } from './injectables';
import { moduleFileOf } from './module-scope';

const IMPORTS_ANGULAR = /from ['"]@angular\//;

/** The cause and the remedy, if nothing in the project compiles Angular for its tests. */
function whyNotBuilt({ root, runner }: Project): Subject['refusal'] {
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

/** The class of a subject, with the decorator that makes it a part of a page or a module. */
function declarable(
  builder: ShapeBuilder,
  subject: Subject,
): { role: string; declaration: ts.ClassDeclaration } | undefined {
  const declaration = subject.instances && classOfSubject(builder.file, subject);
  const decoration = declaration && angularDecoration(builder.checker, declaration, /^(Component|Directive|NgModule)$/);
  return decoration && { role: decoration.name, declaration };
}

function refused({ name, reference, range }: Subject, refusal: Subject['refusal']): Subject {
  return { name, reference, range, callables: [], refusal };
}

/** It goes first, and prepares the builder for both kinds. */
export const componentAnalysis: KindAnalysis = {
  name: COMPONENT_KIND,
  open({ program, project, file }) {
    const text = program.textOf(file);
    const module = IMPORTS_ANGULAR.test(text) ? moduleFileOf(project.root, file, text) : undefined;
    if (module) program.open(module);
  },
  recognise(subjects, builder, request) {
    if (!IMPORTS_ANGULAR.test(builder.file.text)) return subjects;
    const refusal = whyNotBuilt(request.project);
    if (refusal) return subjects.map((subject) => refused(subject, refusal));
    simplifyAngularTypes(builder);
    return subjects.flatMap((subject) => {
      const found = declarable(builder, subject);
      if (found?.role === 'Component')
        return [
          asComponent(subject, found.declaration, builder, request),
          ...asComponentClass(subject, found.declaration, builder, request),
        ];
      if (found?.role === 'NgModule') return [];
      const cause = `${subject.name} is a directive, which gets no tests of its own.`;
      return [found ? refused(subject, [cause, 'Test it through a component that uses it.']) : subject];
    });
  },
};

export const injectableAnalysis: KindAnalysis = {
  name: INJECTABLE_KIND,
  recognise(subjects, builder, request) {
    if (!IMPORTS_ANGULAR.test(builder.file.text)) return subjects;
    const found = subjects.map((each) =>
      each.kind || each.refusal ? each : (asInjectable(each, builder, request) ?? each),
    );
    fitRouterShapes(builder);
    return found;
  },
};
