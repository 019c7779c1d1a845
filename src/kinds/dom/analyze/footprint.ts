import { ts } from 'ts-morph';
import { declarationOf, isProjectFile, isValueName } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { isComponentFile } from '../../../model/source-format';
import { isRoute } from './declared-routes';
import { codeOf, nodesIn, symbolAt } from './syntax';

const MOST_DECLARATIONS = 400;

/** A place where code names something that the project declares at the top of a file. */
export interface Mention {
  node: ts.Identifier;
  symbol: ts.Symbol;
  code: ts.Node;
}

/** A place where code names an export of a package. */
export interface PackageUse {
  node: ts.Identifier;
  module: string;
  name: string;
}

function isTopLevel(code: ts.Node): boolean {
  return ts.isSourceFile(ts.isVariableDeclaration(code) ? code.parent.parent.parent : code.parent);
}

function packageUseAt(checker: ts.TypeChecker, node: ts.Identifier): PackageUse | undefined {
  const imported = declarationOf(checker.getSymbolAtLocation(node));
  const specifier = ts.findAncestor(imported, ts.isImportDeclaration)?.moduleSpecifier;
  if (!imported || !specifier || !ts.isStringLiteral(specifier)) return undefined;
  const member = ts.isPropertyAccessExpression(node.parent) ? node.parent.name.text : 'default';
  const name = ts.isImportSpecifier(imported) ? (imported.propertyName ?? imported.name).text : member;
  return { node, module: specifier.text, name };
}

/** The project's code that may run when a subject does: its children, hooks and helpers, and theirs. */
export class Footprint {
  readonly code = new Set<ts.Node>();
  readonly mentions: Mention[] = [];
  readonly packageUses: PackageUse[] = [];
  /** The routes whose data it reads. Their pages and loaders do not run for that. */
  readonly routes: ts.Node[] = [];

  /** `isStubbed` tells where to stop. */
  constructor(
    private readonly builder: ShapeBuilder,
    private readonly isStubbed: (mention: Mention) => boolean = () => false,
  ) {}

  add(start: ts.Node): this {
    const { checker, root } = this.builder;
    if (this.code.has(start) || this.code.size >= MOST_DECLARATIONS) return this;
    this.code.add(start);
    for (const node of nodesIn(start, isValueName)) {
      if (ts.findAncestor(node.parent, ts.isTypeNode) && !ts.findAncestor(node, ts.isHeritageClause)) continue;
      const symbol = symbolAt(checker, node);
      const code = codeOf(symbol);
      const file = code?.getSourceFile();
      if (!symbol || !code || !file || file.isDeclarationFile || !isProjectFile(root, file.fileName)) {
        const use = packageUseAt(checker, node);
        if (use) this.packageUses.push(use);
      } else if (ts.isExportAssignment(code) && isComponentFile(file.fileName)) {
        this.mentions.push({ node, symbol, code: file });
        this.add(file);
      } else if (!ts.isSourceFile(code) && code !== start && isTopLevel(code)) {
        const mention = { node, symbol, code };
        if (isRoute(code)) this.routes.push(code);
        if (isRoute(code) || this.isStubbed(mention)) continue;
        this.mentions.push(mention);
        this.add(code);
      }
    }
    return this;
  }

  usesOf(module: RegExp): PackageUse[] {
    return this.packageUses.filter((use) => module.test(use.module));
  }

  matches(pattern: RegExp): boolean {
    return [...this.code].some((code) => pattern.test(code.getText()));
  }
}

export const STARTS_TIMER = /\b(set|use)(Timeout|Interval)(Fn)?\b|[dD]ebounce|[tT]hrottle/;

/** What a test must pin for this code, as far as its text tells. */
export function usesOf(footprint: Footprint): Record<'timers' | 'date' | 'random', boolean> {
  return {
    timers: footprint.matches(STARTS_TIMER),
    date: footprint.matches(/\bDate\.now\b|\bnew Date\(\)|\b(dayjs|moment)\(\)|[tT]oNow|fromNow/),
    random: footprint.matches(/\bMath\.random\b/),
  };
}
