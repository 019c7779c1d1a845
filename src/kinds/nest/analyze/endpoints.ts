import { ts } from 'ts-morph';
import { isUntyped, rangeOf, visitAll } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import {
  declarationAt,
  decorationsOf,
  packageOf,
  sourceOf,
  textOf,
  type Decoration,
} from '../../../analysis/syntax/expressions';
import { validSamplesFor } from '../../../libraries/validators';
import { COMMON, type ShapeId } from '../../../model/subject/shape';
import { exportOf } from '../../../model/test/reference';
import { tokenOf } from '../../container/analyze/tokens';
import type { Token } from '../../container/model/container';
import { EXPRESS_REQUEST_MEMBERS } from '../../express/analyze/request-members';
import { Endpoints } from '../../http/analyze/endpoints';
import { RequestInputs } from '../../http/analyze/request-inputs';
import { RequestShapes } from '../../http/analyze/request-shapes';
import type { NestEndpoint, ServiceFailure, StartUp } from '../model/controller';
import { nestRoutesOf, nestSyntaxIn } from './routes';

const PARTS: Record<string, 'params' | 'query' | 'headers' | 'body'> = {
  Param: 'params',
  Query: 'query',
  Headers: 'headers',
  Body: 'body',
};
const ATTACHED: Record<string, string> = { Session: 'session', UploadedFile: 'file', UploadedFiles: 'files' };

/** The way into the request to what a decorator of the project returns, such as `user` for `@CurrentUser()`. */
function attachedBy(checker: ts.TypeChecker, { name, callee }: Decoration): string[] {
  const source = sourceOf(checker, callee);
  const isCustom = ts.isCallExpression(source) && source.expression.getText() === 'createParamDecorator';
  if (!isCustom) return ATTACHED[name] ? [ATTACHED[name]] : [];
  const reads = source.getText().matchAll(/(?:\breq(?:uest)?|getRequest(?:<.*>)?\(\))((?:\??\.\w+\b(?!\())+)/g);
  return [...reads].at(-1)?.[1]!.match(/\w+/g) ?? [];
}

function keyedShape(shapes: RequestShapes, type: ts.Type, pipes: readonly string[]): ShapeId {
  const format = pipes.map(validSamplesFor).find(Boolean);
  if (pipes.some((pipe) => /^Parse(Int|Float)Pipe$/.test(pipe))) return COMMON.number;
  if (format) return shapes.oneOf(format);
  return isUntyped(type) ? COMMON.string : shapes.of(type);
}

function addParameter(shapes: RequestShapes, inputs: RequestInputs, parameter: ts.ParameterDeclaration): void {
  const { builder } = shapes;
  const { checker } = builder;
  const type = checker.getTypeAtLocation(parameter);
  const isOptional =
    parameter.questionToken !== undefined ||
    parameter.initializer !== undefined ||
    (!isUntyped(type) && type.getNonNullableType() !== type);
  for (const decoration of decorationsOf(parameter)) {
    const part = PARTS[decoration.name];
    const key = decoration.args[0] && textOf(checker, decoration.args[0]);
    const [attached, ...below] = attachedBy(checker, decoration);
    const pipes = decoration.args.map((pipe) => (ts.isNewExpression(pipe) ? pipe.expression : pipe).getText());
    const isDeclared = !isUntyped(type) && type.getNonNullableType().getProperties().length > 0;
    if (/^Req(uest)?$/.test(decoration.name)) inputs.addUsesOf(parameter.name, EXPRESS_REQUEST_MEMBERS);
    else if (attached) {
      const shape = builder.idOf(isUntyped(type) ? type : type.getNonNullableType());
      const whole = [...below, ...(key ? [key] : [])].reduceRight(
        (inner, field) => shapes.object(new Map([[field, { shape: inner, optional: false }]])),
        shape,
      );
      inputs.add('attached', attached, { shape: whole, optional: isOptional });
    } else if (part && key)
      inputs.add(part, key, {
        shape: keyedShape(shapes, type, pipes),
        optional: isOptional || pipes.includes('DefaultValuePipe'),
      });
    else if (part === 'body') inputs.addBody(parameter.name, type);
    else if (part && isDeclared)
      for (const [name, field] of shapes.fieldsOf(type.getNonNullableType())) inputs.add(part, name, field);
    else if (part) inputs.addPart(part, parameter.name);
  }
}

/** The guard classes on a controller or handler, also inside `applyDecorators`. Instances are left out, as none can be overridden. */
function guardsOf(builder: ShapeBuilder, node: ts.Node): Token[] {
  const guards: ts.Expression[] = [];
  for (const { name, callee, args } of decorationsOf(node)) {
    if (name === 'UseGuards') guards.push(...args);
    else
      visitAll(sourceOf(builder.checker, callee), (inner) => {
        if (ts.isCallExpression(inner) && inner.expression.getText() === 'UseGuards') guards.push(...inner.arguments);
      });
  }
  return guards.map((guard) => tokenOf(builder, guard)).filter((token) => token !== undefined);
}

/** The exceptions of NestJS that the methods which the controller calls throw in their own bodies. */
export function failuresOf({ checker, file }: ShapeBuilder, controller: ts.Node): ServiceFailure[] {
  const failures = new Map<string, ServiceFailure>();
  visitAll(controller, (call) => {
    const method = ts.isCallExpression(call) ? declarationAt(checker, call.expression) : undefined;
    if (!method || !ts.isMethodDeclaration(method) || (method.getSourceFile() === file && method.parent === controller))
      return;
    visitAll(method, (node) => {
      const name = ts.isNewExpression(node) ? node.expression.getText() : '';
      if (
        /^(?!Http)\w+Exception$/.test(name) &&
        packageOf(checker, (node as ts.NewExpression).expression) === '@nestjs/common'
      )
        failures.set(`${method.name.getText()} ${name}`, {
          method: method.name.getText(),
          exception: exportOf('@nestjs/common', name),
        });
    });
  });
  return [...failures.values()];
}

export function nestEndpoints(
  builder: ShapeBuilder,
  controller: ts.ClassDeclaration,
  { prefix }: StartUp,
): Endpoints<Pick<NestEndpoint, 'guards'>> {
  const syntax = nestSyntaxIn(builder.root);
  const shapes = new RequestShapes(builder);
  const found = new Endpoints<Pick<NestEndpoint, 'guards'>>(builder, syntax);
  const routes = nestRoutesOf(builder.checker, controller, prefix, syntax);
  for (const route of routes.filter(({ node }) => node.getSourceFile() === builder.file)) {
    const inputs = new RequestInputs(shapes);
    for (const parameter of route.node.parameters) addParameter(shapes, inputs, parameter);
    const guards = [controller, route.node].flatMap((node) => guardsOf(builder, node));
    found.add(route, rangeOf(route.node), inputs, { member: route.node.name.getText(), guards });
  }
  return found;
}
