import { ts } from 'ts-morph';
import { decide, type Policy } from '../../model/boundary/decision';
import { optionOfKind, type Member, type ObjectShape, type ShapeId, type Shapes } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { dottedName, type Reference } from '../../model/test/reference';
import { namesMessage } from '../../model/words/vocabulary';
import { visitAll } from '../compiler/symbols';
import type { ShapeTable } from './shape-table';

const EVENT_DEPTH = 3;

/** Tells the classes that hold data from those that do work. */
class Entities {
  private readonly known = new Map<ShapeId, boolean>();

  constructor(
    private readonly shapes: Shapes,
    private readonly reachesOutside: (type: Reference) => boolean,
  ) {}

  /** Whether a test can make such a value without a mock. */
  isData(id: ShapeId): boolean {
    if (!this.known.has(id)) {
      this.known.set(id, true);
      this.known.set(id, this.decide(id));
    }
    return this.known.get(id)!;
  }

  private decide(id: ShapeId): boolean {
    const shape = this.shapes[id]!;
    if (shape.kind === 'union') return shape.options.some((option) => this.isData(option));
    if (shape.kind !== 'object') return 'element' in shape ? this.isData(shape.element) : shape.kind !== 'function';
    if (shape.role === 'collaborator') return false;
    if (shape.hasFactory || shape.isEntity) return true;
    if (shape.creators.length === 0)
      return shape.members.every((member) => member.optional || this.isData(member.shape));
    const takesData = shape.creators.some(({ signature }) =>
      signature.parameters.every((parameter) => parameter.optional || this.isData(parameter.shape)),
    );
    return takesData && shape.local && !(shape.classReference && this.reachesOutside(shape.classReference));
  }

  /** It is made from data, and shows some: by a field or a getter, by its equality, or by giving more of its kind. */
  isEntity(id: ShapeId, { creators, members, name, local }: ObjectShape): boolean {
    const resultOf = ({ shape }: Member): ShapeId =>
      optionOfKind(this.shapes, shape, 'function')?.signatures[0]?.returns ?? shape;
    const showsData = (member: Member): boolean =>
      member.kind !== 'method' ||
      /^(equals|getId|getValue|toJSON)$/.test(member.name) ||
      this.shapes[resultOf(member)]!.name === name;
    const waits = (member: Member): boolean =>
      member.used && optionOfKind(this.shapes, resultOf(member), 'promise') !== undefined;
    return (
      local &&
      creators.some(({ signature }) => signature.parameters.length > 0) &&
      members.some(showsData) &&
      !members.some((member) => waits(member) || member.isUnset) &&
      this.isData(id)
    );
  }
}

/** Marks the entities and value objects, which tests build through their own constructors and factories. */
export function markEntities(shapes: Shapes, reachesOutside: (type: Reference) => boolean): void {
  // A class that is constructed from its own type is given a literal of it.
  for (const [id, shape] of shapes.entries())
    if (shape.kind === 'object')
      shape.creators = shape.creators.filter(
        ({ signature }) => !signature.parameters.some((parameter) => parameter.shape === id && !parameter.optional),
      );
  const entities = new Entities(shapes, reachesOutside);
  for (const [id, shape] of shapes.entries())
    if (shape.kind === 'object' && !shape.hasFactory && entities.isEntity(id, shape)) shape.isEntity = true;
}

/** The events that the entities' own code records. Their declared type is only what all events have in common. */
export function eventsOfEntities(builder: ShapeTable, compiler: ts.Program, shapes: Shapes): SubjectFile['classes'] {
  const { checker } = builder;
  const modules = shapes.flatMap((shape) =>
    shape.kind === 'object' &&
    shape.isEntity &&
    shape.local &&
    (shape.members.some(({ kind, used }) => kind === 'method' && used) || builder.file.text.includes(`${shape.name}.`))
      ? (shape.classReference?.module ?? [])
      : [],
  );
  const events = new Set<ts.Symbol>();
  for (const file of [...new Set(modules)].flatMap((module) => compiler.getSourceFile(module) ?? []))
    visitAll(file, (node) => {
      const symbol = ts.isNewExpression(node) ? checker.getTypeAtLocation(node).getSymbol() : undefined;
      if (symbol && builder.isLocal(symbol) && namesMessage(symbol.name)) events.add(symbol);
    });
  return [...events].flatMap((symbol) => {
    const reference = builder.references.to(symbol);
    return reference ? [{ reference, shape: builder.idOf(checker.getDeclaredTypeOfSymbol(symbol), EVENT_DEPTH) }] : [];
  });
}

/** Keeps real the calls that make entities and Results, and those of their methods. */
export function keepDomainReal(
  { shapes, seams, collaborators }: Pick<SubjectFile, 'shapes' | 'seams' | 'collaborators'>,
  policy: Policy,
): void {
  const roots = shapes.flatMap((shape) =>
    shape.kind === 'object' && (shape.isEntity || shape.variant)
      ? [...shape.creators.map(({ callee }) => callee), ...(shape.classReference ? [shape.classReference] : [])]
      : [],
  );
  for (const seam of seams.filter(({ stub, role }) => !role && (stub === 'ambient' || stub === 'if-needed'))) {
    const name = dottedName(seam.callee);
    if (!roots.some((root) => `${name}.`.startsWith(`${dottedName(root)}.`))) continue;
    Object.assign(seam, { stub: 'if-needed', isNeverFaked: true });
    const origin = { from: 'export', module: seam.callee.module, name: seam.callee.name, path: [] } as const;
    const { reason, stubbedFor } = decide({ origin, names: [], isOfDomain: true }, policy);
    for (const each of collaborators.filter((collaborator) => collaborator.name === seam.key))
      each.decision = { ...each.decision, reason, stubbedFor };
  }
}
