import fs from 'node:fs';
import { ts } from 'ts-morph';
import type { KindAnalysis } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shape-builder';
import { capitalize } from '../../../model/names';
import type { Reference } from '../../../model/reference';
import type { Subject } from '../../../model/subject';
import { installedPackage } from '../../../project/packages';
import { REACT_KIND } from '../model/view';
import { cluesOf } from './clues';
import { Footprint } from './footprint';
import { Outside } from './outside';
import { helperFiles, setUpFiles, storeFiles } from './project-files';
import { simplifyReactTypes } from './props';
import { findRenderHelper } from './render-helper';
import { isStore } from './stores';
import { callsIn, codeOf, isComponentName, isHookName, nodesIn, tagsIn } from './syntax';
import { environmentToAskFor, testSetUpOf, whatIsLacking } from './test-set-up';
import { readView, type Candidate } from './view-reader';

function mayHoldViews(root: string, file: string, text: string): boolean {
  return (file.endsWith('x') || /\buse[A-Z]|['"]react['"]/.test(text)) && installedPackage(root, 'react') !== undefined;
}

/** Such as `const Dialog = Primitive.Root`, which has no code to test. */
function isAlias(code: ts.Node): boolean {
  const value = ts.isVariableDeclaration(code) ? code.initializer : undefined;
  return value !== undefined && ts.isPropertyAccessExpression(value);
}

function formOf(
  builder: ShapeBuilder,
  symbol: ts.Symbol,
  code: ts.Node,
  reference: Reference,
): Candidate['form'] | undefined {
  const { checker } = builder;
  const reached = (): ts.Node[] => [...new Footprint(builder).add(code).code];
  const type = checker.getTypeOfSymbol(symbol);
  const [signature] = type.getCallSignatures();
  if (isHookName(reference.name) && signature) {
    const isMade = !ts.isFunctionLike(ts.isVariableDeclaration(code) ? code.initializer : code);
    return isMade || reached().some((each) => isStore(builder, each) || callsIn(each, /^use([A-Z]|$)/).length > 0)
      ? 'hook'
      : undefined;
  }
  if (!isComponentName(reference.name) && reference.exported !== 'default') return undefined;
  if (!signature)
    return type.getConstructSignatures()[0]?.getReturnType().getProperty('setState') ? 'component' : undefined;
  const returned = checker.getAwaitedType(signature.getReturnType()) ?? signature.getReturnType();
  const rendersTags = tagsIn(code).length + nodesIn(code, ts.isJsxFragment).length > 0;
  const isElement = /^(JSX\.)?(Element|ReactNode|ReactPortal)\b|\bReactElement\b|\| Element\b/.test(
    checker.typeToString(returned),
  );
  const onlyRunsHooks = returned.flags & ts.TypeFlags.Null && callsIn(code, /^use[A-Z]/).length > 0;
  return isElement || onlyRunsHooks || (rendersTags && returned.flags & ts.TypeFlags.Any) ? 'component' : undefined;
}

function candidatesAmong(subjects: readonly Subject[], builder: ShapeBuilder): Map<Subject, Candidate> {
  const candidates = new Map<Subject, Candidate>();
  for (const [symbol, reference] of builder.references.exportsOfFile(builder.file)) {
    const subject = subjects.find((each) => each.reference === reference && !each.kind);
    const code = subject && codeOf(symbol);
    const form = code && formOf(builder, symbol, code, reference);
    // A tag that starts with a small letter would be taken for an HTML element.
    const name = form === 'component' ? capitalize(reference.name) : reference.name;
    if (form) candidates.set(subject, { form, symbol, code, reference: { ...reference, name } });
  }
  return candidates;
}

export const reactAnalysis: KindAnalysis = {
  name: REACT_KIND,

  open({ program, project, file }) {
    if (!mayHoldViews(project.root, file, program.open(file).getFullText())) return;
    // The types of jest-dom's matchers come with the file that imports them.
    const typed = setUpFiles(project).filter((each) => fs.readFileSync(each, 'utf8').includes('jest-dom'));
    for (const each of [...typed, ...helperFiles(project.root), ...storeFiles(project.root)]) program.open(each);
  },

  recognise(subjects, builder, { program, project, file }) {
    if (!mayHoldViews(project.root, file, builder.file.text)) return subjects;
    const found = candidatesAmong(subjects, builder);
    const others = subjects.filter((subject) => !found.has(subject));
    const candidates = [...found].filter(([, { code }]) => !isAlias(code));
    if (candidates.length === 0) return others;
    const refusal = whatIsLacking(
      project,
      candidates.some(([, { form }]) => form === 'component'),
    );
    if (refusal)
      return [
        ...others,
        ...candidates.map(([{ name, reference, range }]) => ({ name, reference, range, callables: [], refusal })),
      ];

    simplifyReactTypes(builder);
    const sources = (files: string[]): ts.SourceFile[] =>
      files.flatMap((each) => program.compiler.getSourceFile(each) ?? []);
    const surroundings = {
      builder,
      outside: new Outside(builder),
      clues: cluesOf(builder.file),
      setUp: testSetUpOf(project, program.options, builder.file.text),
      helper: findRenderHelper(builder, sources(helperFiles(project.root))),
      storeFiles: sources(storeFiles(project.root)),
    };
    const environment = environmentToAskFor(project);
    const views = candidates.map(([{ range }, candidate]): Subject => {
      const view = readView(surroundings, candidate);
      const { reference } = view;
      return {
        name: reference.name,
        reference,
        range,
        callables: [{ name: reference.name, callee: reference, signatures: [view.signature], range }],
        kind: { name: REACT_KIND, data: view, findsOwnSteps: true, isNoClass: true, skipsPatterns: true, environment },
      };
    });
    const { outside } = surroundings;
    Object.assign(views[0]!, { indirectCalls: outside.indirectCalls(), realCode: outside.realCode });
    return [...others, ...views];
  },
};
