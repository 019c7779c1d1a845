import path from 'node:path';
import { ts } from 'ts-morph';
import { Origins } from '../../../analysis/boundary/origins';
import { Reach } from '../../../analysis/boundary/reach';
import { declarationOf, isUntyped, rangeOf } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature, usedSignature } from '../../../analysis/shapes/signatures';
import { libraryOf } from '../../../libraries/libraries';
import { COMMON, type Signature } from '../../../model/subject/shape';
import type { IndirectCall, RealCode } from '../../../model/subject/subject';
import { dottedName, exportOf, globalReference, memberOf, type Reference } from '../../../model/test/reference';
import { NOTIFYING_NAME, type Request } from '../model/view';
import { Footprint, type Mention, type PackageUse } from './footprint';
import { keepsOwnToasts, notifies, NOTIFYING_MEMBER } from './notifiers';
import { callsIn, codeOf, isComponentName, isHookName, makingCallOf, nodesIn, patternOf, symbolAt } from './syntax';

const NEXT_NAVIGATION = /^next\/(navigation|router)$/;
const BROWSER_DATABASES = /^(dexie|idb|idb-keyval)$/;
const REQUEST_LIBRARIES = /^@reduxjs\/toolkit\/query/;

type Facts = Pick<IndirectCall, 'reaches' | 'unfitBecause'>;

const NOTIFIES: Facts = { unfitBecause: 'shows a notification elsewhere' };

function fileOf(code: ts.Node): string {
  return path.resolve(code.getSourceFile().fileName);
}

