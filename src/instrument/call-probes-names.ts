import type { Node, Program } from '@babel/types';
import getBindingIdentifiers from '@babel/types/lib/retrievers/getBindingIdentifiers';
import { MARKUP } from './component-code';
import { isCall, isMember, unwrapped } from './expressions';
import { walk, type Path } from './walk';

/** Runners move these calls above the imports and restrict what their factories may mention. */
const HOISTED = /^(vi|vitest|jest)\.(mock|unmock|doMock|hoisted|unstable_mockModule)$/;
const TEST_LIBRARY = /^(vitest|@jest\/globals|mocha|chai|sinon|node:test)$/;
const TEST_GLOBAL = /^([fx]?(describe|it|test)|suite|context|specify|(before|after)(Each|All)?|vi|jest|sinon)$/;

export function keyName(key: Node, computed: boolean | undefined): string | undefined {
  if (key.type === 'StringLiteral') return key.value;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** An expression as V8 prints it in "… is not a function". */
export function spell(wrapped: Node): string {
  const node = unwrapped(wrapped);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'NumericLiteral') return String(node.value);
  if (isCall(node)) return `${spell(node.callee)}(...)`;
  if (!isMember(node)) return '(intermediate value)';
  const name = keyName(node.property, node.computed);
  const dot = name === undefined ? '' : '.';
  const link = node.optional ? '?.' : dot;
  return `${spell(node.object)}${link}${name ?? `[${spell(node.property)}]`}`;
}

/** The name that a chain of members and calls starts with. */
export function rootName(wrapped: Node): string | undefined {
  const node = unwrapped(wrapped);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'TaggedTemplateExpression') return rootName(node.tag);
  if (isCall(node)) return rootName(node.callee);
  return isMember(node) ? rootName(node.object) : undefined;
}

export function boundNames(pattern: Node | null | undefined): string[] {
  if (pattern?.type === 'TSParameterProperty') return boundNames(pattern.parameter);
  return pattern ? Object.keys(getBindingIdentifiers(pattern)) : [];
}

function requiredModule(node: Node | null | undefined): string | undefined {
  const first = node?.type === 'CallExpression' && spell(node.callee) === 'require' ? node.arguments[0] : undefined;
  return first?.type === 'StringLiteral' ? first.value : undefined;
}

/** The names that a file declares and imports. Scopes are not told apart: the names only label calls. */
export class Names {
  readonly isTestCode: boolean;
  private readonly declared = new Set<string>();
  private readonly imports = new Map<string, { from: string; name: string }>();

  constructor(program: Program) {
    const called = new Set<string | undefined>();
    for (const statement of program.body) {
      if (statement.type !== 'TSImportEqualsDeclaration') continue;
      const reference = statement.moduleReference;
      if (reference.type === 'TSExternalModuleReference') this.add(statement.id.name, reference.expression.value, '*');
    }
    walk(program, ({ node }) => {
      this.learn(node);
      if (isCall(node)) called.add(rootName(node.callee));
    });
    this.isTestCode = [...called].some((name) => this.isTestLibrary(name));
  }

  isGlobal(name: string | undefined): boolean {
    return name !== undefined && !this.declared.has(name);
  }

  /** A namespace or a whole CommonJS module has the name `*`. */
  importOf(name: string | undefined): { from: string; name: string } | undefined {
    return name === undefined ? undefined : this.imports.get(name);
  }

  isTestLibrary(name: string | undefined): boolean {
    if (name === 'vi' || name === 'jest') return this.isGlobal(name) || this.imports.has(name);
    return this.isGlobal(name) ? TEST_GLOBAL.test(name!) : TEST_LIBRARY.test(this.importOf(name)?.from ?? '');
  }

  private add(local: string, from: string, name: string): void {
    this.declared.add(local);
    this.imports.set(local, { from, name });
  }

  private learn(node: Node): void {
    const parts = node as { id?: Node; params?: Node[]; param?: Node };
    for (const name of [parts.id, parts.param, ...(parts.params ?? [])].flatMap(boundNames)) this.declared.add(name);
    if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) {
        const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        const name = specifier.type === 'ImportSpecifier' ? keyName(specifier.imported, false)! : whole;
        this.add(specifier.local.name, node.source.value, name);
      }
    }
    const from = node.type === 'VariableDeclarator' ? requiredModule(node.init) : undefined;
    if (from === undefined) return;
    if (parts.id?.type === 'Identifier') this.add(parts.id.name, from, '*');
    for (const part of parts.id?.type === 'ObjectPattern' ? parts.id.properties : []) {
      if (part.type !== 'ObjectProperty' || part.value.type !== 'Identifier') continue;
      this.add(part.value.name, from, keyName(part.key, part.computed) ?? part.value.name);
    }
  }
}

export function closest(path: Path | undefined, accepts: (node: Node) => boolean): Path | undefined {
  return path === undefined || accepts(path.node) ? path : closest(path.parent, accepts);
}

/** Code that must stay exactly as it is written. */
export function isOffLimits(node: Node): boolean {
  return (
    ['Decorator', 'WithStatement', MARKUP].includes(node.type) || (isCall(node) && HOISTED.test(spell(node.callee)))
  );
}
