import { ts } from 'ts-morph';
import { declarationOf, decoratorNames } from '../../analysis/compiler/symbols';
import { withoutCasts } from '../../analysis/syntax/casts';
import { contentOf } from '../../analysis/syntax/expressions';
import type { Reference } from '../../model/test/reference';
import { variableName } from '../../model/words/names';
import { access, printKey } from '../../render/values/syntax';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { findAll, stepsOf } from '../editing/syntax';
import { hooksOf, targetTest } from '../editing/tests';
import type { SourceCall } from './source-call';
import type { StubRequest } from './stub-call';

/** After any of these, TestBed takes no more providers. */
const INSTANTIATES = /^TestBed\.(inject|createComponent|runInInjectionContext)$/;

/** The class that Angular injects as the receiver of a call, if a test can import it. */
function injectedClassOf({ checker }: FixContext, { node, builder }: SourceCall): Reference | undefined {
  const callee = ts.isCallExpression(node) ? withoutCasts(node.expression) : undefined;
  if (!callee || !ts.isPropertyAccessExpression(callee)) return undefined;
  const holder = declarationOf(checker.getSymbolAtLocation(callee.expression));
  const source = (holder && contentOf(holder)) ?? callee.expression;
  const isByCall = ts.isCallExpression(source) && source.expression.getText() === 'inject';
  const isByConstructor = holder && ts.isParameter(holder) && decoratorNames(holder.parent.parent).length > 0;
  const symbol = checker.getTypeAtLocation(callee.expression).getSymbol();
  return (isByCall || isByConstructor) && symbol && symbol.flags & ts.SymbolFlags.Class
    ? builder.references.to(symbol)
    : undefined;
}

/** The step of a test or its set-up that first takes something from TestBed, by itself or through a function of the file. */
function firstInjection(context: FixContext): ts.Node | undefined {
  const instantiates = (code: ts.Node, seen: ts.Node[] = []): boolean =>
    findAll(code, ts.isCallExpression).some(({ expression }) => {
      const helper = declarationOf(context.checker.getSymbolAtLocation(expression));
      const isOwn = helper?.getSourceFile() === context.file && !seen.includes(helper);
      return INSTANTIATES.test(expression.getText()) || (isOwn && instantiates(helper, [...seen, helper]));
    });
  const test = targetTest(context);
  const hooks = hooksOf(test.call, /^beforeEach$/).toSorted((a, b) => a.call.pos - b.call.pos);
  return [...hooks, test].flatMap(({ callback }) => stepsOf(callback)).find((step) => instantiates(step));
}

/** Gives TestBed a provider in place of an injected dependency. Undefined for any other call, or a test without TestBed. */
export function providerFor(context: FixContext, call: SourceCall): ((request: StubRequest) => Draft) | undefined {
  const token = context.file.text.includes('TestBed') ? injectedClassOf(context, call) : undefined;
  const step = token && firstInjection(context);
  if (!token || !step) return undefined;
  return (request) => {
    const draft = new Draft(context);
    const { imports, mocks } = draft.dialect;
    const name = draft.scopeAt(step).declare(variableName(token.name), `${variableName(token.name)}Double`);
    const { statements, stubbing } = request.stubbing(draft, step, undefined, 0);
    const code = [
      ...statements,
      `const ${name} = { ${printKey(call.name)}: ${mocks.newMock()} };`,
      `${mocks.stub(access(name, call.name), [stubbing])};`,
      `TestBed.overrideProvider(${imports.value(token)}, { useValue: ${name} });`,
    ];
    draft.insertBefore(step, code.join('\n'), { blankAfter: true });
    return draft;
  };
}
