import path from 'node:path';
import { isBuiltin } from 'node:module';
import type { Subject } from '../../model/subject/subject';
import type { Reference } from '../../model/test/reference';
import { camelCase, wordsOf } from '../../model/words/names';
import { takesHandlers } from '../../model/words/vocabulary';
import { Origins } from '../boundary/origins';
import { visitCode } from '../boundary/timing';
import { argumentsOf, calleeOf, isInvocation, type Invocation } from '../boundary/traced';
import { rangeOf } from '../compiler/symbols';
import type { ShapeBuilder } from '../shapes/shape-builder';
import { declaredSignature } from '../shapes/signatures';
import { functionOf, sourceOf, textOf } from '../syntax/expressions';

/** A subject that the source gives to a queue, a bot or a bus while it loads, in this call. */
export interface Registration {
  subject: Subject;
  call: Invocation;
}

/** The handlers that the file gives to an import while it loads, unless it exports them too. */
export function findRegistrations(builder: ShapeBuilder, exported: readonly Subject[]): Registration[] {
  const { checker, file } = builder;
  if (exported.some(({ kind }) => kind)) return [];
  const origins = new Origins(checker, builder.root);
  const found: Registration[] = [];
  visitCode(file, true, (call) => {
    const method = isInvocation(call) ? calleeOf(call).getText().split('.').at(-1)! : '';
    if (!isInvocation(call) || !takesHandlers(method)) return;
    const args = argumentsOf(call);
    const argument = args.findLastIndex((each) => functionOf(sourceOf(checker, each))?.getSourceFile() === file);
    const code = argument < 0 ? undefined : functionOf(sourceOf(checker, args[argument]!))!;
    const module = origins.trace(call).passages[0]?.module;
    if (!code || module === undefined || isBuiltin(module)) return;
    const range = rangeOf(code);
    if (exported.some(({ range: [start, end] }) => start < range[1] && range[0] < end)) return;
    const topic = args
      .slice(0, argument)
      .map((each) => textOf(checker, each))
      .find((text) => /[a-z]/i.test(text ?? ''));
    const name = camelCase(['handle', ...wordsOf(topic ?? method)]);
    const given = { registry: '', call: 0, argument };
    const callee: Reference = {
      module: path.resolve(file.fileName),
      exported: '*',
      name,
      path: [],
      boundAs: name,
      given,
    };
    const signatures = [declaredSignature(builder, checker.getSignatureFromDeclaration(code)!, 0)];
    found.push({ call, subject: { name, reference: callee, range, callables: [{ name, callee, signatures, range }] } });
  });
  return found;
}
