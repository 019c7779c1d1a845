import fs from 'node:fs';
import { ts } from 'ts-morph';
import { rangeOf } from '../../../analysis/compiler/symbols';
import type { KindAnalysis } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Subject } from '../../../model/subject/subject';
import type { Reference } from '../../../model/test/reference';
import { capitalize } from '../../../model/words/names';
import { installedPackage } from '../../../project/packages';
import { cluesOf } from '../../dom/analyze/clues';
import { isRoute, routeIdOf } from '../../dom/analyze/declared-routes';
import { Footprint } from '../../dom/analyze/footprint';
import { Outside } from '../../dom/analyze/outside';
import { setUpFiles } from '../../dom/analyze/project-files';
import { callsIn, codeOf, isComponentName, isHookName, nodesIn, symbolAt, tagsIn } from '../../dom/analyze/syntax';
import { environmentToAskFor } from '../../dom/analyze/test-set-up';
import { REACT_KIND } from '../model/view';
import type { Candidate, Export } from './candidate';
import { helperFiles, routeTreeFiles, storeFiles } from './project-files';
import { propsTypeOf, simplifyReactTypes } from './props';
import { findRenderHelper } from './render-helper';
import { dataRouterPreparations } from './routing/react-router';
import { isFrameworkModule, routeModuleOf } from './routing/route-modules';
import { isStore } from './stores';
import { reactSetUpOf, whatReactLacks } from './test-set-up';
import { Usages } from './usages';
import { readView } from './view-reader';

function mayHoldViews(root: string, file: string, text: string): boolean {
  return (
    (file.endsWith('x') || /\buse[A-Z]|['"](react|@tanstack\/react-router)['"]/.test(text)) &&
    installedPackage(root, 'react') !== undefined
  );
}

/** Such as `const Dialog = Primitive.Root`, which has no code to test. */
function isAlias({ checker }: ShapeBuilder, code: ts.Node): boolean {
  const value = ts.isVariableDeclaration(code) ? code.initializer : undefined;
  const named = value && ts.isIdentifier(value) ? codeOf(symbolAt(checker, value)) : undefined;
  return named
    ? named.getSourceFile() !== code.getSourceFile()
    : value !== undefined && ts.isPropertyAccessExpression(value);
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

function exportsOf({ references, file }: ShapeBuilder): Export[] {
  return [...references.exportsOfFile(file)].flatMap(([symbol, reference]) => {
    const code = codeOf(symbol);
    return code?.getSourceFile() === file ? [{ symbol, code, reference }] : [];
  });
}

function candidatesAmong(exports: readonly Export[], subjects: readonly Subject[], builder: ShapeBuilder): Candidate[] {
  return exports.flatMap(({ symbol, code, reference }) => {
    const isFree = subjects.some((each) => each.reference === reference && !each.kind);
    const form = isFree && formOf(builder, symbol, code, reference);
    // A tag that starts with a small letter would be taken for an HTML element.
    const name = form === 'component' ? capitalize(reference.name) : reference.name;
    return form ? [{ form, symbol, code, reference: { ...reference, name } }] : [];
  });
}

/** A route takes the place of its parts, which are tested through it. */
function withRoutes(builder: ShapeBuilder, views: readonly Candidate[], exports: readonly Export[]): Candidate[] {
  const declared = exports.filter(({ code }) => isRoute(code));
  const routes = declared.map((each): Candidate => {
    const { mentions } = new Footprint(builder).add(each.code);
    const pages = views.filter(
      ({ symbol, form }) => form === 'component' && mentions.some((mention) => mention.symbol === symbol),
    );
    return { ...each, form: 'component', route: new Map(pages.map((page) => [page.reference.name, page])) };
  });
  const parts = routeModuleOf(builder, exports);
  const pages = views.filter(
    ({ form, symbol, reference }) =>
      form === 'component' &&
      !parts.has(reference.name) &&
      (!propsTypeOf(builder.checker, symbol) || (isFrameworkModule(builder.file) && reference.exported === 'default')),
  );
  const page = pages.find(({ reference }) => /^(default|Component)$/.test(reference.exported!)) ?? pages[0];
  if (page && parts.size > 0) routes.push({ ...page, route: parts });
  const taken = routes.flatMap((each) => [each, ...each.route!.values()]).map(({ symbol }) => symbol);
  return [...views.filter(({ symbol }) => !taken.includes(symbol)), ...routes];
}

export const reactAnalysis: KindAnalysis = {
  name: REACT_KIND,

  open({ program, project, file }) {
    const text = program.open(file).getFullText();
    if (!mayHoldViews(project.root, file, text)) return;
    // The generated tree imports the whole application, so it is read only for the types that nothing else has.
    if (/\b(create\w*FileRoute|useRouteContext|useLoaderData)\b/.test(text))
      for (const each of routeTreeFiles(project.root)) program.open(each);
    // The types of jest-dom's matchers come with the file that imports them.
    const typed = setUpFiles(project).filter((each) => fs.readFileSync(each, 'utf8').includes('jest-dom'));
    for (const each of [...typed, ...helperFiles(project.root), ...storeFiles(project.root)]) program.open(each);
  },

  recognise(subjects, builder, { program, project, file }) {
    if (!mayHoldViews(project.root, file, builder.file.text)) return subjects;
    const exports = exportsOf(builder);
    const found = withRoutes(builder, candidatesAmong(exports, subjects, builder), exports);
    const taken = found.flatMap((each) => [each, ...(each.route?.values() ?? [])]).map(({ symbol }) => symbol);
    const subjectOf = (symbol: ts.Symbol): Subject | undefined =>
      subjects.find(({ reference }) => exports.some((each) => each.symbol === symbol && each.reference === reference));
    const others = subjects.filter((subject) => !taken.some((symbol) => subjectOf(symbol) === subject));
    const candidates = found
      .filter(({ code }) => !isAlias(builder, code))
      .map((candidate) => ({ ...candidate, range: subjectOf(candidate.symbol)?.range ?? rangeOf(candidate.code) }));
    if (candidates.length === 0) return others;
    const refusal = whatReactLacks(
      project,
      candidates.some(({ form }) => form === 'component'),
    );
    if (refusal)
      return [
        ...others,
        ...candidates.map(({ reference, range }) => ({
          name: reference.name,
          reference,
          range,
          callables: [],
          refusal,
        })),
      ];

    simplifyReactTypes(builder);
    const sources = (files: string[]): ts.SourceFile[] =>
      files.flatMap((each) => program.compiler.getSourceFile(each) ?? []);
    const surroundings = {
      builder,
      outside: new Outside(builder, isStore),
      clues: cluesOf(builder.file),
      setUp: reactSetUpOf(project, program.options, builder.file.text),
      helper: findRenderHelper(builder, sources(helperFiles(project.root))),
      storeFiles: sources(storeFiles(project.root)),
      usages: new Usages(project.root, file, program.options),
      replacesLocation: project.runner.name === 'vitest' && !installedPackage(project.root, 'happy-dom'),
      forDataRouter: dataRouterPreparations(project),
    };
    const environment = environmentToAskFor(project);
    const views = candidates.map((candidate): Subject => {
      const view = readView(surroundings, candidate);
      const { reference, range } = candidate;
      return {
        name: isRoute(candidate.code) ? `${reference.name} ${routeIdOf(candidate.code) ?? ''}`.trim() : reference.name,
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
