import { ts } from 'ts-morph';
import type { KindRequest } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { propertyOf } from '../../../analysis/syntax/expressions';
import { COMMON, type ObjectShape } from '../../../model/subject/shape';
import type { Subject } from '../../../model/subject/subject';
import { capitalize } from '../../../model/words/names';
import { cluesOf } from '../../dom/analyze/clues';
import { Footprint } from '../../dom/analyze/footprint';
import { dataShape, member, parameter } from '../../dom/analyze/shapes';
import { StorageReader } from '../../dom/analyze/storage';
import { STORAGE_AREAS } from '../../dom/model/view';
import { COMPONENT_KIND, type Component, type Limits } from '../model/component';
import { angularDecoration, withBases } from './angular-syntax';
import { planBed } from './bed';
import { inputsOf, limitsOf, LISTENER, listenerShape, outputsOf, usualNumber } from './bindings';
import { isNamedIn } from './injected';
import { isStandalone, moduleFileOf, scopeOf } from './module-scope';
import { childrenOf, providersFor, removable, TRANSLATION } from './surroundings';
import { namesInTemplate, templateOf, withTemplate } from './template';

const STARTS_TIMERS = /\b(set(Timeout|Interval)|timer|interval|delay|(debounce|throttle|audit)Time)\(/;

/** By the selector of each field with limits. */
function usualNumbers(limits: Record<string, Limits>): Record<string, string> {
  const bounded = Object.entries(limits).filter(([, { min, max }]) => (min ?? max) !== undefined);
  return Object.fromEntries(
    bounded.map(([name, own]) => [`input[formcontrolname="${name}"]`, String(usualNumber(own))]),
  );
}

/** A component as a view whose inputs are props, and whose outputs are callbacks among them. */
export function asComponent(
  subject: Subject,
  declaration: ts.ClassDeclaration,
  builder: ShapeBuilder,
  request: KindRequest,
): Subject {
  const { checker } = builder;
  const { name, reference, range } = subject;
  const { root } = request.project;
  const classes = withBases(checker, declaration);
  const [metadata] = angularDecoration(checker, declaration, /^Component$/)!.args;
  const template = templateOf(checker, metadata);
  const moduleFile = moduleFileOf(root, request.file, builder.file.text);
  const scope = isStandalone(builder, metadata)
    ? undefined
    : scopeOf(builder, moduleFile === undefined ? undefined : request.program.open(moduleFile), declaration, template);
  builder.usage.addMentions(namesInTemplate(template));
  const own = propertyOf(metadata, 'providers')?.getText() ?? '';
  const { bed, parameters } = planBed(builder, request, classes, {
    hasPage: true,
    isReal: (each) => Object(each.token[0]).module === TRANSLATION || isNamedIn(own, each),
  });
  const replaced = bed.doubles.flatMap(({ token: [first] }) => (typeof first === 'object' ? [first.name] : []));
  const footprint = new Footprint(builder, ({ node }) => replaced.includes(node.text)).add(declaration);
  for (const each of scope?.code ?? []) footprint.add(each);
  // What a child or a pipe injects must not reach a server either.
  bed.blocksHttp = footprint
    .usesOf(/^@angular\/common\/http$/)
    .some(({ node }) => node.getSourceFile() !== builder.file);
  const stored = new StorageReader(builder, footprint).items([]);
  const inputs = inputsOf(builder, classes);
  const outputs = Object.fromEntries(outputsOf(builder, classes).map((each) => [LISTENER + capitalize(each), each]));
  const props = dataShape(builder, [
    ...inputs,
    ...Object.keys(outputs).map((each) => member(each, listenerShape(builder), false)),
  ]);
  const given = dataShape(
    builder,
    stored.map((each) => each.member),
  );
  const code = classes.map((each) => each.getText()).join('\n');
  const clues = withTemplate(cluesOf(builder.file), template);
  const limits = limitsOf(checker, classes);
  const server = bed.requests && (builder.at(parameters.at(-1)!.shape) as ObjectShape);
  const signature = {
    parameters: [
      ...[parameter('given', given), parameter('props', props)].map((each) => ({
        ...each,
        isPlayedByKind: true as const,
      })),
      ...parameters,
    ],
    returns: COMMON.void,
  };
  const data: Component = {
    form: 'component',
    reference,
    signature,
    mountsLate: false,
    reactsTo: {
      unmount: /\bclear(Timeout|Interval)\b|removeEventListener/.test(code),
      change: /\bngOnChanges\b|\beffect\(/.test(code),
    },
    changeable: inputs.map((each) => each.name),
    outputs,
    showsErrors: false,
    parents: removable(scope?.imports ?? childrenOf(builder, metadata)),
    children: [],
    notifiers: [],
    inputs: [],
    stores: [],
    storage: STORAGE_AREAS.filter((area) => footprint.matches(new RegExp(`\\b${area}\\b`))),
    stored: stored.map(({ area, pattern, input, isJson, variants }) => ({ area, pattern, input, isJson, variants })),
    functions: [],
    mayReturnNothing: false,
    requests: [],
    failsAtOnce: server?.members.map(({ shape }) => shape),
    usualTexts: usualNumbers(limits),
    uses: {
      timers: STARTS_TIMERS.test(code),
      date: footprint.matches(/\bDate\.now\b|\bnew Date\(\)|\b(dayjs|moment)\(\)/),
      random: bed.uses.random,
      suspense: false,
    },
    clues,
    setUp: { cleansUp: true, hasUser: true },
    bed,
    declarations: scope && [reference, ...scope.declarations],
    imports: scope?.imports ?? [reference],
    hasStrangers: scope?.hasStrangers ?? false,
    ...providersFor(
      root,
      [...footprint.packageUses, ...(scope?.imports ?? [])].map(({ module }) => module),
    ),
    limits,
    typing: [
      'input',
      ...(clues.handlers.includes('onChange') ? ['change'] : []),
      ...(/touched|'blur'/.test(template + code) ? ['blur'] : []),
    ],
    startsLate: /\bngModel\b/.test(template),
  };
  return {
    name,
    reference,
    range,
    callables: [{ name, callee: reference, signatures: [signature], range }],
    kind: {
      name: COMPONENT_KIND,
      data,
      findsOwnSteps: true,
      sharesDoubles: true,
      isNoClass: true,
      skipsPatterns: true,
    },
  };
}
