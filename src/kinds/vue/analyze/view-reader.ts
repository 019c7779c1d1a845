import path from 'node:path';
import { ts } from 'ts-morph';
import type { KindRequest } from '../../../analysis/kind-analysis';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature } from '../../../analysis/shapes/signatures';
import { COMMON, type Parameter } from '../../../model/subject/shape';
import type { Reference } from '../../../model/test/reference';
import { elementsOf, type TemplateNode } from '../../../project/files/template';
import { Footprint, STARTS_TIMER, usesOf, type Mention } from '../../dom/analyze/footprint';
import { hookFunctionsOf } from '../../dom/analyze/hook-functions';
import { Outside } from '../../dom/analyze/outside';
import { dataShape, member, parameter } from '../../dom/analyze/shapes';
import { StorageReader } from '../../dom/analyze/storage';
import { calledName, callsIn, makingCallOf, nodesIn } from '../../dom/analyze/syntax';
import { STORAGE_AREAS, type Clues } from '../../dom/model/view';
import type { Application, VueView } from '../model/view';
import { childTagsIn, GlobalComponents } from './children';
import { injectionsIn } from './injections';
import { importsComponents, pluginsFor } from './plugins';
import { givenTo } from './props';
import { refPlacesIn, settersOf } from './refs';
import { notesNavigation, routingOf } from './routing';
import { slotsIn } from './slots';
import { isStore, storesOf } from './stores';
import { vueSetUpOf } from './test-set-up';

/** These work only while a component is being set up. */
const NEEDS_HOST =
  /^(on(Before)?(Mount|Unmount|Update)(e?d)?|on(Dea|A)ctivated|inject|provide|getCurrentInstance|useAttrs|useSlots|useTemplateRef)$/;
const CLEANS_UP = /^(on(Before)?Unmount(ed)?|onScopeDispose|onWatcherCleanup|onCleanup|(before)?[uU]nmount(ed)?)$/;

