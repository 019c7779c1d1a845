import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import type { Draft } from '../editing/draft';
import { namesDeclaredBy } from '../editing/locals';
import { findAll, gist, isCallback, stepsOf, usesIn } from '../editing/syntax';
import { hooksIn, hooksOf, scopesOf, testsIn, type Block } from '../editing/tests';
import { addBareMock } from '../mocking/doubles';
import type { Rewrite } from './rewrite';

/** A statement that gives a variable its value. */
interface Binding {
  name: string;
  value: ts.Expression;
  statement: ts.Node;
}

/** The statement that makes the subject. */
interface Construction extends Binding {
  value: ts.NewExpression | ts.CallExpression;
}

/** A mock as the renderer makes it, and the calls that stub it. */
const NEW_MOCK = /^((?:vi|jest|sinon)\.(?:fn|stub)(?:<.*?>)?\(\))([^]*)$/;

function bindingsIn(steps: readonly ts.Node[]): Binding[] {
  return steps.flatMap((statement) => {
    const assigned = ts.isExpressionStatement(statement) ? statement.expression : statement;
    if (ts.isBinaryExpression(assigned) && assigned.operatorToken.kind === ts.SyntaxKind.EqualsToken)
      return [{ name: assigned.left.getText(), value: withoutCasts(assigned.right), statement }];
    const [only] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    return only?.initializer ? [{ name: only.name.getText(), value: withoutCasts(only.initializer), statement }] : [];
  });
}

/** `byFactory` also takes a plain call, which within a test would be its action. */
function constructionAmong(steps: readonly ts.Node[], className: string, byFactory = false): Construction | undefined {
  const [found, ...others] = bindingsIn(steps).flatMap(({ value, ...binding }) =>
    (ts.isNewExpression(value) || (byFactory && ts.isCallExpression(value))) && value.expression.getText() === className
      ? [{ ...binding, value }]
      : [],
  );
  return others.length === 0 ? found : undefined;
}

/** How the tests of a suite get their subject, if they share that. */
export function sharedConstruction(suite: Block, className: string): Construction | undefined {
  return constructionAmong(sharedSteps(suite), className) ?? setUpFunction(suite, className)?.construction;
}

/** A function that each test calls for its subject and doubles, as in `const { till, orders } = setUp()`. */
function setUpFunction(
  suite: Block,
  className: string,
): { name: string; steps: ts.Node[]; given: string[]; construction: Construction } | undefined {
  for (const statement of scopesOf(suite.callback).flatMap(({ statements }) => [...statements])) {
    const [binding] = bindingsIn([statement]);
    const fn = ts.isFunctionDeclaration(statement) ? statement : isCallback(binding?.value) && binding.value;
    const steps = fn && fn.body && ts.isBlock(fn.body) ? [...fn.body.statements] : [];
    const last = steps.at(-1);
    const result = last && ts.isReturnStatement(last) && last.expression && withoutCasts(last.expression);
    if (
      !fn ||
      !result ||
      !ts.isObjectLiteralExpression(result) ||
      !fn.parameters.every((each) => each.initializer ?? each.questionToken)
    )
      continue;
    const entries = [...entriesOf(result)];
    const inPlace = entries.flatMap(([name, value]) =>
      value && ts.isNewExpression(value) && value.expression.getText() === className
        ? { name, value, statement: last }
        : [],
    );
    const construction = constructionAmong(steps, className, true) ?? inPlace[0];
    const given = entries.flatMap(([name, value]) =>
      value?.getText() === name || value === construction?.value ? name : [],
    );
    if (construction) return { name: namesDeclaredBy(statement)[0]!, steps, given, construction };
  }
  return undefined;
}

function stepsOfHooks(suite: Block, name: string): ts.Node[] {
  return hooksOf(suite.callback, new RegExp(`^${name}$`)).flatMap(({ callback }) => stepsOf(callback));
}

