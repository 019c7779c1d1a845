import { PROMISIFIED, RESULT, type PlainData, type StandIn } from '../../model/test/module-mock';
import type { MockDialect } from '../dialects/mock-dialect';
import { access, printKey, printObject, printPrimitive } from '../values/syntax';

export const PROMISIFY_KEY = "[Symbol.for('nodejs.util.promisify.custom')]";

function printData(data: PlainData): string {
  if (Array.isArray(data)) return `[${data.map(printData).join(', ')}]`;
  if (typeof data !== 'object' || data === null) return printPrimitive(data);
  return printObject(Object.entries(data).map(([key, value]) => [key, printData(value)]));
}

export function objectOf(parts: readonly string[]): string {
  return parts.length > 0 ? `{ ${parts.join(', ')} }` : '{}';
}

export function arrowTo(expression: string, parameters = ''): string {
  return `(${parameters}) => ${expression.startsWith('{') ? `(${expression})` : expression}`;
}

/** Prints stand-ins as expressions and types. One that is in `variables` is printed as its variable. */
export class StandInPrinter {
  constructor(
    private readonly mocks: MockDialect,
    private readonly variables: ReadonlyMap<StandIn, string>,
    private readonly isTyped: boolean,
  ) {}

  /** `original` is an expression for the real thing, and `first` are entries to start the object with. */
  use(standIn: StandIn, original: string, first: string[] = []): string {
    const variable = this.variables.get(standIn);
    const start = [...first, ...(standIn.keepsOriginal ? [`...${original}`] : [])];
    if (variable === undefined) return this.define(standIn, original, start);
    if (start.length === 0) return variable;
    return standIn.kind === 'object'
      ? objectOf([...start, `...${variable}`])
      : `Object.assign(${variable}, ${objectOf([...start, `...${variable}`])})`;
  }

  define(standIn: StandIn, original = '', start: string[] = []): string {
    if (standIn.kind === 'data') return printData(standIn.data);
    const entries = [...standIn.members]
      .filter(([key]) => key !== RESULT)
      .map(([key, member]) => {
        const value = this.use(member, access(original, key));
        return key === PROMISIFIED ? `${PROMISIFY_KEY}: ${value}` : printObject([[key, value]]).slice(2, -2);
      });
    const members = objectOf([...start, ...entries]);
    if (standIn.kind === 'object') return members;
    return members === '{}' ? this.callable(standIn) : `Object.assign(${this.callable(standIn)}, ${members})`;
  }

  /** The type of as much of a stand-in as `isShown` picks. */
  typeOf(standIn: StandIn, isShown: (standIn: StandIn) => boolean): string {
    if (standIn.kind === 'data') return Array.isArray(standIn.data) ? 'unknown[]' : typeof standIn.data;
    const members = [...standIn.members]
      .filter(([, member]) => isShown(member))
      .map(([key, member]) => {
        const type = this.typeOf(member, isShown);
        if (key === RESULT) return `(): ${type}`;
        return key === PROMISIFIED ? `[key: symbol]: ${type}` : `${printKey(key)}: ${type}`;
      });
    const object = members.length > 0 ? [`{ ${members.join('; ')} }`] : [];
    return (
      [...(standIn.kind === 'mock' || standIn.registry ? [this.mocks.looseType()] : []), ...object].join(' & ') ||
      'object'
    );
  }

  private callable({ kind, members, constructs, handler, registry }: StandIn): string {
    if (kind === 'wrapper') {
      const parameters = [...Array.from({ length: handler! }, (_, index) => `_${index || ''}`), 'handler'];
      return arrowTo('handler', parameters.map((name) => (this.isTyped ? `${name}: unknown` : name)).join(', '));
    }
    if (kind === 'class') return 'class {}';
    if (kind !== 'maker') return this.mocks.newMock();
    const result = this.use(members.get(RESULT)!, '');
    const maker = constructs ? `function () { return ${result}; }` : arrowTo(result);
    return registry ? this.mocks.stub(this.mocks.newMock(), [{ does: 'fake', value: maker }]) : maker;
  }
}
