import type { ts } from 'ts-morph';
import { dataOf, textOf } from '../../../analysis/syntax/expressions';
import { COMMON, type ShapeId } from '../../../model/subject/shape';
import { SAMPLE_DATES, sampleStrings } from '../../../model/words/samples';
import type { RequestInputs } from '../../http/analyze/request-inputs';
import type { Fields, RequestShapes } from '../../http/analyze/request-shapes';
import { itemsIn, optionsIn } from './options';

const DEEPEST = 4;
const TEXT_PARTS = { params: 'params', querystring: 'query', query: 'query', headers: 'headers' } as const;
const TYPES = new Map<unknown, ShapeId>([
  ['string', COMMON.string],
  ['number', COMMON.number],
  ['integer', COMMON.number],
  ['boolean', COMMON.boolean],
]);
const FORMATS = new Map<unknown, string[]>([
  ['email', sampleStrings('email')],
  ['uuid', sampleStrings('uuid')],
  ['uri', sampleStrings('url')],
  ['date-time', SAMPLE_DATES],
]);

function fieldsOf(shapes: RequestShapes, schema: ts.Node | undefined, depth: number): Fields {
  const { checker } = shapes.builder;
  const keywords = optionsIn(checker, schema);
  const required = itemsIn(keywords.get('required')).map((each) => textOf(checker, each));
  const properties = depth > DEEPEST ? [] : [...optionsIn(checker, keywords.get('properties'))];
  return new Map(
    properties.map(([name, each]) => [
      name,
      { shape: shapeOf(shapes, each, depth + 1), optional: !required.includes(name) },
    ]),
  );
}

function shapeOf(shapes: RequestShapes, schema: ts.Node | undefined, depth: number): ShapeId {
  const keywords = optionsIn(shapes.builder.checker, schema);
  const listed = dataOf(keywords.get('enum')) ?? FORMATS.get(dataOf(keywords.get('format')));
  if (Array.isArray(listed) && listed.length > 0 && !listed.includes(undefined)) return shapes.oneOf(listed);
  const type = dataOf(keywords.get('type'));
  if (type === 'object') return shapes.object(fieldsOf(shapes, schema, depth));
  if (type === 'array' && depth <= DEEPEST)
    return shapes.builder.add({ kind: 'array', element: shapeOf(shapes, keywords.get('items'), depth + 1) });
  return TYPES.get(type) ?? COMMON.unknown;
}

/** Gives a route the inputs that its JSON schemas ask for. */
export function addSchemas(shapes: RequestShapes, inputs: RequestInputs, schema: ts.Node | undefined): void {
  const parts = optionsIn(shapes.builder.checker, schema);
  for (const [key, input] of Object.entries(TEXT_PARTS))
    for (const [name, field] of fieldsOf(shapes, parts.get(key), 0)) inputs.add(input, name, field);
  const body = fieldsOf(shapes, parts.get('body'), 0);
  if (body.size > 0) inputs.body = shapes.object(body);
}