function sharedSteps(suite: Block): ts.Node[] {
  return [
    ...stepsOfHooks(suite, 'beforeEach'),
    ...scopesOf(suite.callback).flatMap(({ statements }) => [...statements]),
  ];
}

function entriesOf(literal: ts.ObjectLiteralExpression): Map<string, ts.Expression | undefined> {
  return new Map(
    literal.properties.map((each) => {
      const shorthand = ts.isShorthandPropertyAssignment(each) ? each.name : undefined;
      return [each.name?.getText() ?? '', ts.isPropertyAssignment(each) ? each.initializer : shorthand];
    }),
  );
}

/** Matches a construction of ours with the file's own, argument by argument. */
class Pairing {
  readonly names = new Map<string, string>();
  /** For each statement of ours that goes, the stubs that remain of it. */
  readonly stubs = new Map<ts.Node, (() => string)[]>();
  readonly lacking: { literal: ts.ObjectLiteralExpression; member: string; mock: string }[] = [];

  constructor(
    private readonly rewrite: Rewrite,
    private readonly ours: Binding[],
    private readonly theirs: Binding[],
  ) {}

  matches(ours: Construction, theirs: Construction): boolean {
    const [own = [], given = []] = [ours.value.arguments, theirs.value.arguments];
    this.replace(ours, theirs.name);
    return own.length <= given.length && own.every((each, index) => this.pair(each, given[index], ours.statement));
  }

  /** For a subject that no constructor makes: every variable of ours has a namesake that can do its job. */
  matchesByName(): boolean {
    return this.ours.every((binding) => {
      const held = this.theirs.find(({ name }) => name === binding.name)?.value;
      this.replace(binding, binding.name);
      return held !== undefined && this.take(binding.value, held, binding.name, binding.statement);
    });
  }

  private replace({ name, statement }: Binding, by: string): void {
    this.names.set(name, by);
    this.stubs.set(statement, []);
  }

  private pair(wrapped: ts.Expression | undefined, other: ts.Expression | undefined, statement: ts.Node): boolean {
    if (!wrapped || !other) return false;
    const [own, given] = [withoutCasts(wrapped), withoutCasts(other)];
    const binding = this.ours.find(({ name }) => name === own.getText());
    if (!ts.isIdentifier(given)) {
      if (!ts.isObjectLiteralExpression(own) || !ts.isObjectLiteralExpression(given))
        return !binding && this.isSame(own, given);
      return [...entriesOf(own)].every(([key, value]) => this.pair(value, entriesOf(given).get(key), statement));
    }
    const held = this.theirs.find(({ name }) => name === given.text)?.value;
    if (binding) this.replace(binding, given.text);
    return this.take(binding?.value ?? own, held, given.text, binding?.statement ?? statement);
  }

  private isSame(own: ts.Expression, other: ts.Expression | undefined): boolean {
    return gist(this.rewrite.textOf(own)) === gist(other?.getText() ?? '');
  }

  /** Makes the file's own value, which `path` names, do what ours does. */
  private take(own: ts.Expression, held: ts.Expression | undefined, path: string, statement: ts.Node): boolean {
    const [, mock, stubbing] = NEW_MOCK.exec(own.getText()) ?? [];
    if (mock) {
      if (stubbing && !this.isSame(own, held))
        this.stubs.get(statement)!.push(() => `${path}${this.rewrite.textOf(own).slice(mock.length)};`);
      return true;
    }
    if (!ts.isObjectLiteralExpression(own)) return this.isSame(own, held);
    const literal = held && ts.isObjectLiteralExpression(held) ? held : undefined;
    return [...entriesOf(own)].every(([member, value]) => {
      if (!value) return false;
      const present = literal && entriesOf(literal).get(member);
      const bare = NEW_MOCK.exec(value.getText())?.[1];
      if (literal && bare && !entriesOf(literal).has(member)) this.lacking.push({ literal, member, mock: bare });
      return this.take(withoutCasts(value), present && withoutCasts(present), `${path}.${member}`, statement);
    });
  }
}

