import path from 'node:path';
import { ts } from 'ts-morph';
import { SCHEMA_INPUT } from '../../libraries/validators';
import {
  COMMON,
  COMMON_SHAPES,
  type Assembly,
  type Member,
  type ObjectShape,
  type ShapeId,
} from '../../model/subject/shape';
import { globalReference, type Reference } from '../../model/test/reference';
import { declarationOf, visitAll } from '../compiler/symbols';
import { declaredValues } from '../samples/declared-values';
import { callsFrom, extentOf, startsWrapping } from '../subjects/extent';
import { isMemberCall, type MemberCall } from '../syntax/expressions';
import { shapeByUse } from './shape-by-use';
import type { ShapeTable } from './shape-table';

const OF_PLATFORM = /\/typescript\/lib\/|\/@types\/node\/|\/undici-types\//;
const HTTP_METHOD = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;
const DEPTH = 1;

function isOfPlatform(type: ts.Type, name: string): boolean {
  const symbol = type.getSymbol();
  return symbol?.name === name && OF_PLATFORM.test(declarationOf(symbol)?.getSourceFile().fileName ?? '');
}

/** `Request` itself, or a framework's class that extends it. */
function isRequest(type: ts.Type): boolean {
  return isOfPlatform(type, 'Request') || (type.isClass() && (type.getBaseTypes() ?? []).some(isRequest));
}

function isWebInput(type: ts.Type): boolean {
  return isRequest(type) || isOfPlatform(type, 'FormData');
}

function field(name: string, shape: ShapeId, optional: boolean, examples?: Member['examples']): Member {
  return { name, shape, optional, kind: 'property', writable: true, used: true, ...(examples?.length && { examples }) };
}

