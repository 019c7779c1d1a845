import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import { textOf } from '../../../analysis/syntax/expressions';
import { COMMON, type ShapeId, type Signature } from '../../../model/subject/shape';
import { singular } from '../../../model/words/names';
import { likelyKind } from '../../../model/words/samples';
import type { RequestInput } from '../model/endpoint';
import { variablesOf } from '../model/route-pattern';
import type { Variant } from '../model/route-variants';
import type { Field, Fields, RequestShapes } from './request-shapes';
import { RequestUse, type Read } from './request-use';

type Keyed = Exclude<RequestInput, 'path'>;

/** Collects what one route takes from a request. */
export class RequestInputs {
  private readonly fields: Record<Keyed, Fields> = {
    params: new Map(),
    query: new Map(),
    headers: new Map(),
    body: new Map(),
    attached: new Map(),
  };
  /** Set when the body has a declared type, or is `unknown` when the code uses it without one. */
  body: ShapeId | undefined;
  private readonly use: RequestUse;

  constructor(private readonly shapes: RequestShapes) {
    this.use = new RequestUse(shapes.builder.checker);
  }

  add(input: Keyed, key: string, field: Field): void {
    const name = input === 'headers' ? key.toLowerCase() : key;
    const present = this.fields[input].get(name);
    // A later use may know more than that it is text.
    if (!present || present.shape === COMMON.string || present.shape === COMMON.unknown)
      this.fields[input].set(name, field);
    if (input === 'body') this.body ??= COMMON.unknown;
  }

  /** `request` is the name or pattern that holds a request with `params`, `query`, `headers` and `body`. Its other members count as attached by middleware, unless `builtIn` matches them. */
  addUsesOf(request: ts.Node, builtIn: RegExp): void {
    const { builder } = this.shapes;
    for (const { key, at } of this.use.readsOf(request)) {
      const argument =
        ts.isCallExpression(at.parent) && at.parent.expression === at ? at.parent.arguments[0] : undefined;
      if (key === 'params' || key === 'query' || key === 'headers') this.addPart(key, at);
      else if (key === 'body') this.addBody(at);
      else if (key === 'hostname' || key === 'host') this.addText('headers', { key: 'host', at });
      else if (key === 'get' || key === 'header') {
        const name = argument && textOf(builder.checker, argument);
        if (name) this.addText('headers', { key: name, at: at.parent });
      } else if (!builtIn.test(key)) {
        const type = builder.checker.getTypeAtLocation(at);
        const present = isUntyped(type) ? type : builder.checker.getNonNullableType(type);
        this.add('attached', key, { shape: builder.idOf(present), optional: present !== type });
      }
    }
  }

  /** `holder` holds all the parameters, the whole query or all the headers. */
  addPart(input: 'params' | 'query' | 'headers', holder: ts.Node): void {
    for (const read of this.use.readsOf(holder)) this.addText(input, read);
  }

  addBody(holder: ts.Node, declared?: ts.Type): void {
    const type = isUntyped(declared) ? this.use.typeOf(holder) : declared;
    const isData = type && !type.getStringIndexType() && type.getNonNullableType().getProperties().length > 0;
    if (isData && (this.body ?? COMMON.unknown) === COMMON.unknown) this.body = this.shapes.of(type);
    this.body ??= COMMON.unknown;
    for (const { key, at } of this.use.readsOf(holder)) {
      const own = this.use.typeOf(at);
      this.add('body', key, { shape: own ? this.shapes.of(own) : COMMON.unknown, optional: true });
    }
  }

  /** The step's signature, and what each of its parameters is. */
  finish(variants: readonly Variant[]): { inputs: RequestInput[]; signature: Signature } {
    const { shapes, fields, body } = this;
    const params: Fields = new Map(
      variants
        .flatMap(({ parts }) => variablesOf(parts))
        .map(({ name, constraint, wildcard }) => {
          // The handler may get a wildcard as a list, but in the path it is text.
          const declared = wildcard ? undefined : fields.params.get(name)?.shape;
          const shape = constraint ? shapes.matching(constraint, name) : (declared ?? COMMON.string);
          return [name, { shape, optional: false }];
        }),
    );
    // The last fixed segment says whose `id` it is.
    const owner = variants[0]!.pattern
      .split(/\/[:*]/)[0]!
      .split('/')
      .at(-1);
    const objectOf = (own: Fields, name?: string): ShapeId | undefined =>
      own.size > 0 ? shapes.object(own, false, name) : undefined;
    const all: [RequestInput, ShapeId | undefined][] = [
      ['path', variants.length > 1 ? shapes.oneOf(variants.map(({ pattern }) => pattern)) : undefined],
      ['params', objectOf(params, owner ? singular(owner) : undefined)],
      ['query', objectOf(fields.query)],
      ['headers', objectOf(fields.headers)],
      ['body', body === COMMON.unknown ? shapes.object(fields.body, true) : body],
      ['attached', objectOf(fields.attached)],
    ];
    const present = all.filter(([, shape]) => shape !== undefined);
    const parameters = present.map(([name, shape]) => ({
      name: name === 'attached' ? 'req' : name,
      shape: shape!,
      optional: false,
      rest: false,
    }));
    const returns = shapes.builder.add({ kind: 'promise', element: COMMON.object });
    return { inputs: present.map(([name]) => name), signature: { parameters, returns } };
  }

  /** Adds a parameter, a query key or a header. It arrives as text, whatever the code makes of it. */
  addText(input: Keyed, { key, at }: Read): void {
    const plain = input === 'query' && likelyKind(key) === 'number' ? COMMON.number : COMMON.string;
    const shape = this.use.isReadAsNumber(at) ? this.shapes.numeric() : plain;
    // Without one of its own, a request would name the port that the test's server happens to get.
    this.add(input, key, { shape, optional: key.toLowerCase() !== 'host' });
  }
}
