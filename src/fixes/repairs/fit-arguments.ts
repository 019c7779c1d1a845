import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import type { Value } from '../../model/test/value';
import { isTypeScript } from '../../project/files/paths';
import { Draft } from '../editing/draft';
import { calledName, findAll, isInvocation, lineOf } from '../editing/syntax';
import { canBeTried } from './beyond-trial';
import { earlierParameters } from './earlier-declarations';
import { CAST_LEVELS, NewValues, scopesFor, variations } from './new-values';
import { hasErrorIn, isInChangedSource, type Repair, type RepairContext, type Repairer } from './repair';

type Call = ts.CallExpression | ts.NewExpression;

/** A call, and for each parameter that it must now give, the argument that it has for it. */
interface Fitting {
  call: Call;
  given: (ts.Expression | undefined)[];
}

function fixedParameters({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name, dotDotDotToken }) => name.getText() !== 'this' && !dotDotDotToken);
}

function isOptional({ checker }: RepairContext, parameter: ts.ParameterDeclaration): boolean {
  // The compiler takes every parameter of JavaScript for optional.
  const isTyped = isTypeScript(parameter.getSourceFile().fileName);
  return isTyped ? checker.isOptionalParameter(parameter) : parameter.initializer !== undefined;
}

/** Pairs arguments with parameters: by the name that git remembers, by the argument's own name, then by type and place. */
function matched(
  { checker }: RepairContext,
  args: readonly ts.Expression[],
  parameters: readonly ts.ParameterDeclaration[],
  earlier: string[] | undefined,
): Fitting['given'] {
  const pairs = args.flatMap((argument, from) =>
    parameters.map((parameter, to) => {
      const name = parameter.name.getText();
      const declared = checker.getTypeAtLocation(parameter);
      const wanted = checker.getBaseConstraintOfType(declared) ?? declared;
      const isGeneric = findAll(parameter, ts.isTypeReferenceNode).some((each) =>
        checker.getTypeAtLocation(each).isTypeParameter(),
      );
      const fits = isGeneric || checker.isTypeAssignableTo(checker.getTypeAtLocation(argument), wanted);
      const isRenamed =
        !earlier || (!earlier.includes(name) && !parameters.some((each) => each.name.getText() === earlier[from]));
      const isNamesake = withoutCasts(argument).getText() === name;
      const score = Number(earlier?.[from] === name) * 4 + Number(fits && isRenamed) * (1 + Number(isNamesake));
      return { argument, to, score, shift: Math.abs(from - to) };
    }),
  );
  const given: Fitting['given'] = parameters.map(() => undefined);
  for (const { argument, to, score } of pairs.sort((a, b) => b.score - a.score || a.shift - b.shift)) {
    if (score > 0 && !given[to] && !given.includes(argument)) given[to] = argument;
  }
  return given;
}

function spellingOf(parameters: readonly ts.ParameterDeclaration[]): string {
  return parameters.map((parameter) => parameter.getText().replace(/\s/g, '')).join();
}

function fittingOf(context: RepairContext, call: Call, declaration: ts.SignatureDeclaration): Fitting | undefined {
  const args = [...(call.arguments ?? [])];
  const parameters = fixedParameters(declaration);
  const names = parameters.map(({ name }) => name.getText());
  const remembered = earlierParameters(context.change, declaration);
  // A call that the compiler refused before the change is as its author wants it.
  if (remembered && spellingOf(remembered) === spellingOf(declaration.parameters)) return undefined;
  const earlier = remembered?.map(({ name }) => name.getText());
  const hasOthers = earlier !== undefined && earlier.join() !== names.join();
  const mayFillRest = args.length >= parameters.length && declaration.parameters.some((each) => each.dotDotDotToken);
  const isOpenEnded = args.some(ts.isSpreadElement) || mayFillRest;
  const isRefused = hasErrorIn(context, call);
  if (!call.arguments || isOpenEnded || (!hasOthers && !isRefused)) return undefined;

  const all = matched(context, args, parameters, earlier);
  // Where the compiler accepts the call, it may leave a parameter out on purpose, but not one that it never knew.
  const isNeeded = (index: number): boolean =>
    !isOptional(context, parameters[index]!) && (isRefused || !earlier?.includes(names[index]!));
  const given = all.slice(0, all.findLastIndex((argument, index) => argument || isNeeded(index)) + 1);
  const isSame = given.length === args.length && given.every((argument, index) => argument === args[index]);
  // An argument that is given up while a parameter stays open may only need another form.
  const staysOpen = all.some(
    (argument, index) => !argument && (index < given.length || !earlier?.includes(names[index]!)),
  );
  const losesData = staysOpen && args.some((argument) => !given.includes(argument));
  const isBlindGuess = given.includes(undefined) && !canBeTried(context, call);
  return isSame || losesData || isBlindGuess ? undefined : { call, given };
}