function callOf(callee: ts.Node): ts.CallExpression | undefined {
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

/** Finds where a subject leaves the process, which is often in a child or a hook of another file. */
export class Outside {
  readonly requests: Request[] = [];
  readonly realCode: RealCode[] = [];
  readonly children: string[] = [];
  readonly notifiers = new Set<string>();
  private readonly found = new Map<string, { callee: Reference; signatures: Signature[]; facts: Facts }>();
  private readonly read = new Set<ts.Node>();
  private readonly reach: Reach;

  /** A store runs for real, whatever its functions send. */
  constructor(
    private readonly builder: ShapeBuilder,
    private readonly isStore: (builder: ShapeBuilder, code: ts.Node) => boolean,
  ) {
    this.reach = new Reach(new Origins(builder.checker, builder.root));
  }

  /** Notes the mention if a test must stub it: a client's method, a function that sends a request, or a hook made of such. */
  readonly isStubbed = (mention: Mention): boolean => {
    const reference = this.builder.references.to(mention.symbol);
    if (!reference) return false;
    const isStubbed =
      this.notesOwnNotifier(mention, reference) ||
      (isHookName(reference.name)
        ? this.notesMadeHook(mention, reference) || this.notesLoadedContext(mention, reference)
        : this.notesClient(mention, reference) ||
          (!isComponentName(reference.name) && this.notesFunction(mention, reference)));
    // A module's stand-in answers only the file under test, so a stub for any other needs the real module.
    if (isStubbed && mention.node.getSourceFile() !== this.builder.file)
      this.realCode.push(...[mention.code, ...this.barrelOf(mention)].map((code) => ({ file: fileOf(code) })));
    return isStubbed;
  };

  /** Notes what the footprint's code calls among globals and packages, and the children that may prove unable to run. */
  addFrom(footprint: Footprint): void {
    const { builder } = this;
    const calls = [...footprint.code].flatMap((code) => callsIn(code, /^(fetch|confirm|alert|prompt)$/));
    for (const call of calls) {
      const [, name] = /^(?:window\.|globalThis\.)?(\w+)$/.exec(call.expression.getText()) ?? [];
      if (!name || builder.isLocal(builder.checker.getSymbolAtLocation(call.expression))) continue;
      const facts: Facts = name === 'fetch' ? { reaches: 'network' } : { unfitBecause: 'needs a real browser' };
      this.noteCall(globalReference(name), call, facts);
    }
    for (const { node, module, name } of footprint.packageUses) {
      const [call, method] = [callOf(node), callOf(node.parent)];
      // React calls a component outside a render to describe its stack, and a hook that fails there needs no stub.
      const hook =
        isHookName(name) && !NEXT_NAVIGATION.test(module) ? codeOf(symbolAt(builder.checker, node)) : undefined;
      if (hook) this.realCode.push({ file: fileOf(hook), range: [0, hook.end] });
      if (call && NEXT_NAVIGATION.test(module) && isHookName(name))
        this.noteCall(exportOf(module, name), call, { unfitBecause: 'needs a running Next.js application' });
      else if (method && node.getSourceFile() !== builder.file && this.reachesOutside(method)) {
        const client = { module, exported: 'default', name: node.text, path: [] };
        if (name === method.expression.getLastToken()?.getText())
          this.noteCall(memberOf(client, name), method, { reaches: 'network' });
      }
    }
    for (const use of footprint.packageUses) this.noteNotification(use);
    for (const mention of footprint.mentions) this.noteChild(mention);
    const runs = ({ symbol }: Mention): boolean =>
      builder.checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
    for (const { code } of footprint.mentions.filter(runs))
      this.realCode.push({ file: fileOf(code), range: rangeOf(code) });
  }

  /** Notes a method that answers nothing, and that a test spies on in its real module. `code` declares its object. */
  noteCommand(callee: Reference, unfitBecause: string, code: ts.Node): void {
    const returns = this.builder.add({ kind: 'promise', element: COMMON.void });
    this.note(callee, { parameters: [], returns }, { unfitBecause });
    this.realCode.push({ file: fileOf(code) });
  }

  /** The members of a type are resolved only where code is known to read them. */
  noteUsage(code: ts.Node): void {
    if (!this.read.has(code)) this.builder.usage.collect(code);
    this.read.add(code);
  }

  /** For all the subjects of the file, which share their stubs. */
  indirectCalls(): IndirectCall[] {
    return [...this.found.values()].map(({ callee, signatures, facts }) => ({
      callee,
      shape: this.builder.add({ kind: 'function', signatures, hardToType: false }),
      ...facts,
    }));
  }

  /** The seams of a database that stands beside a server, and so only keeps copies. */
  get caches(): string[] {
    const reaching = (place: Facts['reaches']): string[] =>
      [...this.found.values()].flatMap(({ callee, facts }) => (facts.reaches === place ? [dottedName(callee)] : []));
    return reaching('network').length > 0 ? reaching('database') : [];
  }

  /** The module that a name is imported from, which may only pass it on. */
  private barrelOf({ node }: Mention): ts.Node[] {
    const { checker } = this.builder;
    const imported = ts.findAncestor(declarationOf(checker.getSymbolAtLocation(node)), ts.isImportDeclaration);
    const module = imported && declarationOf(checker.getSymbolAtLocation(imported.moduleSpecifier));
    return module ? [module] : [];
  }

  private reachesOutside(code: ts.Node): Facts['reaches'] {
    const { reaches } = this.reach.ofCode(code, false);
    return (['network', 'database'] as const).find((each) => reaches.has(each));
  }

  private answersLater(type: ts.Type): boolean {
    return isUntyped(type) || type.getProperty('then') !== undefined;
  }

  /** A generated client hands its requests on through values that no analysis follows, but names what sends them. */
  private promisesRequest({ node, code }: Mention, answer: ts.Type): Facts['reaches'] {
    const isImported = ![node.getSourceFile(), this.builder.file].includes(code.getSourceFile());
    if (!isImported || isUntyped(answer)) return undefined;
    const behind = new Footprint(this.builder).add(code);
    const isSender = ({ module, name }: PackageUse): boolean =>
      libraryOf(module)?.reaches === 'network' && !name.endsWith('Error');
    if (behind.packageUses.some(isSender) || behind.matches(/\bglobalThis\.fetch\b|(?<![.\w])fetch\(/))
      return 'network';
    return behind.usesOf(BROWSER_DATABASES).length > 0 ? 'database' : undefined;
  }

  /** The method may lie in a group of the client's, as in `api.users.find()`, or be handed on to be called. */
  private notesClient(mention: Mention, reference: Reference): boolean {
    const { checker } = this.builder;
    let [method, callee] = [mention.node as ts.Node, reference];
    while (ts.isPropertyAccessExpression(method.parent))
      [method, callee] = [method.parent, memberOf(callee, method.parent.name.text)];
    const call = callOf(method);
    const [signature] = checker.getTypeAtLocation(method).getCallSignatures();
    const answer = call ? checker.getTypeAtLocation(call) : signature?.getReturnType();
    if (method === mention.node || !answer || !this.answersLater(answer)) return false;
    const reaches = (call && this.reachesOutside(call)) ?? this.promisesRequest(mention, answer);
    if (reaches && call) this.noteCall(callee, call, { reaches });
    else if (reaches) this.note(callee, declaredSignature(this.builder, signature!, 0), { reaches });
    return reaches !== undefined;
  }

  private notesFunction(mention: Mention, reference: Reference): boolean {
    const { node, symbol, code } = mention;
    const { builder } = this;
    const file = code.getSourceFile();
    if (file === node.getSourceFile() || file === builder.file) return false;
    const [signature] = builder.checker.getTypeOfSymbol(symbol).getCallSignatures();
    if (!signature || !this.answersLater(signature.getReturnType())) return false;
    const isServerAction = /^['"]use server['"]/.test(file.statements[0]?.getText() ?? '');
    const call = callOf(node);
    const reaches = isServerAction
      ? 'network'
      : (this.reachesOutside(code) ?? (call && this.promisesRequest(mention, builder.checker.getTypeAtLocation(call))));
    if (reaches && call) this.noteCall(reference, call, { reaches });
    else if (reaches) this.note(reference, declaredSignature(builder, signature, 0), { reaches });
    return reaches !== undefined;
  }

  /** The requests of a hook that a library made are out of sight, so the hook itself is stubbed. */
  private notesMadeHook({ node, code }: Mention, reference: Reference): boolean {
    const { builder } = this;
    const call = callOf(node);
    if (!call || !makingCallOf(code) || code.getSourceFile() === builder.file || this.isStore(builder, code))
      return false;
    const behind = new Footprint(builder).add(code);
    const sends =
      behind.usesOf(REQUEST_LIBRARIES).length > 0 ||
      [...behind.code].some((each) => nodesIn(each, ts.isCallExpression).some((it) => this.reachesOutside(it)));
    if (sends) this.noteCall(reference, call, { reaches: 'network' });
    return sends;
  }

  /** A provider that loads its value is a request with a subject of its own, and its context takes no other value. */
  private notesLoadedContext({ node, code }: Mention, reference: Reference): boolean {
    const { builder } = this;
    const [call, file] = [callOf(node), code.getSourceFile()];
    const [context] = callsIn(code, /^(useContext|use)$/)[0]?.arguments ?? [];
    const symbol = context && symbolAt(builder.checker, context);
    if (!call || !symbol || [builder.file, node.getSourceFile()].includes(file) || builder.references.to(symbol))
      return false;
    const loads = callsIn(file, /^use(\w*Query|SWR|Effect)$/)
      .flatMap((each) => nodesIn(each, ts.isCallExpression))
      .some((each) => this.reachesOutside(each));
    if (loads) this.noteCall(reference, call, { reaches: 'network' });
    return loads;
  }

  /** No test could reset the project's own toasts, or see them without the application's root. */
  private notesOwnNotifier({ node, code }: Mention, reference: Reference): boolean {
    const { builder } = this;
    const member = ts.isPropertyAccessExpression(node.parent) ? node.parent.name.text : undefined;
    const call = callOf(member ? node.parent : node);
    const isImported = ![node.getSourceFile(), builder.file].includes(code.getSourceFile());
    if (
      !call ||
      !isImported ||
      !NOTIFYING_NAME.test(reference.name) ||
      this.answersLater(builder.checker.getTypeAtLocation(call))
    )
      return false;
    if (!keepsOwnToasts(new Footprint(builder).add(code))) return false;
    const callee = member ? memberOf(reference, member) : reference;
    if (isHookName(reference.name)) this.noteCall(callee, call, NOTIFIES);
    else this.note(callee, { parameters: [], returns: COMMON.void }, NOTIFIES);
    this.notifiers.add(dottedName(callee));
    return true;
  }

  private noteNotification({ node, module, name }: PackageUse): void {
    const isDefault = ts.isImportClause(declarationOf(this.builder.checker.getSymbolAtLocation(node))!);
    if (!notifies(module, isDefault ? 'default' : name)) return;
    const whole = isDefault ? { module, exported: 'default', name: node.text, path: [] } : exportOf(module, name);
    const member = ts.isPropertyAccessExpression(node.parent) ? node.parent.name.text : undefined;
    if (member ? !NOTIFYING_MEMBER.test(member) : !callOf(node)) return;
    const callee = member ? memberOf(whole, member) : whole;
    this.note(callee, { parameters: [], returns: COMMON.void }, NOTIFIES);
    this.notifiers.add(dottedName(callee));
  }

  /** A frame, which has content, is no such child: without it nothing of the subject would be left. */
  private noteChild({ node, symbol, code }: Mention): void {
    const { builder } = this;
    const isChild = ts.isJsxSelfClosingElement(node.parent) && node.getSourceFile() === builder.file;
    const isFunction = ts.isFunctionDeclaration(code) || (ts.isVariableDeclaration(code) && !makingCallOf(code));
    const reference = isChild && isFunction && code.getSourceFile() !== builder.file && builder.references.to(symbol);
    if (!reference) return;
    this.note(reference, { parameters: [], returns: COMMON.null }, {});
    this.children.push(dottedName(reference));
  }

  private noteCall(callee: Reference, call: ts.CallExpression, facts: Facts): void {
    this.builder.references.lookFrom(call.getSourceFile());
    const signature = { ...usedSignature(this.builder, call, 0), site: undefined };
    const pattern = patternOf(call.arguments[0]);
    if (pattern) this.requests.push({ callee: dottedName(callee), pattern, signature });
    this.note(callee, signature, facts);
  }

  private note(callee: Reference, signature: Signature, facts: Facts): void {
    const key = `${callee.module} ${dottedName(callee)}`;
    const known = this.found.get(key) ?? { callee, signatures: [], facts };
    if (!known.signatures.some(({ returns }) => returns === signature.returns)) known.signatures.push(signature);
    this.found.set(key, known);
  }
}
