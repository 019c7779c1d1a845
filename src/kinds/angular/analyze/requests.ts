import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { isMemberCall, sourceOf, textOf } from '../../../analysis/syntax/expressions';
import { COMMON, type Member, type Parameter, type ShapeId } from '../../../model/subject/shape';
import { escapeRegExp } from '../../../model/words/text-patterns';
import { SERVER, type RequestSite } from '../model/test-bed';
import { angularCalls, callsIn, isFrameworkType, typeArgumentsOf } from './angular-syntax';

const VERBS = /^(get|post|put|patch|delete|head|options)$/;

export interface AnsweredSite extends RequestSite {
  /** The body of the response. */
  answer: ShapeId;
}

/** What a URL is sure to hold. */
function patternOf(checker: ts.TypeChecker, url: ts.Node | undefined): string {
  const text = url && textOf(checker, url);
  const node = url && sourceOf(checker, url);
  if (text !== undefined) return escapeRegExp(text);
  if (node && ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.map(
      (span) => patternOf(checker, span.expression) + escapeRegExp(span.literal.text),
    );
    return escapeRegExp(node.head.text) + spans.join('');
  }
  const isSum = node && ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? patternOf(checker, node.left) + patternOf(checker, node.right) : '.*';
}

function bodyShape(builder: ShapeBuilder, emitted: ts.Type | undefined): ShapeId {
  const options = emitted?.isUnion() ? emitted.types : [emitted];
  const response = options.find((option) => option && isFrameworkType(option, /^HttpResponse$/));
  const body = response ? typeArgumentsOf(builder.checker, response)[0] : emitted;
  return isUntyped(body) ? COMMON.object : builder.idOf(body!, 0.5);
}

/** The calls of `HttpClient`, and the resources that are loaded through it. */
export function requestSitesIn(builder: ShapeBuilder, code: readonly ts.Node[]): AnsweredSite[] {
  const { checker } = builder;
  const siteOf = (call: ts.CallExpression, method: string, url: ts.Node | undefined): AnsweredSite => ({
    method: method.toUpperCase(),
    pattern: patternOf(checker, url),
    member: ts.findAncestor(call, ts.isClassElement)?.name?.getText(),
    answer: bodyShape(builder, typeArgumentsOf(checker, checker.getTypeAtLocation(call))[0]),
  });
  const sent = callsIn(code).flatMap((call) => {
    if (!isMemberCall(call)) return [];
    const [name, [first, second]] = [call.expression.name.text, call.arguments];
    if (!VERBS.test(name) && name !== 'request') return [];
    if (!isFrameworkType(checker.getTypeAtLocation(call.expression.expression), /^HttpClient$/)) return [];
    return [
      name === 'request' ? siteOf(call, (first && textOf(checker, first)) ?? 'GET', second) : siteOf(call, name, first),
    ];
  });
  return [...sent, ...angularCalls(checker, code, /^httpResource\b/).map((call) => siteOf(call, 'GET', undefined))];
}

/** The double for the server: each verb is a method that takes the URL and what is sent, and gives the response's body. */
export function serverParameter(builder: ShapeBuilder, sites: readonly AnsweredSite[]): Parameter {
  const parameters = [{ name: 'url', shape: COMMON.string, optional: false, rest: false }];
  const members = [...new Set(sites.map(({ method }) => method))].map((method): Member => {
    const signatures = sites.flatMap((site, statement) =>
      site.method === method ? [{ parameters, returns: site.answer, site: { statement, isUnread: false } }] : [],
    );
    const shape = builder.add({ kind: 'function', signatures, hardToType: true });
    const label = `the ${new Set(sites.map((site) => site.member)).size < sites.length ? `${method} ` : ''}request`;
    return { name: method.toLowerCase(), label, shape, kind: 'method', optional: false, writable: false, used: true };
  });
  const shape = builder.add({
    kind: 'object',
    members,
    unresolved: [],
    nominal: true,
    role: 'collaborator',
    creators: [],
    local: false,
  });
  return { name: SERVER, shape, optional: false, rest: false, isPlayedByKind: true };
}