const READS_DAYS = /\.split\(['"]-['"]\)|T00:00/;

const ERROR_MESSAGE = /\bmessage(?:\.toLowerCase\(\))?\??(?:\.includes\(| === )(['"])(.+?)\1/g;
const MOST_MESSAGES = 3;

export interface Candidate {
  sort: 'component' | 'composable' | 'store' | 'function';
  symbol: ts.Symbol;
  code: ts.Node;
  reference: Reference;
}

/** What the views of one file share. */
export interface Surroundings extends Pick<KindRequest, 'program' | 'project'> {
  builder: ShapeBuilder;
  outside: Outside;
  template: TemplateNode[];
  clues: Clues;
  globals: GlobalComponents;
}

function componentFilesOf({ code }: Footprint): ts.SourceFile[] {
  return [...code].filter(ts.isSourceFile);
}

/** Adds the components that its templates name without an import, and theirs, and returns them. */
function addGlobals({ program, globals }: Surroundings, footprint: Footprint): Application['components'] {
  const found = new Map<string, string>();
  for (const code of footprint.code) {
    for (const [name, file] of ts.isSourceFile(code) ? globals.of(code.fileName) : []) {
      const source = program.compiler.getSourceFile(file);
      if (source) footprint.add(source);
      found.set(name, file);
    }
  }
  return [...found].map(([name, module]) => ({ name, reference: { module, exported: 'default', name, path: [] } }));
}

function awaitsInSetup(file: ts.SourceFile): boolean {
  return nodesIn(file, ts.isAwaitExpression).some((node) => !ts.findAncestor(node, ts.isFunctionLike));
}

function holdsState(code: ts.Node): boolean {
  const making = makingCallOf(code);
  const isReactive = making !== undefined && /^(shallowRef|ref|reactive)$/.test(calledName(making));
  const value = ts.isVariableDeclaration(code) ? code.initializer : undefined;
  const isCache = value !== undefined && /^new (Map|Set)\b[^(]*\(\)$/.test(value.getText());
  return isReactive || isCache || (ts.isVariableDeclaration(code) && (code.parent.flags & ts.NodeFlags.Let) !== 0);
}

function homeOf(footprint: Footprint, needsApplication: boolean, cleansUp: boolean): VueView['home'] {
  if (needsApplication || [...footprint.code].some((code) => callsIn(code, NEEDS_HOST).length > 0)) return 'host';
  return cleansUp || footprint.usesOf(/^@vueuse\//).length > 0 ? 'scope' : 'none';
}

type Own = Pick<
  VueView,
  'functions' | 'refs' | 'changeable' | 'outputs' | 'slots' | 'isDestructured' | 'mayReturnNothing' | 'isAsync'
> & {
  parameters: Parameter[];
  /** What the test's own content for slots says. */
  slotTexts?: string[];
};

function ofComponent({ builder, template, clues }: Surroundings, { symbol }: Candidate, footprint: Footprint): Own {
  const isAsync =
    componentFilesOf(footprint).some(awaitsInSetup) &&
    (awaitsInSetup(builder.file) || !elementsOf(template).some(({ tag }) => /^suspense$/i.test(tag)));
  const outlets = slotsIn(builder, template, clues, !isAsync);
  const { shape, props, slots, outputs } = givenTo(builder, symbol, outlets, clues);
  return {
    parameters: [parameter('props', shape)],
    changeable: props.filter((name) => clues.watched.includes(name)),
    isAsync,
    slots,
    slotTexts: outlets.flatMap(({ texts }) => texts),
    outputs,
    functions: [],
    refs: [],
    isDestructured: false,
    mayReturnNothing: false,
  };
}

function ofHook({ builder }: Surroundings, { sort, symbol, code }: Candidate): Own {
  const { checker } = builder;
  const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures() as [ts.Signature];
  const returned = checker.getAwaitedType(signature.getReturnType()) ?? signature.getReturnType();
  const isComposable = sort !== 'store';
  const taken = isComposable ? signature.parameters : [];
  const refs = taken.flatMap((each, index) => refPlacesIn(checker, checker.getTypeOfSymbol(each), index));
  const members = refPlacesIn(checker, returned, 0);
  const mayReturnNothing = returned !== returned.getNonNullableType();
  return {
    parameters: isComposable ? declaredSignature(builder, signature, 0, COMMON.void).parameters : [],
    changeable: refs.flatMap(({ path: [place, key], maker }) => (maker === 'ref' && key === undefined ? place : [])),
    slots: {},
    isAsync: returned !== signature.getReturnType(),
    functions: [...hookFunctionsOf(builder, returned), ...(isComposable ? settersOf(builder, code, returned) : [])],
    refs,
    isDestructured:
      isComposable &&
      !mayReturnNothing &&
      !checker.isTupleType(returned) &&
      members.some(({ path }) => path.length > 1),
    mayReturnNothing,
  };
}

export function readView(surroundings: Surroundings, candidate: Candidate): VueView {
  const { builder, outside, clues, program, project, globals, template } = surroundings;
  const { sort, code, reference } = candidate;
  const isComponent = sort === 'component';
  const isStubbed = (mention: Mention): boolean =>
    notesNavigation(builder, outside, mention) || outside.isStubbed(mention);
  const footprint = new Footprint(builder, isStubbed).add(code);
  const components = addGlobals(surroundings, footprint);
  // What the children read of the data must be there too.
  for (const each of footprint.code) if (each.getSourceFile() !== builder.file) outside.noteUsage(each);
  outside.addFrom(footprint);
  const files = componentFilesOf(footprint).map(({ fileName }) => fileName);
  for (const file of files) outside.realCode.push({ file: path.resolve(file) });
  const text = [...footprint.code]
    .map((each) => (ts.isSourceFile(each) ? program.textOf(each.fileName) : each.getText()))
    .join('\n');
  const routing = routingOf(builder, text);
  const plugins = pluginsFor(
    project,
    text,
    files.flatMap((file) => globals.unknownIn(file)),
  );
  const injections = injectionsIn(builder, footprint);
  const inputs = [...(routing ? [routing.url] : []), ...injections.map(({ input }) => input)];
  const stores = storesOf(builder, footprint, candidate);
  const stored = new StorageReader(builder, footprint)
    .items(inputs.map(({ name }) => name))
    // Of what another file reads under a key that nobody knows, neither the place nor the type is known.
    .filter(({ pattern, read }) => pattern !== '' || read.getSourceFile() === builder.file);
  const given = dataShape(builder, [
    ...inputs.map(({ name, shape, isOptional }) => member(name, shape, isOptional)),
    ...[...stores, ...stored].map((each) => each.member),
  ]);
  const {
    parameters,
    refs,
    slotTexts = [],
    ...own
  } = isComponent ? ofComponent(surroundings, candidate, footprint) : ofHook(surroundings, candidate);
  const cleansUp = sort !== 'store' && clues.words.some((word) => CLEANS_UP.test(word));
  const isBorrowed = (read: ts.Node): boolean =>
    read.getSourceFile() !== builder.file && ts.findAncestor(read, isStore) !== undefined;
  return {
    ...own,
    form: isComponent ? 'component' : 'hook',
    reference,
    signature: { parameters: [parameter('given', given), ...parameters], returns: COMMON.void },
    home: isComponent ? 'none' : homeOf(footprint, routing !== undefined || plugins.length > 0, cleansUp),
    isGeneric: isComponent && builder.checker.getTypeOfSymbol(candidate.symbol).getConstructSignatures().length === 0,
    isAction: sort === 'function',
    sharesState:
      /^(composable|function)$/.test(sort) &&
      [...footprint.code].some((each) => each.getSourceFile() === builder.file && holdsState(each)),
    refs: [...refs, ...injections.flatMap((each) => each.refs)],
    hasPinia: /\bdefineStore\(/.test(text),
    routes: routing?.routes,
    plugins,
    components: importsComponents(project.root) ? [] : components,
    provided: injections.map(({ key, input }) => ({ key, input: input.name })),
    mountsLate: false,
    showsErrors: false,
    tellsEndings: true,
    borrowsTimers: [...footprint.code]
      .filter((code) => STARTS_TIMER.test(code.getText()))
      .every((code) => isStore(code) && code.getSourceFile() !== builder.file),
    asksIfOnline: /\bnavigator\.onLine\b|\buse(Online|Network)\(/.test(text),
    reactsTo: { unmount: cleansUp, change: !(isComponent && own.isAsync) && own.changeable!.length > 0 },
    parents: [],
    children: [],
    childTags: isComponent ? childTagsIn(template) : [],
    caches: outside.caches,
    errorMessages: [...new Set([...text.matchAll(ERROR_MESSAGE)].map(([, , message]) => message!))].slice(
      0,
      MOST_MESSAGES,
    ),
    keepsRequests: [...footprint.code].some(
      (each) => each.getSourceFile() !== builder.file && holdsState(each) && /\bPromise</.test(each.getText()),
    ),
    readsDays: READS_DAYS.test(text),
    notifiers: [...outside.notifiers],
    inputs,
    stores: stores.map(({ reference: store, input, isSubject }) => ({ reference: store, input, isSubject })),
    storage: STORAGE_AREAS.filter(
      (area) => new RegExp(area, 'i').test(text) || (area === 'localStorage' && /\buseStorage\b/.test(text)),
    ),
    stored: stored.map(({ area, pattern, input, isJson, variants, read }) => ({
      area,
      pattern,
      input,
      isJson,
      variants,
      isBorrowed: isBorrowed(read),
    })),
    requests: outside.requests,
    uses: { ...usesOf(footprint), suspense: false },
    clues: { ...clues, texts: [...clues.texts, ...slotTexts] },
    setUp: vueSetUpOf(project, path.resolve(builder.file.fileName), isComponent),
  };
}