function rewrite(draft: Draft, { call, given }: Fitting, printNew: (index: number) => string): void {
  const args = call.arguments!;
  const kept = args.filter((argument) => given.includes(argument));
  const wanted = given.filter((argument) => argument !== undefined);
  if (kept.length < args.length)
    draft.removeItems(
      args,
      args.filter((argument) => !given.includes(argument)),
    );
  kept.forEach((place, index) => {
    if (place !== wanted[index]) draft.replaceText(place.getStart(), place.end, wanted[index]!.getText());
  });
  given.forEach((argument, index) => {
    const before = given.slice(0, index).filter(Boolean).length;
    if (!argument) draft.insertItem(args, before === 0 ? 0 : args.indexOf(kept[before - 1]!) + 1, printNew(index));
  });
}

function repairOf(context: RepairContext, declaration: ts.SignatureDeclaration, fittings: Fitting[]): Repair {
  const { checker } = context;
  const parameters = fixedParameters(declaration);
  const values = parameters.map((parameter, index) => {
    const isMissing = fittings.some(({ given }) => index < given.length && !given[index]);
    const name = ts.isIdentifier(parameter.name) ? parameter.name.text : 'options';
    return isMissing && !isOptional(context, parameter)
      ? new NewValues(context, name, checker.getTypeAtLocation(parameter), declaration.getSourceFile())
      : undefined;
  });
  const spelled = (chosen: Map<NewValues, Value>, castLevel: number): Draft => {
    const draft = new Draft(context);
    const scopeOf = scopesFor(draft);
    for (const fitting of fittings) {
      const { call } = fitting;
      const list = `${ts.isNewExpression(call) ? 'Constructor' : ''}Parameters<typeof ${call.expression.getText()}>`;
      rewrite(draft, fitting, (index) => {
        const own = values[index];
        return (
          own?.print(draft, call, scopeOf(call), chosen.get(own)!, castLevel, () => `${list}[${index}]`) ?? 'undefined'
        );
      });
    }
    return draft;
  };
  const added = values.filter((each) => each !== undefined);
  const [{ call }] = fittings as [Fitting];
  const callee = `${ts.isNewExpression(call) ? 'new ' : ''}${calledName(call) ?? 'the function'}`;
  return {
    summary:
      added.length > 0
        ? `Passed ${added.map(({ name }) => name).join(' and ')} to ${callee}.`
        : `Fitted the arguments of ${callee} to its parameters.`,
    line: lineOf(call),
    isCertain: fittings.some((fitting) => hasErrorIn(context, fitting.call)),
    mayPredateChange: earlierParameters(context.change, declaration) === undefined,
    alternatives: variations(added).map((chosen) => () => CAST_LEVELS.map((level) => spelled(chosen, level))),
  };
}

/** Adds, drops and reorders the arguments of calls whose function now takes others. */
export const fitArguments: Repairer = (context) => {
  const { checker, file } = context;
  const groups = new Map<ts.SignatureDeclaration, Fitting[]>();
  for (const call of findAll(file, isInvocation)) {
    const callee = checker.getNonNullableType(checker.getTypeAtLocation(call.expression));
    const [signature, ...overloads] = ts.isNewExpression(call)
      ? callee.getConstructSignatures()
      : callee.getCallSignatures();
    const declaration = overloads.length === 0 ? signature?.getDeclaration() : undefined;
    const fitting = declaration && isInChangedSource(context, declaration) && fittingOf(context, call, declaration);
    if (fitting) groups.set(declaration, [...(groups.get(declaration) ?? []), fitting]);
  }
  return [...groups].map(([declaration, fittings]) => repairOf(context, declaration, fittings));
};
