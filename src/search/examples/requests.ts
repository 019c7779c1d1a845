import { isSeenAs, type Answer, type RecordedCall, type Seen, type SeenObject } from '../../model/exchange/examples';
import { optionOfKind, type Parameter, type ShapeId, type Shapes, type Signature } from '../../model/subject/shape';

/** The parameters of a route's step, each with the methods by which a handler may ask for that part of its request. */
const ASKED_BY: Record<string, RegExp | undefined> = {
  params: /^(param|valid)$/,
  query: /^(query|valid)$/,
  headers: /^(get|header)$/,
  body: /^(json|parseBody|valid)$/,
  req: /^get$/,
};

export function takesRequestParts({ parameters }: Signature): boolean {
  return parameters.every(({ name }) => name === 'path' || name in ASKED_BY);
}

function partOf(shapes: Shapes, { args, parameters, answers }: RecordedCall, { name, shape }: Parameter): Seen {
  const keys = optionOfKind(shapes, shape, 'object')?.members.map((member) => member.name) ?? [];
  const objects = args.filter((each) => isSeenAs(each, 'object'));
  const request = objects.find(({ fields }) => fields.has('method') || fields.has('headers') || fields.has('params'));
  const asked = answers.filter((answer) => answer.isDirect && ASKED_BY[name]?.test(answer.name));
  const overlap = ({ fields }: SeenObject): number => keys.filter((key) => fields.has(key)).length;
  const wholes = [...objects.filter((each) => each !== request), ...asked.map(({ outcome }) => outcome?.value)]
    .filter((each) => isSeenAs(each, 'object'))
    .filter(overlap)
    .toSorted((a, b) => overlap(b) - overlap(a));
  const whole = (name === 'req' ? request : request?.fields.get(name)) ?? wholes[0];
  if (isSeenAs(whole, 'list') || name === 'path') return whole;
  const given = isSeenAs(whole, 'object') ? [...whole.fields] : [];
  // Of the headers and the request itself, only what the route reads belongs in a test.
  const fields = new Map(given.filter(([key]) => name === 'body' || keys.includes(key)));
  for (const key of keys.filter((each) => !fields.has(each))) {
    const answer = asked.find((each) => each.key?.toLowerCase() === key.toLowerCase());
    const value = parameters.includes(key) && name !== 'body' ? args[parameters.indexOf(key)] : answer?.outcome?.value;
    if (value !== undefined) fields.set(key, value);
  }
  return fields.size > 0 || whole ? { kind: 'object', id: 0, fields } : { kind: 'unseen' };
}

/**
 * What a handler's request carried, as the arguments of its route's step. A framework hands that over on one object, as
 * arguments of their own, or on demand.
 */
export function requestParts(shapes: Shapes, call: RecordedCall, { parameters }: Signature): Seen[] {
  return parameters.map((parameter) => partOf(shapes, call, parameter) ?? { kind: 'unseen' });
}

/** What a request of the web or a `FormData` held, which shows only in what the code asked of it. */
export function askedParts(shapes: Shapes, shape: ShapeId, answers: readonly Answer[], isTable = false): Seen {
  const members = optionOfKind(shapes, shape, 'object')?.members ?? [];
  const fields = members.flatMap(({ name, shape: inner }): [string, Seen][] => {
    if (!isTable && /^(headers|query|cookies|form)$/.test(name))
      return [[name, askedParts(shapes, inner, answers, true)]];
    const answer = answers.find((each) =>
      isTable ? each.name === 'get' && each.key?.toLowerCase() === name.toLowerCase() : each.name === name,
    );
    const value = answer?.outcome?.value;
    // A cookie is recorded as `{ name, value }`.
    const content = isTable && isSeenAs(value, 'object') ? value.fields.get('value') : value;
    return [[name, answer ? (content ?? undefined) : { kind: 'unseen' }]];
  });
  return { kind: 'object', id: 0, fields: new Map(fields) };
}