function apply(rewrite: Rewrite, { names, stubs }: Pairing, within: ts.Node): void {
  for (const [old, name] of names) rewrite.rename(within, old, name);
  for (const [statement, remaining] of stubs) {
    if (remaining.length === 0) rewrite.remove(statement);
    else rewrite.replace(statement, remaining.map((print) => print()).join('\n'));
  }
}

/** Drops what our hooks do and the file's own do already, unless it is done to a variable that stays ours. */
function dropRepeatedSteps(rewrite: Rewrite, added: Block, host: Block): void {
  const ours = stepsOf(added.callback).flatMap((step) => (rewrite.removes(step) ? [] : namesDeclaredBy(step)));
  for (const { call, callback } of hooksIn(added.callback.body as ts.Block, /^(before|after)Each$/)) {
    const theirs = stepsOfHooks(host, call.expression.getText()).map((step) => gist(step.getText()));
    for (const step of stepsOf(callback).filter((each) => !rewrite.removes(each))) {
      const isOurs = usesIn(step).some(({ text }) => ours.includes(text));
      if (!isOurs && theirs.includes(gist(rewrite.textOf(step)))) rewrite.remove(step);
    }
    if (stepsOf(callback).every((step) => rewrite.removes(step))) rewrite.remove(call.parent);
  }
}

/**
 * Has the tests of `added` use the subject and the doubles of `host` in place of their own, where those are made alike.
 * `completeDoubles` gives the doubles the members that they then lack. With `isPerTest`, the hook of `added` declares
 * what the tests use, so it has to move into each.
 */
export function reuseSetUp(
  rewrite: Rewrite,
  added: Block,
  host: Block,
  className: string,
): { completeDoubles(draft: Draft): void; isPerTest: boolean } {
  const shared = constructionAmong(sharedSteps(host), className, true);
  const maker = shared ? undefined : setUpFunction(host, className);
  const theirs = shared ?? maker?.construction;
  let isPerTest = false;
  const [hook] = hooksIn(added.callback.body as ts.Block, /^beforeEach$/);
  const lacking: Pairing['lacking'] = [];
  for (const block of [...(hook ? [hook] : []), ...testsIn(added.call)]) {
    const steps = stepsOf(block.callback);
    const ours = constructionAmong(steps, className, block === hook && theirs !== undefined);
    const pairing = new Pairing(
      rewrite,
      bindingsIn(steps),
      bindingsIn([...(maker?.steps ?? []), ...sharedSteps(host)]),
    );
    const byName = (): boolean => block === hook && !maker && pairing.matchesByName() && pairing.names.size > 0;
    const matches = ours ? theirs !== undefined && pairing.matches(ours, theirs) : byName();
    const within = block === hook ? added.callback : block.callback;
    const declared = findAll(within, ts.isVariableStatement).flatMap(namesDeclaredBy);
    const isHidden = (name: string): boolean => declared.includes(name) && !pairing.names.has(name);
    if (!matches || [...pairing.names.values()].some(isHidden)) continue;
    if (maker) {
      const names = maker.given.filter((name) => [...pairing.names.values()].includes(name));
      const first = steps.find((step) => pairing.stubs.has(step))!;
      pairing.stubs.get(first)!.unshift(() => `const { ${names.join(', ')} } = ${maker.name}();`);
      isPerTest ||= block === hook;
    }
    apply(rewrite, pairing, within);
    lacking.push(...pairing.lacking);
    if (block !== hook) continue;
    for (const step of stepsOf(added.callback))
      if (namesDeclaredBy(step).some((name) => pairing.names.has(name))) rewrite.remove(step);
    // A test that makes a subject beside the shared one needs it.
    break;
  }
  dropRepeatedSteps(rewrite, added, host);
  const distinct = new Map(lacking.map((each) => [`${each.literal.pos} ${each.member}`, each]));
  const completeDoubles = (draft: Draft): void =>
    distinct.forEach(({ literal, member, mock }) => addBareMock(draft, literal, member, mock));
  return { completeDoubles, isPerTest };
}
