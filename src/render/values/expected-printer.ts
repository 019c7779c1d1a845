import { childrenOfExpected, type Expected, type Unwrap } from '../../model/test/scenario';
import type { ErrorText } from '../dialects/assertion-dialect';
import type { Dialect } from '../dialects/dialect';
import type { Matchers, MockDialect } from '../dialects/mock-dialect';
import { access, printCall, printLiteral, printObject, printRegExp, quote, operand } from './syntax';
import type { Cells } from './value-printer';

function hasMatchers(expected: Expected): boolean {
  const isLoose =
    ['any', 'text-containing', 'text-matching', 'error'].includes(expected.kind) ||
    (expected.kind === 'object' && expected.partial) ||
    (expected.kind === 'made' && expected.unwrap?.tag !== undefined);
  return isLoose || childrenOfExpected(expected).some(hasMatchers);
}

/** A case of a Result as its tag and the field that holds its content. */
function fieldsOfCase({ tag, path: [key, ...inner] }: Unwrap, [content]: readonly Expected[]): Expected {
  const holding = (value: Expected, name: string): Expected => ({
    kind: 'object',
    partial: true,
    entries: [[name, value]],
  });
  const named: [string, Expected] = [tag![0], { kind: 'literal', value: tag![1] }];
  return {
    kind: 'object',
    partial: true,
    entries: content && key ? [named, [key, inner.reduceRight(holding, content)]] : [named],
  };
}

function entriesOfError({ message, entries }: Expected & { kind: 'error' }): [string, Expected][] {
  return message === '' && entries.length > 0
    ? entries
    : [['message', { kind: 'literal', value: message }], ...entries];
}

/** Prints what a test expects, as assertions. */
export class ExpectedPrinter {
  constructor(
    private readonly dialect: Dialect,
    private readonly nameOf: (id: number) => string,
    private readonly cells?: Cells,
  ) {}

  value(expected: Expected, matchers: Matchers = this.dialect.assertions.matchers): string {
    const inner = (item: Expected): string => this.value(item, matchers);
    const cell = this.cells?.get(expected);
    if (cell !== undefined) return cell;
    switch (expected.kind) {
      case 'literal':
        return printLiteral(expected.value);
      case 'same':
        return this.nameOf(expected.of);
      case 'reference':
        return this.dialect.imports.value(expected.reference);
      case 'regexp':
        return printRegExp(expected.source, expected.flags);
      case 'array':
        return `[${expected.items.map(inner).join(', ')}]`;
      case 'made': {
        if (expected.unwrap?.tag) return inner(fieldsOfCase(expected.unwrap, expected.args));
        const args = expected.args.map(inner);
        return printCall(
          this.dialect.imports.value(expected.callee),
          expected.constructs && args[0] === '[]' ? [] : args,
          expected.constructs,
        );
      }
      case 'object':
        if (!expected.partial) return this.entries(expected.entries, matchers);
        if (expected.entries.length > 0) return matchers.containing(this.entries(expected.entries, matchers));
        return matchers.any(expected.classReference ? this.dialect.imports.value(expected.classReference) : 'Object');
      case 'error':
        return matchers.containing(this.entries(entriesOfError(expected), matchers));
      case 'text-matching':
        return matchers.textMatching(printRegExp(new RegExp(expected.source).source, ''));
      case 'text-containing':
        return matchers.textContaining(expected.text);
      case 'any':
        return expected.type === 'Anything' ? matchers.anything() : matchers.any(expected.type);
    }
  }

