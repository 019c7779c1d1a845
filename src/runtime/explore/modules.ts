import type { LoadModule } from '../../model/exchange/hosted';
import type { Creator, Shapes } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import type { Reference } from '../../model/test/reference';

function referencesIn({ shapes, subjects, classes, events = [], seams, importedValues }: SubjectFile): Reference[] {
  const inShapes = shapes.flatMap((shape) => {
    if (shape.kind === 'constant') return [shape.reference];
    if (shape.kind === 'function') return shape.customStub ? [shape.customStub] : [];
    return shape.kind === 'object' ? shape.creators.map((creator) => creator.callee) : [];
  });
  const spied = seams.flatMap(({ callee, isInStandIn }) => (isInStandIn ? [] : [callee]));
  return [
    ...[...subjects, ...classes, ...events].map(({ reference }) => reference),
    ...inShapes,
    ...spied,
    ...importedValues,
  ];
}

/** Vitest throws when a mocked module is asked for an export that it lacks. */
function exportOf(namespace: Record<string, unknown> | undefined, name: string): unknown {
  return namespace && name in namespace ? namespace[name] : undefined;
}

/** The modules that scenarios refer to, loaded once so that resolving a reference is synchronous. */
export class Modules {
  private readonly loaded = new Map<string, Record<string, unknown>>();
  private readonly registered = new Map<string, unknown[][]>();

  /** Notes a call in which the source handed over a handler while it loaded. */
  register(registry: string, args: unknown[]): void {
    if (this.loaded.size === 0) this.registered.set(registry, [...(this.registered.get(registry) ?? []), args]);
  }

  /** A module that fails to load leaves its references unresolved, and scenarios do without them. */
  async loadAll(file: SubjectFile, load: LoadModule, more: readonly Reference[] = []): Promise<void> {
    for (const module of new Set([...referencesIn(file), ...more].map((reference) => reference.module))) {
      const namespace = module === undefined ? undefined : await load(module).catch(() => undefined);
      if (namespace) this.loaded.set(module!, namespace);
    }
  }

  /** An enum that exists only for the compiler, as `declare const enum` does, cannot be imported. Its members become their values. */
  spellOutMissingEnums(shapes: Shapes): void {
    for (const shape of shapes)
      if (shape.kind === 'constant' && shape.value !== undefined && this.resolve(shape.reference) === undefined)
        Object.assign(shape, { kind: 'literal' });
  }

  resolve(reference: Reference): unknown {
    return reference.path.reduce(
      (owner, key) => (owner as Record<string, unknown> | undefined)?.[key],
      this.root(reference),
    );
  }

  /** The object that a reference is a member of, which is its `this` in a call. */
  ownerOf(reference: Reference): unknown {
    return reference.path.length > 0 ? this.resolve({ ...reference, path: reference.path.slice(0, -1) }) : undefined;
  }

  /** What a constructor or a factory gives. Undefined if it refuses. */
  attempt({ callee, constructs }: Creator, args: unknown[]): unknown {
    const maker = this.resolve(callee) as () => unknown;
    try {
      return constructs ? Reflect.construct(maker, args) : Reflect.apply(maker, this.ownerOf(callee), args);
    } catch {
      return undefined;
    }
  }

  private root({ module, exported, name, given }: Reference): unknown {
    if (given) return this.registered.get(given.registry)?.[given.call]?.[given.argument];
    if (module === undefined) return (globalThis as Record<string, unknown>)[name];
    const namespace = this.loaded.get(module);
    const whole = exportOf(namespace, 'default') as Record<string, unknown> | undefined;
    if (exported === '*') return namespace;
    return exported === '='
      ? (whole ?? namespace)
      : (exportOf(namespace, exported!) ?? exportOf(Object(whole), exported!));
  }
}
