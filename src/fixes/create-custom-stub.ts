import path from 'node:path';
import { ts } from 'ts-morph';
import { UserError } from '../model/errors';
import { capitalize, wordsOf } from '../model/words/names';
import { readTextFileIfExists } from '../project/files/text-file';
import { customStubFor, findCustomStubs } from '../project/settings/custom-stubs';
import type { Fix, FixContext } from './context';
import { Draft } from './editing/draft';
import { firstSound } from './editing/verify';
import { mockIt, usingCustomStub } from './mock-it';
import { plainAnswer } from './mocking/answers';
import { stubAttempts } from './mocking/approaches';
import { patternFor } from './mocking/call-pattern';
import { MockTrial } from './mocking/mock-trial';
import { functionTypeOf, sourceCallOf, type SourceCall } from './mocking/source-call';
import { answering } from './mocking/stub-call';

/** Beside the test, and named after what is stubbed. */
function moduleFor({ file }: FixContext, { record: { callee } }: SourceCall): string {
  const name = wordsOf(
    callee.className ?? (callee.module === 'globalThis' ? callee.exportName! : path.basename(callee.module!)),
  ).join('-');
  return path.resolve(path.dirname(file.fileName), `${name}.stub${path.extname(file.fileName).replace('x', '')}`);
}

function typeOfStub(draft: Draft, call: SourceCall): string {
  const type = functionTypeOf(draft, call);
  return ts.isNewExpression(call.node) ? `(...args: ConstructorParameters<${type}>) => InstanceType<${type}>` : type;
}

function writeFactory(draft: Draft, call: SourceCall, pattern: string, name: string, castLevel: number): Draft {
  const { typed, project } = draft.imports;
  const answer = plainAnswer(call);
  const { statements, stubbing } = answering(call, answer)(
    draft,
    draft.file,
    () => functionTypeOf(draft, call),
    castLevel,
  );
  const body = `{\n// Decide by the arguments here. For a call count, keep a variable above: each test gets a fresh one.\n${statements.join('\n')}\nreturn ${stubbing.value};\n}`;
  const fake =
    stubbing.does === 'fake'
      ? `${statements.join('\n')}\nreturn ${stubbing.value};`
      : `return ${answer.does === 'resolve' ? 'async ' : ''}() => ${body};`;
  const type = typed ? typeOfStub(draft, call) : undefined;
  const signature = `function ${name}()${type ? `: ${type}` : ''} {\n${fake}\n}`;
  const exported =
    !typed && project.conventions.moduleSyntax === 'commonjs'
      ? `exports.${name} = ${signature};`
      : `export ${signature}`;
  const code = `/** @uta.stub ${pattern} */\n${exported}`;
  const last = draft.file.statements.at(-1);
  if (last) draft.insertAfter(last, code, { blankBefore: true });
  else draft.hoist(code);
  return draft;
}

/** Writes a stub module for the call, and makes this test use it. */
export const createCustomStub: Fix = async (context) => {
  const call = sourceCallOf(context);
  const pattern = patternFor(call);
  if (!pattern)
    throw new UserError(`${call.record.label} has no class or module for a stub to name.`, 'Use "Mock it".');
  if (customStubFor(findCustomStubs(context.project, context.overlays), call.record.callee)) return mockIt(context);
  const file = moduleFor(context, call);
  const exportName = `stub${capitalize(call.name)}`;
  const text = context.overlays[file] ?? readTextFileIfExists(file)?.text ?? '';
  const { fileName } = context.program.open(file, text);
  const { compiler } = context.program;
  function* attempts(): Iterable<Draft[]> {
    for (const castLevel of [0, 1]) {
      for (const test of stubAttempts(context, { call, stubbing: usingCustomStub({ file, exportName }) })) {
        yield [
          writeFactory(
            new Draft(context, compiler.getSourceFile(fileName), compiler),
            call,
            pattern!,
            exportName,
            castLevel,
          ),
          test,
        ];
      }
    }
  }
  const files = await firstSound(context, attempts(), new MockTrial(context, call).demands);
  return { files, summary: `Wrote ${exportName} in ${path.basename(file)}, and used it in this test.` };
};
