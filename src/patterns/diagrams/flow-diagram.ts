import { showValue, type Recorded } from '../../model/trace/recorded';
import { visitFlow, type CallOutcome, type FlowNode } from '../../model/trace/trace';
import { isIdentifier, variableName } from '../../model/words/names';

const LONGEST_DATA = 120;
const ACTOR = 'Test';

/** Source text for a recorded value, if all of it was recorded and it is plain data. */
function dataOf(value: Recorded): string | undefined {
  const all = (parts: (string | undefined)[], size: number): string | undefined =>
    parts.length === size && !parts.includes(undefined) ? parts.join(', ') : undefined;
  if (typeof value === 'string')
    return JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
  if (value === null || typeof value !== 'object') return String(value);
  if (value.kind === 'literal') return value.text;
  if (value.kind === 'list' && value.className === 'Array') {
    const items = all(value.items.map(dataOf), value.size);
    return items === undefined ? undefined : `[${items}]`;
  }
  if (value.kind !== 'object' || value.className) return undefined;
  const entry = ([key, field]: [string, Recorded]): string | undefined =>
    dataOf(field) && `${isIdentifier(key) ? key : dataOf(key)}: ${dataOf(field)}`;
  const entries = all(value.fields.map(entry), value.size);
  if (entries === undefined) return undefined;
  return entries === '' ? '{}' : `{ ${entries} }`;
}

/** What cannot be written out goes by a name, which reads back as "some value of this type". */
function phraseOf(value: Recorded): string {
  const data = dataOf(value);
  if (data !== undefined && data.length <= LONGEST_DATA) return data;
  const className = typeof value === 'object' && value !== null && 'className' in value ? value.className : undefined;
  return className && className !== 'Array' && isIdentifier(className) ? variableName(className) : 'value';
}

function replyOf(outcome: CallOutcome): string | undefined {
  if (!('value' in outcome)) return undefined;
  const { kind, value } = outcome;
  if (kind === 'returned' || kind === 'resolved') return dataOf(value) === 'undefined' ? undefined : phraseOf(value);
  const isError = typeof value === 'object' && value?.kind === 'error';
  return isError && /^(\w*(Error|Exception))$/.test(value.className) && value.message && !/\p{Cc}/u.test(value.message)
    ? `throws ${showValue(value, Infinity)}`
    : 'throws';
}

/** Mermaid ends a statement at `;` and starts a comment at `%%`, and shows `<…>` as markup. */
function escaped(text: string): string {
  return text.replace(/[#;<]|%(?=%)|\p{Cc}/gu, (mark) => `#${mark.charCodeAt(0)};`);
}

/** A test's calls on the classes that `takesPart` accepts, as a Mermaid sequence diagram. Undefined when it has none. */
export function diagramOfFlow(
  title: string,
  flow: readonly FlowNode[],
  takesPart: (className: string) => boolean,
): string | undefined {
  const classOf = ({ callee: { className, member, constructs, hidden }, label, kind }: FlowNode): string | undefined =>
    className &&
    (member || constructs) &&
    !hidden &&
    !/^[gs]et /.test(label) &&
    kind !== 'missing' &&
    takesPart(className)
      ? className
      : undefined;
  // A class's calls of itself are left out, unless another calls the same method too: a test counts them all.
  const calledFromOutside = new Set<string>();
  visitFlow(flow, (node, stack) => {
    const caller = stack.map(classOf).find(Boolean);
    if (caller && caller !== classOf(node)) calledFromOutside.add(node.label);
  });
  const stubbed = new Map<string, Set<string>>();
  const lines = (nodes: readonly FlowNode[], caller: string): string[] =>
    nodes.flatMap((node) => {
      const name = classOf(node);
      const { member, constructs } = node.callee;
      if (!name || (name === caller && !calledFromOutside.has(node.label)) || (constructs && caller !== ACTOR))
        return lines(node.children, caller);
      stubbed.set(name, stubbed.get(name) ?? new Set());
      if (node.stubOrigin && member) stubbed.get(name)!.add(member);
      const reply = constructs ? undefined : replyOf(node.outcome);
      const exchange = [
        `${caller}->>${name}: ${escaped(`${constructs ? `new ${name}` : member}(${node.args.map(phraseOf).join(', ')})`)}`,
        ...(constructs ? [] : lines(node.children, name)),
        ...(reply === undefined ? [] : [`${name}-->>${caller}: ${escaped(reply)}`]),
      ];
      if (caller === ACTOR || !node.repeats) return Array.from({ length: node.repeats ?? 1 }, () => exchange).flat();
      return [`loop ${node.repeats} times`, ...exchange.map((line) => `  ${line}`), 'end'];
    });
  const messages = lines(flow, ACTOR);
  if (messages.length === 0) return undefined;
  const notes = [...stubbed]
    .filter(([, members]) => members.size > 0)
    .map(
      ([name, members]) => `Note over ${name}: ${[...members].join(', ')} ${members.size > 1 ? 'are' : 'is'} stubbed`,
    );
  const body = [
    `title ${escaped(title)}`,
    `actor ${ACTOR}`,
    ...[...stubbed.keys()].map((name) => `participant ${name}`),
    ...notes,
    ...messages,
  ];
  return `sequenceDiagram\n${body.map((line) => `  ${line}\n`).join('')}`;
}
