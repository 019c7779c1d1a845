import type { CallExpression, Node } from '@babel/types';
import { encodeSite, TRACER, type CallSite } from '../model/trace/site';
import { isStubMethod, MATCH_HELPER } from '../model/words/vocabulary';
import { boundNames, closest, keyName, rootName, spell } from './call-probes-names';
import { plainSite, type Probed } from './call-probes-site';
import { isCall, isMember, unwrapped } from './expressions';
import type { Path } from './walk';
import { writtenAssertion } from './written-assertion';

const ASSERTION = /(^|\.)(expect|assert)([A-Z]\w*)?($|\.)|\.should\.|^verify$|\.verify$/;
const REPLACES_MEMBER = /^(spyOn|stub|spy|replace)$/;
/** What node:test offers on a mock, and on the context of a test. */
const OF_NODE_TEST =
  /\.mock\.(fn|getter|setter|timers\.\w+|callCount|calls\.\w+|reset(Calls)?|restore(All)?)$|^t\.(test|plan|skip|todo|diagnostic|(before|after)(Each)?)$/;

function replacesMember({
  object,
  property,
  computed,
}: Node & { object: Node; property: Node; computed?: boolean }): boolean {
  const method = keyName(property, computed) ?? '';
  return REPLACES_MEMBER.test(method) || (method === 'method' && /(^|\.)mock$/.test(spell(object)));
}

function probe(probed: Probed, node: Node, name: string, site: CallSite): void {
  probed.source.wrap(node, `${TRACER}.${name}(${encodeSite(site)}, `, ')');
}

function probeAssertion(probed: Probed, path: Path, call: CallExpression, text: string): void {
  // The call of the helper is the assertion, and holds the values.
  if (closest(path, (node) => node.type === 'FunctionDeclaration' && node.id?.name === MATCH_HELPER)) return;
  // A matcher such as `expect.any(String)` is a part of another assertion.
  if (/^expect\.(?!soft|poll)/.test(text) && path.parent?.node.type !== 'ExpressionStatement') return;
  const site = plainSite(probed, path, text);
  if (/\.(resolves|rejects)\.|^assert\.rejects$/.test(text) && path.parent?.node.type === 'ExpressionStatement') {
    probe(probed, call, 'floats', site);
  }
  // In `expect(a).toBe(b)` only the inner call is counted.
  if (ASSERTION.test(text.slice(text.lastIndexOf(')') + 1))) {
    const first = call.arguments[0];
    const assertion = writtenAssertion(probed.source.text, path);
    probe(probed, first && first.type !== 'SpreadElement' ? first : call, 'asserts', { ...site, assertion });
  }
}

/** `people.find` for `people.find.returns(…)`, `vi.mocked(people.find).…` and `vi.spyOn(people, 'find').…` alike. */
function stubbedName(wrapped: Node): string {
  const node = unwrapped(wrapped);
  if (isMember(node) && keyName(node.property, node.computed) === 'mock') return stubbedName(node.object);
  if (!isCall(node) || !isMember(node.callee)) return spell(node);
  const [first, second] = node.arguments;
  const method = keyName(node.callee.property, node.callee.computed) ?? '';
  if (method === 'mocked' && first) return spell(first);
  if (replacesMember(node.callee) && first && second?.type === 'StringLiteral')
    return `${spell(first)}.${second.value}`;
  return stubbedName(node.callee.object);
}

/** A stub that an assertion names is there to be checked, even if nothing calls it. */
function isAssertedOn({ source }: Probed, name: string): boolean {
  const last = name.slice(name.lastIndexOf('.') + 1);
  return [...source.text.matchAll(/\b(?:expect|assert[.\w]*)\(\s*([^\n,)]*)/g)].some((match) =>
    match[1]!.split(/[^\w$]+/).includes(last),
  );
}

function probeMockSetUp(probed: Probed, path: Path, call: CallExpression): boolean {
  const { callee } = call;
  if (!isMember(callee)) return false;
  const method = keyName(callee.property, callee.computed) ?? '';
  const [object, key] = call.arguments;
  if (replacesMember(callee) && object && object.type !== 'SpreadElement' && key?.type === 'StringLiteral') {
    const root = rootName(object);
    const shared = probed.names.isGlobal(root) || probed.names.importOf(root) !== undefined;
    const site = { ...plainSite(probed, path, stubbedName(call)), member: key.value };
    probe(probed, call, 'spies', site);
    if (shared) probe(probed, object, 'replaces', site);
    return true;
  }
  if (!isStubMethod(method)) return false;
  const name = stubbedName(callee.object);
  const standsAlone = path.parent?.node.type === 'ExpressionStatement';
  const silences = method === 'mockImplementation' && name.startsWith('console.');
  if (standsAlone && !silences && !isAssertedOn(probed, name))
    probe(probed, call, 'stubs', plainSite(probed, path, name));
  return true;
}

/** Probes a call that belongs to the test's machinery, and says whether it is one. Such calls stay out of the flow. */
export function probeTestCall(probed: Probed, path: Path, call: CallExpression): boolean {
  const text = spell(call.callee);
  if (ASSERTION.test(text.replaceAll('(...)', ''))) {
    probeAssertion(probed, path, call, text);
    return true;
  }
  if (probed.names.isTestCode && OF_NODE_TEST.test(text)) return true;
  return probeMockSetUp(probed, path, call) || probed.names.isTestLibrary(rootName(call.callee));
}

/** Counts Chai's `value.should…`, which need not end in a call. */
export function probeShould(probed: Probed, path: Path): void {
  const { node } = path;
  if (node.type !== 'MemberExpression' || keyName(node.property, node.computed) !== 'should') return;
  const site = { ...plainSite(probed, path, spell(node)), assertion: writtenAssertion(probed.source.text, path) };
  if (node.object.type !== 'Super') probe(probed, node.object, 'asserts', site);
}

/** Tells the tracer what the test calls its values, so that a fix can name the double that a call was made on. */
export function probeVariables({ source }: Probed, path: Path): void {
  const { node, parent } = path;
  if (parent?.node.type !== 'BlockStatement' && parent?.node.type !== 'Program') return;
  const expression = node.type === 'ExpressionStatement' ? unwrapped(node.expression) : undefined;
  const declared = node.type === 'VariableDeclaration' ? node.declarations.filter(({ init }) => init) : [];
  const targets = expression?.type === 'AssignmentExpression' ? [expression.left] : declared.map(({ id }) => id);
  const names = targets.flatMap(boundNames);
  const inLoop = closest(path, (outer) => /^(For\w*|While|DoWhile)Statement$/.test(outer.type));
  if (names.length > 0 && !inLoop) source.wrap(node, '', `;${TRACER}.names({ ${names.join(', ')} });`);
}