  assert(actual: string, expected: Expected): string[] {
    const { assertions, imports } = this.dialect;
    if (['literal', 'same', 'reference'].includes(expected.kind))
      return [assertions.identical(actual, this.value(expected))];
    if (expected.kind === 'made' && expected.unwrap) {
      if (expected.unwrap.tag) return this.assert(actual, fieldsOfCase(expected.unwrap, expected.args));
      const content =
        expected.unwrap.path.reduce<string>(access, operand(actual)) + (expected.unwrap.isCalled ? '()' : '');
      return this.assert(content, expected.args[0] ?? { kind: 'literal', value: undefined });
    }
    if (expected.kind === 'error' && expected.classReference && expected.entries.length > 0)
      return this.assert(actual, { kind: 'object', partial: true, entries: entriesOfError(expected) });
    if (expected.kind === 'made' && expected.isStrict && assertions.strictlyEqual)
      return [assertions.strictlyEqual(actual, this.value(expected))];
    if (expected.kind === 'any' && ['Function', 'Date', 'Promise', 'Array'].includes(expected.type))
      return [assertions.instanceOf(actual, expected.type)];
    if (expected.kind === 'any' && expected.type === 'Anything') return [assertions.defined(actual)];
    if (
      expected.kind !== 'object' ||
      !expected.partial ||
      (expected.entries.length === 0 && !expected.classReference)
    ) {
      return [assertions.equal(actual, this.value(expected), hasMatchers(expected))];
    }
    if (expected.entries.length === 0) return [assertions.instanceOf(actual, imports.value(expected.classReference!))];
    return [
      assertions.contains(
        actual,
        this.entries(expected.entries, assertions.matchers),
        childrenOfExpected(expected).some(hasMatchers),
      ),
    ];
  }

  assertCalls(mock: string, dialect: MockDialect, expected: Expected, isLookUp = false): string[] {
    const calls = childrenOfExpected(expected);
    const saysNothing = (call: Expected): boolean =>
      call.kind !== 'array' || call.items.some((item) => item.kind === 'any' && item.type === 'Anything');
    if (calls.length === 0 || calls.some(saysNothing)) return [dialect.expectCallCount(mock, calls.length)];
    const printed = calls.map((call) =>
      childrenOfExpected(call).map((argument) => this.value(argument, dialect.matchers)),
    );
    const isRepeated =
      calls.length > 2 && printed.every((args) => args.length > 0 && args.join() === printed[0]!.join());
    if (isRepeated)
      return [
        dialect.expectCallCount(mock, calls.length),
        dialect.expectCalledWith(mock, printed[0]!, hasMatchers(expected)),
      ];
    return isLookUp
      ? printed.map((args, index) => dialect.expectCalledWith(mock, args, hasMatchers(calls[index]!)))
      : dialect.expectCalls(mock, printed, hasMatchers(expected));
  }

  error(expected: Expected): ErrorText {
    const { imports } = this.dialect;
    switch (expected.kind) {
      case 'same':
        return { whole: this.value(expected) };
      case 'made':
        return {
          whole: this.value(expected),
          className: imports.value(expected.callee),
          message: expected.args[0] && this.value(expected.args[0]),
        };
      case 'error':
        if (expected.entries.length > 0)
          return { entries: this.entries(entriesOfError(expected), this.dialect.assertions.matchers) };
        return expected.message
          ? { message: quote(expected.message) }
          : { className: expected.classReference && imports.value(expected.classReference) };
      case 'object': {
        const entries =
          expected.entries.length > 0 ? this.entries(expected.entries, this.dialect.assertions.matchers) : undefined;
        return { value: this.value(expected), entries };
      }
      default:
        return {
          value: this.value(expected),
          message: expected.kind === 'literal' && typeof expected.value === 'string' ? this.value(expected) : undefined,
        };
    }
  }

  /** `expect` takes a key that holds undefined for a missing one, so there it is left out. Sinon does not. */
  private entries(entries: [string, Expected][], matchers: Matchers): string {
    const ignoresUndefined =
      this.dialect.imports.project.conventions.assertions === 'expect' &&
      (matchers === this.dialect.assertions.matchers || this.dialect.imports.project.conventions.mocks === 'native');
    const shown = entries.filter(
      ([, value]) => !ignoresUndefined || value.kind !== 'literal' || value.value !== undefined,
    );
    return printObject(shown.map(([key, value]) => [key, this.value(value, matchers)]));
  }
}
