import { ts } from 'ts-morph';
import { declarationOf } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declarationAt, decorationOf, decorationsOf, packageOf } from '../../../analysis/syntax/expressions';
import { CONTAINER_MARKS, CONTAINERS, type ContainerLibrary } from '../../../libraries/containers';
import { exportOf } from '../../../model/test/reference';
import type { Token } from '../model/container';
import { listToken, tokenOf, withoutDelay } from './tokens';

/** Something that a container gives a class. */
export interface Dependency {
  name: string;
  type: ts.Type;
  /** Undefined when a test cannot write it. */
  token: Token | undefined;
  /** The class that is itself the token. */
  target?: ts.ClassDeclaration;
  isProperty: boolean;
  /** It has no decorator, so only the compiler's metadata tells the container of it. */
  isByType: boolean;
}

/** The library whose decorator marks a class. */
export function containerLibraryOf(checker: ts.TypeChecker, declaration: ts.Node): ContainerLibrary | undefined {
  const mark = decorationOf(declaration, CONTAINER_MARKS);
  const module = mark && packageOf(checker, mark.callee);
  return (Object.keys(CONTAINERS) as ContainerLibrary[]).find((library) => CONTAINERS[library].module === module);
}

export function isNestController(checker: ts.TypeChecker, node: ts.Node): node is ts.ClassDeclaration {
  const decoration = ts.isClassDeclaration(node) ? decorationOf(node, /^Controller$/) : undefined;
  return decoration !== undefined && packageOf(checker, decoration.callee) === '@nestjs/common';
}

export function classAt(checker: ts.TypeChecker, node: ts.Node | undefined): ts.ClassDeclaration | undefined {
  const declaration = node && declarationAt(checker, withoutDelay(node));
  return declaration && ts.isClassDeclaration(declaration) ? declaration : undefined;
}

/** `@InjectRepository(User)` injects `getRepositoryToken(User)`, and NestJS's other packages name theirs alike. */
function derivedToken(builder: ShapeBuilder, node: ts.Node): Token | undefined {
  const decoration = decorationOf(node, /^Inject\w+$/);
  const module = decoration && packageOf(builder.checker, decoration.callee);
  const args =
    decoration &&
    listToken(
      decoration.args.map((each) => tokenOf(builder, each)),
      '(',
      ')',
    );
  return module && !module.startsWith('.') && args
    ? [exportOf(module, `get${decoration.name.slice('Inject'.length)}Token`), ...args]
    : undefined;
}

function dependencyOf(builder: ShapeBuilder, node: ts.ParameterDeclaration | ts.PropertyDeclaration): Dependency {
  const injection = decorationOf(node, /inject/i);
  const isPlain = /^[iI]nject$/.test(injection?.name ?? 'inject');
  const typeName = node.type && ts.isTypeReferenceNode(node.type) ? node.type.typeName : undefined;
  const named = isPlain ? (injection?.args[0] ?? typeName) : undefined;
  const target = classAt(builder.checker, named);
  const isByType = isPlain && !injection?.args[0];
  const tokenFor = (): Token | undefined => {
    if (!named) return derivedToken(builder, node);
    // An interface leaves no token behind.
    return target || !isByType ? tokenOf(builder, named) : undefined;
  };
  return {
    name: node.name.getText().replace(/^_+(?=.)/, ''),
    type: builder.checker.getTypeAtLocation(node),
    token: tokenFor(),
    target,
    isProperty: ts.isPropertyDeclaration(node),
    isByType,
    ...(ts.isPropertyDeclaration(node) && { name: node.name.getText() }),
  };
}

/** The constructor's parameters, then the injected properties; inherited ones too. */
export function dependenciesOf(builder: ShapeBuilder, declaration: ts.ClassDeclaration): Dependency[] {
  const instance = builder.checker.getTypeAtLocation(declaration);
  const [constructor] = builder.checker.getTypeOfSymbol(instance.symbol).getConstructSignatures();
  const parameters =
    constructor?.declaration && ts.isConstructorDeclaration(constructor.declaration)
      ? constructor.declaration.parameters
      : [];
  const properties = instance
    .getProperties()
    .map(declarationOf)
    .filter((node) => node !== undefined && ts.isPropertyDeclaration(node))
    .filter((node) => decorationsOf(node).some(({ name }) => /^inject/i.test(name)));
  return [...parameters, ...properties].map((node) => dependencyOf(builder, node));
}
