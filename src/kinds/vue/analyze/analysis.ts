import path from 'node:path';
import { ts } from 'ts-morph';
import { rangeOf } from '../../../analysis/compiler/symbols';
import type { KindAnalysis } from '../../../analysis/kind-analysis';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { componentNameOf, isComponentFile } from '../../../model/source-format';
import { COMMON } from '../../../model/subject/shape';
import type { RealCode, Subject } from '../../../model/subject/subject';
import type { Reference } from '../../../model/test/reference';
import { templateOf } from '../../../project/files/template';
import { installedPackage } from '../../../project/packages';
import { Footprint } from '../../dom/analyze/footprint';
import { Outside } from '../../dom/analyze/outside';
import { setUpFiles } from '../../dom/analyze/project-files';
import { calledName, callsIn, codeOf, isHookName, makingCallOf } from '../../dom/analyze/syntax';
import { environmentToAskFor } from '../../dom/analyze/test-set-up';
import { VUE_KIND } from '../model/view';
import { GlobalComponents } from './children';
import { vueCluesOf } from './clues';
import { contentOfRef } from './refs';
import { loadedByRouter } from './routing';
import { isStore, usesStore } from './stores';
import { whatVueLacks } from './test-set-up';
import { readView, type Candidate } from './view-reader';

const MAKES_STATE = /^(ref|shallowRef|reactive|shallowReactive|computed|customRef)$/;
const IS_REACTIVE =
  /^(watch\w*|inject|provide|unref|toValue|toRefs?|on(Before)?(M|Unm)ount(ed)?|onScopeDispose|use[A-Z]\w*)$/;

function mayHoldViews(root: string, file: string, text: string): boolean {
  return (
    isComponentFile(file) ||
    (/\buse[A-Z]|['"](vue|pinia)['"]/.test(text) && installedPackage(root, 'vue') !== undefined)
  );
}

function sortOf(
  builder: ShapeBuilder,
  symbol: ts.Symbol,
  code: ts.Node,
  { name }: Reference,
): Candidate['sort'] | undefined {
  if (isStore(code)) return 'store';
  const value = ts.isExportAssignment(code) ? code.expression : makingCallOf(code);
  if (value && ts.isCallExpression(value) && calledName(value) === 'defineComponent') return 'component';
  const [signature] = builder.checker.getTypeOfSymbol(symbol).getCallSignatures();
  if (!signature) return undefined;
  if (!isHookName(name) && callsIn(code, MAKES_STATE).length > 0) return 'composable';
  if (!isHookName(name)) return usesStore(builder, code) ? 'function' : undefined;
  const reached = [...new Footprint(builder).add(code).code];
  return reached.some((each) => [MAKES_STATE, IS_REACTIVE].some((names) => callsIn(each, names).length > 0))
    ? 'composable'
    : undefined;
}

function candidatesIn(builder: ShapeBuilder, subjects: readonly Subject[]): Candidate[] {
  const { file } = builder;
  return [...builder.references.exportsOfFile(file)].flatMap(([symbol, reference]): Candidate[] => {
    if (isComponentFile(file.fileName) && reference.exported === 'default')
      return [
        { sort: 'component', symbol, code: file, reference: { ...reference, name: componentNameOf(file.fileName) } },
      ];
    const code = codeOf(symbol);
    const isTaken = subjects.some((each) => each.reference === reference && each.kind);
    const sort = code?.getSourceFile() === file && !isTaken && sortOf(builder, symbol, code, reference);
    return sort ? [{ sort, symbol, code, reference }] : [];
  });
}

export const vueAnalysis: KindAnalysis = {
  name: VUE_KIND,

  open({ program, project, file }) {
    if (!isComponentFile(file)) return;
    // The types of jest-dom's matchers come with the file that imports them.
    const typed = setUpFiles(project).filter((each) => /(jest|vitest)-dom/.test(program.textOf(each)));
    for (const each of [...typed, ...new GlobalComponents(program, project.root).reachedFrom(file)]) program.open(each);
  },

  recognise(subjects, builder, { program, project, file }) {
    const candidates = mayHoldViews(project.root, file, builder.file.text) ? candidatesIn(builder, subjects) : [];
    if (candidates.length === 0) return subjects;
    const others = subjects.filter(
      ({ reference }) => !candidates.some((each) => each.reference.exported === reference.exported),
    );
    const text = program.textOf(file);
    const plain = candidates.map(({ reference, code }) => ({
      name: reference.name,
      reference,
      range: ts.isSourceFile(code) ? ([0, text.length] satisfies Subject['range']) : rangeOf(code),
    }));
    const refusal = whatVueLacks(
      project,
      file,
      candidates.some(({ sort }) => sort === 'component'),
    );
    if (refusal) return [...others, ...plain.map((subject) => ({ ...subject, callables: [], refusal }))];

    builder.substitute = (type) => {
      // Nobody reads what a navigation resolves to.
      if (type.getSymbol()?.name === 'NavigationFailure') return COMMON.void;
      const content = contentOfRef(builder.checker, type);
      return content && builder.idOf(content);
    };
    const template = isComponentFile(file) ? templateOf(text, file) : [];
    const surroundings = {
      program,
      project,
      builder,
      template,
      outside: new Outside(builder, (_, code) => isStore(code)),
      clues: vueCluesOf(builder.file, template),
      globals: new GlobalComponents(program, project.root),
    };
    const environment = environmentToAskFor(project);
    const views = plain.map((subject, index): Subject => {
      const { name, reference, range } = subject;
      const view = readView(surroundings, candidates[index]!);
      return {
        ...subject,
        callables: [{ name, callee: reference, signatures: [view.signature], range }],
        kind: { name: VUE_KIND, data: view, findsOwnSteps: true, isNoClass: true, skipsPatterns: true, environment },
      };
    });
    const { outside } = surroundings;
    const indirectCalls = outside.indirectCalls();
    const clients = indirectCalls.flatMap(({ callee: { module = '', path: members } }): RealCode[] =>
      members.length > 0 && path.isAbsolute(module) ? [{ file: module, isSpiedOn: true }] : [],
    );
    Object.assign(views[0]!, {
      indirectCalls,
      realCode: [...outside.realCode, ...clients, ...loadedByRouter(program, file)],
    });
    return [...others, ...views];
  },
};
