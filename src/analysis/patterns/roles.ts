import { ts } from 'ts-morph';
import type { Cast, Role } from '../../model/subject/diagram-test';
import { optionOfKind, type Member } from '../../model/subject/shape';
import type { Program } from '../compiler/program';
import { declarationOf, isPrivate, isProtected, isSymbolKeyed } from '../compiler/symbols';
import { findSeeds } from '../samples/seeds';
import { creatorsOf } from '../shapes/creators';
import { describeMember } from '../shapes/object-shape';
import { ShapeBuilder } from '../shapes/shape-builder';
import { lineageOf } from './subject-types';

const { Class, Interface, TypeAlias, Method } = ts.SymbolFlags;

function exportNamed(
  { references, checker }: ShapeBuilder,
  source: ts.SourceFile,
  name: string,
): ts.Symbol | undefined {
  const [symbol] =
    [...references.exportsOfFile(source)].find(([, reference]) => (reference.path.at(-1) ?? reference.name) === name) ??
    [];
  const declared =
    symbol && (symbol.flags & (Class | Interface | TypeAlias) ? symbol : checker.getTypeOfSymbol(symbol).getSymbol());
  return declared && declared.flags & (Class | Interface | TypeAlias) ? declared : undefined;
}

/** Its members' signatures can be read once the builder has finished. */
function describeRole(
  builder: ShapeBuilder,
  symbol: ts.Symbol,
  name: string,
  file: string,
): (cast: Pick<Cast, 'shapes'>) => Role {
  const { checker, references } = builder;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const reference = symbol.flags & Class ? references.to(symbol) : undefined;
  const describe = (owner: ts.Type, isStatic: boolean): [Member, ts.Symbol, boolean][] =>
    owner
      .getProperties()
      .filter((member) => !isSymbolKeyed(member) && member.name !== 'prototype')
      .map((member) => [describeMember(builder, owner, member, builder.isLocal(member) ? 0 : 2), member, isStatic]);
  const members = [...describe(type, false), ...(reference ? describe(checker.getTypeOfSymbol(symbol), true) : [])];
  const [creator] = reference ? creatorsOf(builder, symbol, reference, 0) : [];
  const shape = builder.idOf(type);
  return ({ shapes }) => ({
    ...{ name, file, shape, reference, creator },
    lineage: lineageOf(checker, symbol).map((each) => each.name),
    members: members.map(([member, own, isStatic]) => ({
      ...{ name: member.name, shape: member.shape, isStatic },
      signature: member.kind === 'method' ? optionOfKind(shapes, member.shape, 'function')?.signatures[0] : undefined,
      isHidden: isPrivate(own) || isProtected(own),
      isField: !(own.flags & Method),
    })),
  });
}

/** The exported classes and interfaces of these names. `places` holds, for each name, the files that may declare it, best first. */
export function castOf(program: Program, root: string, places: ReadonlyMap<string, readonly string[]>): Cast {
  const files = [...new Set([...places.values()].flat())];
  for (const file of files) program.open(file);
  const { compiler } = program;
  const builder = new ShapeBuilder(compiler, root, compiler.getSourceFile(files[0]!)!);
  const found = [...places].flatMap(([name, candidates]) => {
    const symbols = candidates.map((file) => exportNamed(builder, compiler.getSourceFile(file)!, name));
    const at = symbols.findIndex(Boolean);
    return at < 0 ? [] : [{ name, symbol: symbols[at]!, file: candidates[at]! }];
  });
  for (const { symbol } of found) builder.usage.collect(declarationOf(symbol)!);
  const described = found.map(({ name, symbol, file }) => describeRole(builder, symbol, name, file));
  const shapes = builder.finish();
  const roles = described.map((complete) => complete({ shapes }));
  return { shapes, roles: new Map(roles.map((role) => [role.name, role])), literals: findSeeds(builder).literals };
}
