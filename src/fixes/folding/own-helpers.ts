import { ts } from 'ts-morph';
import { printCall, printKey } from '../../render/values/syntax';
import { covers, isUndefined, partsOf, UNDEFINED, type Builder, type Data, type DataReader } from './written-data';

/** A constant or a builder of the user's, under the name that it has in the test file. */
export type Helper = { name: string } & ({ data: Data } | { builder: Builder });

export interface Phrase {
  text: string;
  /** How many values it spells out beside its helper. */
  changes: number;
}

/** A shorter text is equal to a constant by chance too often. */
const SHORTEST_TEXT = 3;

type ObjectData = Data & { kind: 'object' };

/** The object that a value is, or that its class is constructed with. */
function coreOf(data: Data): ObjectData | undefined {
  if (data.kind === 'object') return data;
  return data.kind === 'call' ? data.args.map(coreOf).findLast(Boolean) : undefined;
}

function objectOf(entries: Iterable<readonly [string, Data]>): ObjectData {
  return { kind: 'object', entries: new Map(entries) };
}

function isOptional({ initializer, questionToken }: ts.ParameterDeclaration): boolean {
  return (initializer ?? questionToken) !== undefined;
}

function differing(model: ObjectData, data: ObjectData): Map<string, Data> {
  const keys = new Set([...data.entries.keys(), ...(data.isPartial ? [] : model.entries.keys())]);
  const entries = [...keys].map((key) => [key, data.entries.get(key) ?? UNDEFINED] as const);
  return new Map(entries.filter(([key, value]) => !covers(model.entries.get(key) ?? UNDEFINED, value)));
}

function fillHoles(template: Data, data: Data | undefined, args: Data[]): void {
  if (!data) return;
  if (template.kind === 'hole') args[template.index] = data;
  else if (template.kind === 'object')
    for (const [key, part] of template.entries)
      fillHoles(part, data.kind === 'object' ? data.entries.get(key) : undefined, args);
  else partsOf(template).forEach((part, index) => fillHoles(part, partsOf(data)[index], args));
}

function isTelling(data: Data): boolean {
  if (data.kind !== 'leaf') return partsOf(data).length > 0;
  return data.gist.startsWith('"') && data.gist.length >= SHORTEST_TEXT + 2;
}

/** Words data with the constants and builders that a test file has. */
export class Wording {
  constructor(
    private readonly reader: DataReader,
    private readonly helpers: readonly Helper[],
    /** A helper may hold more than a value that was written in part, and a copy may unset what it holds. */
    private readonly isBold: boolean,
  ) {}

  /** The shortest way to write the value with one helper. Undefined if none is shorter than the value spelled out. */
  phraseFor(data: Data): Phrase | undefined {
    const exact = this.helpers.find((each) => 'data' in each && isTelling(each.data) && this.fits(each.data, data));
    if (exact) return { text: exact.name, changes: 0 };
    // Any other call may be the test's action.
    const isMade = data.kind !== 'call' || /^(new |[A-Z])/.test(data.callee);
    if (data.kind === 'leaf' || !isMade || !isTelling(data)) return undefined;
    const items =
      data.kind === 'array' && this.isBold
        ? data.items.map((item) => (item.kind === 'leaf' ? undefined : this.phraseFor(item)))
        : [undefined];
    // Such a list has its type, so it can go without its cast.
    if (items.every((item) => item !== undefined))
      return {
        text: `[${items.map(({ text }) => text).join(', ')}]`,
        changes: Math.max(...items.map(({ changes }) => changes)),
      };
    const phrases = this.helpers.flatMap(
      (each) => ('data' in each ? this.copyOf(each, data) : this.callsOf(each, data)) ?? [],
    );
    const [shortest] = phrases.toSorted((a, b) => a.text.length - b.text.length);
    return shortest && shortest.text.length < this.spelled(data).length ? shortest : undefined;
  }

  private textOf(data: Data): string {
    return this.phraseFor(data)?.text ?? this.spelled(data);
  }

  private spelled(data: Data): string {
    const parts = partsOf(data).map((part) => this.textOf(part));
    if (data.kind === 'object')
      return `{ ${[...data.entries.keys()].map((key, at) => (parts[at] === key ? key : `${printKey(key)}: ${parts[at]}`)).join(', ')} }`;
    if (data.kind === 'call') return printCall(data.callee, parts);
    return data.kind === 'leaf' ? data.text : `[${parts.join(', ')}]`;
  }

  private fits(model: Data, data: Data): boolean {
    const whole = (each: Data): boolean =>
      (each.kind !== 'object' || ![...each.entries.values()].some(isUndefined)) && partsOf(each).every(whole);
    return covers(model, data) && (this.isBold || (covers(data, model) && whole(model) === whole(data)));
  }

  private copyOf({ name, data: model }: { name: string; data: Data }, data: Data): Phrase | undefined {
    if (model.kind !== 'object' || data.kind !== 'object') return undefined;
    const entries = differing(model, data);
    const isOfItsType = [...data.entries.keys()].filter((key) => model.entries.has(key)).length * 2 > data.entries.size;
    if (
      !isOfItsType ||
      entries.size >= data.entries.size ||
      !this.fits({ ...model, entries: new Map([...model.entries, ...entries]) }, data)
    )
      return undefined;
    return {
      text: this.spelled({ kind: 'object', entries }).replace('{', () => `{ ...${name},`),
      changes: entries.size,
    };
  }

  /** Each parameter may be the one that takes the overrides. The others are found where the builder puts them. */
  private argumentListsFor(builder: Builder, data: Data): Data[][] {
    const { reader } = this;
    const { parameters } = builder;
    return [-1, ...parameters.keys()].flatMap((overrides) => {
      const args = parameters.map((_, index): Data => (index === overrides ? objectOf([]) : UNDEFINED));
      const holes = args.map((each, index): Data => (index === overrides ? each : { kind: 'hole', index }));
      const template = reader.built(builder, holes);
      if (template.kind !== data.kind) return [];
      fillHoles(template, data, args);
      const [usual, wanted] = [coreOf(reader.built(builder, args)), coreOf(data)];
      if (overrides >= 0 && usual && wanted) {
        const entries = [...differing(usual, wanted)];
        const made = coreOf(reader.built(builder, args.with(overrides, objectOf(entries))));
        args[overrides] = objectOf(
          entries.filter(([key, value]) => covers(made?.entries.get(key) ?? UNDEFINED, value)),
        );
      }
      const whole = reader.built(builder, args);
      while (
        args.length > 0 &&
        isOptional(parameters[args.length - 1]!) &&
        covers(reader.built(builder, args.slice(0, -1)), whole)
      )
        args.pop();
      // A function that only hands its argument on builds nothing.
      return args.some((each) => covers(each, data)) ? [] : [args];
    });
  }

  /** What the builder lets nobody choose is changed in a copy. */
  private callsOf({ name, builder }: { name: string; builder: Builder }, data: Data): Phrase[] {
    return this.argumentListsFor(builder, data).flatMap((args) => {
      const made = this.reader.built(builder, args);
      const text = printCall(
        name,
        args.map((each) => this.textOf(each)),
      );
      const changes = args.flatMap((each) => (each.kind === 'object' ? partsOf(each) : each)).length;
      if (this.fits(made, data)) return { text, changes };
      const copy = this.copyOf({ name: text, data: made }, data);
      return copy ? { ...copy, changes: changes + copy.changes } : [];
    });
  }
}