/** The URL of a route that its folders name, as in `app/api/teams/[id]/route.ts`. */
function routeOf({ fileName }: ts.SourceFile): string {
  const folders = path.posix.dirname(fileName).split('/');
  const start = folders.findLastIndex((name) => name === 'app' || name === 'routes');
  const named = start < 0 ? [] : folders.slice(start + 1).filter((name) => !/^[(@]/.test(name));
  return `/${named.map((name) => name.replace(/\W*(\w[\w.-]*).*/, '$1')).join('/')}`;
}

/** What one handler, with its wrappers, helpers and schemas, reads from a request or a form. */
class WebInputs {
  private readonly nodes: ts.Node[] = [];
  private readonly calls: MemberCall[];

  constructor(
    private readonly builder: ShapeTable,
    private readonly handler: ts.Declaration,
  ) {
    const { checker } = builder;
    const isFollowed = (name: ts.Identifier): boolean =>
      startsWrapping(checker, name) ||
      this.inputOfSchema(name) !== undefined ||
      callsFrom(name).some((call) => call.arguments.some((each) => isWebInput(checker.getTypeAtLocation(each))));
    for (const code of extentOf(builder, [handler], isFollowed)) visitAll(code, (node) => this.nodes.push(node));
    this.calls = this.nodes.filter(isMemberCall);
  }

  form(): ShapeId {
    const { builder } = this;
    const isFile = ({ parent }: ts.Node): boolean => /\b(File|Blob)\b/.test(parent.getText());
    const read = this.keysOf((type) => isOfPlatform(type, 'FormData')).map(([key, call]) =>
      field(key, isFile(call) ? builder.add({ kind: 'built-in', builtIn: 'File' }) : COMMON.string, true),
    );
    const members = [...this.fieldsOfSchema(read.length === 0 || this.mentions('fromEntries')), ...read];
    const examplesOf = (key: string): Member['examples'] =>
      this.fieldsOfSchema(true).find(({ name }) => name === key)?.examples;
    const distinct = members
      .filter(({ name }, index) => members.findIndex((each) => each.name === name) === index)
      .map(({ name, shape, optional }) => field(name, shape, optional, examplesOf(name)));
    return this.assembly('form', globalReference('FormData'), 'fields', distinct);
  }

  request(callee: Reference): ShapeId {
    const { builder } = this;
    const table = (name: string, isIt: (type: ts.Type, call: MemberCall) => boolean, more: Member[] = []): Member[] => {
      const keys = [...more, ...this.keysOf(isIt).map(([key]) => field(key, COMMON.string, true))];
      return keys.length > 0 ? [field(name, this.record(keys), false)] : [];
    };
    const body = this.body();
    const parsesQuery = body.length === 0 && this.mentions('fromEntries');
    const name = ts.getNameOfDeclaration(this.handler)?.getText() ?? '';
    const likeliest = body.length > 0 ? 'POST' : 'GET';
    const method = HTTP_METHOD.test(name) ? name : likeliest;
    const isFixed = HTTP_METHOD.test(name) || !this.mentions('method');
    const paths = this.nodes.flatMap((node) =>
      ts.isStringLiteralLike(node) && /^\/\w/.test(node.text) ? node.text : [],
    );
    const route = routeOf(builder.file);
    const literal = (value: string): ShapeId => builder.add({ kind: 'literal', value });
    const methods = [...new Set([method, 'GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])].filter(
      (each) => each === method || (!isFixed && (this.mentions(each) || /^(GET|POST)$/.test(each))),
    );
    return this.assembly('request', callee, 'request', [
      field('method', builder.add({ kind: 'union', options: methods.map(literal) }), false),
      this.mentions('pathname')
        ? field('path', COMMON.string, false, [route === '/' ? '/account' : route, ...paths])
        : field('path', literal(route), false),
      ...table('query', (type) => isOfPlatform(type, 'URLSearchParams'), this.fieldsOfSchema(parsesQuery)),
      ...table('headers', (type, call) => isOfPlatform(type, 'Headers') && !/^\(?await/.test(call.getText())),
      ...table('cookies', (_, call) => /\.cookies$/.test(call.expression.expression.getText())),
      ...body,
    ]);
  }

  private body(): Member[] {
    const { builder } = this;
    const reading = (method: string): MemberCall | undefined =>
      this.calls.find(
        ({ expression }) =>
          expression.name.text === method && isRequest(builder.checker.getTypeAtLocation(expression.expression)),
      );
    const json = reading('json');
    if (json) {
      const schema = this.nodes.map((node) => this.inputOfSchema(node)).find(Boolean);
      const byUse = this.whole(shapeByUse(builder, json));
      return [field('json', byUse === COMMON.unknown && schema ? builder.idOf(schema, DEPTH) : byUse, false)];
    }
    if (reading('formData')) return [field('form', this.form(), false)];
    return reading('text') ? [field('text', COMMON.string, false, ['{"id":"evt_1"}'])] : [];
  }

  /** A body is a text by the time that the code reads it, so it must hold from the start all that will be read. */
  private whole(id: ShapeId): ShapeId {
    const shape = this.builder.at(id);
    if (shape.kind === 'unknown') return shape.likely === undefined ? id : this.whole(shape.likely);
    if (shape.kind === 'union') return this.whole(shape.options[0]!);
    if (shape.kind === 'array') return this.builder.add({ ...shape, element: this.whole(shape.element) });
    if (shape.kind !== 'object' || shape.type) return id;
    return this.record(shape.members.map((member) => ({ ...member, shape: this.whole(member.shape) })));
  }

  private mentions(text: string): boolean {
    return this.nodes.some((node) => (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && node.text === text);
  }

  private keysOf(isOwner: (type: ts.Type, call: MemberCall) => boolean): [string, MemberCall][] {
    const { checker } = this.builder;
    const found = this.calls.flatMap((call): [string, MemberCall][] => {
      const [{ expression: owner, name }, [argument]] = [call.expression, call.arguments];
      const key = argument && /^(get|getAll|has)$/.test(name.text) && checker.getTypeAtLocation(argument);
      return key && key.isStringLiteral() && isOwner(checker.getTypeAtLocation(owner), call) ? [[key.value, call]] : [];
    });
    return [...new Map(found)];
  }

  /** What the schema of an object with this name accepts. */
  private inputOfSchema(node: ts.Node): ts.Type | undefined {
    const { checker } = this.builder;
    const input = ts.isIdentifier(node) && checker.getTypeAtLocation(node).getProperty(SCHEMA_INPUT);
    const type = input ? checker.getTypeOfSymbol(input) : undefined;
    return type && type.flags & ts.TypeFlags.Object ? type : undefined;
  }

  private fieldsOfSchema(isParsedWhole: boolean): Member[] {
    const { checker } = this.builder;
    const schema = isParsedWhole ? this.nodes.map((node) => this.inputOfSchema(node)).find(Boolean) : undefined;
    return (schema?.getProperties() ?? []).map((member) => {
      const type = checker.getTypeOfSymbol(member);
      const shape = this.builder.idOf(type.flags & ts.TypeFlags.Unknown ? type : type.getNonNullableType(), DEPTH);
      const declaration = declarationOf(member);
      const examples = declaration && declaredValues(checker, declaration, member.name, []);
      return field(member.name, shape, (member.flags & ts.SymbolFlags.Optional) !== 0, examples);
    });
  }

  private record(members: Member[]): ShapeId {
    return this.builder.add({
      ...(COMMON_SHAPES[COMMON.object] as ObjectShape),
      members,
      index: undefined,
      local: true,
    });
  }

  private assembly(assembles: Assembly, callee: Reference, name: string, members: Member[]): ShapeId {
    const shape: ObjectShape = {
      ...(COMMON_SHAPES[COMMON.object] as ObjectShape),
      name: callee.name,
      type: [callee],
      hasFactory: true,
    };
    const id = this.builder.add(shape);
    const parameters = [{ name, shape: this.record(members), optional: false, rest: false }];
    shape.creators = [{ callee, constructs: true, assembles, signature: { parameters, returns: id } }];
    return id;
  }
}

/** The shape of a real request or `FormData` with the parts that this handler reads. Undefined for any other type. */
export function webInputShape(builder: ShapeTable, type: ts.Type, handler: ts.Declaration): ShapeId | undefined {
  if (!isWebInput(type)) return undefined;
  const inputs = new WebInputs(builder, handler);
  if (!isRequest(type)) return inputs.form();
  const callee = isOfPlatform(type, 'Request') ? globalReference('Request') : builder.references.to(type.symbol);
  return callee && inputs.request(callee);
}
