import { ts } from 'ts-morph';
import { declarationOf, isUntyped, visitAll } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { contentOf, unwrapped } from '../../../analysis/syntax/expressions';
import { COMMON, type Member, type ShapeId } from '../../../model/subject/shape';
import type { Setter } from '../model/injectable';
import { angularCalls, isFrameworkType, typeArgumentsOf } from './angular-syntax';
import { limitsOf, usualNumber } from './bindings';
import { dataShape, property } from './framework-shapes';

const FORM = /^(Untyped)?Form(Group|Control)$/;

function isOnThis(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
}

/** What is assigned to the member, if that is all that happens to it here. */
function assignedTo(access: ts.Node): ts.Node | undefined {
  const { parent } = access;
  if (ts.isBinaryExpression(parent) && parent.left === access && parent.operatorToken.getText() === '=')
    return parent.right;
  return ts.isPropertyAccessExpression(parent) && parent.name.text === 'set' ? parent.parent : undefined;
}

/** Knows what the methods of one class do with its fields, and how a test sets each. */
export class Fields {
  private readonly accesses: ts.PropertyAccessExpression[] = [];

  /** `classes` are the class and its bases. */
  constructor(
    private readonly builder: ShapeBuilder,
    private readonly classes: readonly ts.ClassDeclaration[],
  ) {
    for (const each of classes) visitAll(each, (node) => void (isOnThis(node) && this.accesses.push(node)));
  }

  /** The names of the members that one reads, or with `writes` mentions at all, by itself or through others. */
  usedBy(name: string, writes = false, found = new Set<string>()): Set<string> {
    const elements = this.classes.flatMap(({ members }) => members.filter((each) => each.name?.getText() === name));
    const code = elements.filter((each) => !ts.isPropertyDeclaration(each) || each.getText().includes('=>'));
    for (const access of this.accesses.filter((each) => code.includes(ts.findAncestor(each, ts.isClassElement)!))) {
      if ((!writes && assignedTo(access)) || found.has(access.name.text)) continue;
      found.add(access.name.text);
      this.usedBy(access.name.text, writes, found);
    }
    return found;
  }

  /** Whether a field keeps what it starts with, as a table or a limit does. `template` may assign it too. */
  isConstant(symbol: ts.Symbol, template: string): boolean {
    const start = contentOf(declarationOf(symbol)!);
    const isEmpty = !start || /^(null|undefined|''|""|\[\]|\{\}|true|false)$/.test(unwrapped(start).getText());
    const isInput = /^@Input\b/.test(declarationOf(symbol)!.getText());
    const isAssigned =
      this.assignmentsOf(symbol.name).length > 0 || new RegExp(`\\b${symbol.name}( = |")`).test(template);
    return !isEmpty && !isInput && !isAssigned;
  }

  /** How a test sets a signal or a form, and the shape of what it gives. */
  setterOf(symbol: ts.Symbol): [Setter, ShapeId] | undefined {
    const { builder } = this;
    const { checker } = builder;
    const type = checker.getTypeOfSymbol(symbol).getNonNullableType();
    if (isFrameworkType(type, FORM)) {
      const shape = this.makingOf(symbol) ? this.valueOfForm(symbol, type) : undefined;
      return shape === undefined
        ? undefined
        : [{ by: 'patchValue', mayBeMissing: type !== checker.getTypeOfSymbol(symbol) }, shape];
    }
    if (!isFrameworkType(type, /^((Writable|Model|Input)Signal|InputSignalWithTransform)$/)) return undefined;
    const shape = builder.idOf(typeArgumentsOf(checker, type)[0]!, 0.5);
    if (type.getProperty('set')) return [{ by: 'set' }, shape];
    const alias = /\balias:\s*['"]([\w-]+)/.exec(declarationOf(symbol)!.getText())?.[1];
    return [{ by: 'setInput', name: alias ?? symbol.name }, shape];
  }

  private assignmentsOf(name: string): ts.Node[] {
    return this.accesses.flatMap((each) => (each.name.text === name && assignedTo(each)) || []);
  }

  private makingOf(symbol: ts.Symbol): ts.Node | undefined {
    return contentOf(declarationOf(symbol)!) ?? this.assignmentsOf(symbol.name)[0];
  }

  /** An untyped form tells its controls only where it is built. */
  private valueOfForm(symbol: ts.Symbol, type: ts.Type): ShapeId | undefined {
    const { builder } = this;
    const { checker } = builder;
    const value = checker.getTypeOfSymbol(type.getProperty('getRawValue')!).getCallSignatures()[0]!.getReturnType();
    const isGroup = isFrameworkType(type, /Group$/);
    if (!isGroup) return isUntyped(value) ? COMMON.string : builder.idOf(value.getNonNullableType(), 0.5);
    const typed = value.getProperties().map((each): Member => {
      const own = checker.getTypeOfSymbol(each).getNonNullableType();
      return property(
        each.name,
        isUntyped(own) || own.flags & ts.TypeFlags.Never ? COMMON.string : builder.idOf(own, 1),
      );
    });
    const members = typed.length > 0 ? typed : this.controlsIn(this.makingOf(symbol)!);
    return members.length > 0 ? builder.add(dataShape(this.withinLimits(members))) : undefined;
  }

  private controlsIn(making: ts.Node): Member[] {
    const [controls] = ts.isCallExpression(making) || ts.isNewExpression(making) ? (making.arguments ?? []) : [];
    const declared = controls && ts.isObjectLiteralExpression(controls) ? [...controls.properties] : [];
    return declared.filter(ts.isPropertyAssignment).flatMap(({ name, initializer }) => {
      const text = initializer.getText().replace(/^(\[|new \w+(<.*?>)?\(|[\w.]+\.control(<.*?>)?\()\s*/, '');
      const inner = /^(new \w*Group|[\w.]+\.group)\b/.test(initializer.getText()) ? this.controlsIn(initializer) : [];
      const key = name.getText().replace(/['"]/g, '');
      if (inner.length > 0) return [property(key, this.builder.add(dataShape(inner)))];
      if (/^(new \w*Array|[\w.]+\.array)\b/.test(initializer.getText()) || text.startsWith('[')) return [];
      if (/^(true|false)\b/.test(text)) return [property(key, COMMON.boolean)];
      const isNumber =
        /^-?\d/.test(text) || angularCalls(this.builder.checker, [initializer], /\.(min|max)$/).length > 0;
      return [property(key, isNumber ? COMMON.number : COMMON.string)];
    });
  }

  /** Nothing leads the search to what a validator accepts, since that is no code of the file. */
  private withinLimits(members: readonly Member[]): Member[] {
    const limits = limitsOf(this.builder.checker, this.classes);
    return members.map((member) => {
      const { min, max } = limits[member.name] ?? {};
      return min === undefined && max === undefined ? member : { ...member, examples: [usualNumber({ min, max })] };
    });
  }
}
