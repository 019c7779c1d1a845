import { ts } from 'ts-morph';
import type { KindRequest } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { propertyOf } from '../../../analysis/syntax/expressions';
import type { Member } from '../../../model/subject/shape';
import type { Subject } from '../../../model/subject/subject';
import { READER } from '../model/injectable';
import { angularDecoration, isFrameworkType, withBases } from './angular-syntax';
import { planBed } from './bed';
import { outputsOf } from './bindings';
import { Fields } from './fields';
import { property } from './framework-shapes';
import { InjectableReader, method, OBSERVABLE } from './injectables';
import { holdsInjected, isNamedIn } from './injected';
import { isStandalone } from './module-scope';
import { templateOf } from './template';

/** What only a component in a view can have. */
const NEEDS_VIEW =
  /= (input|model|(view|content)Child(ren)?)\b[.<(]|\b(effect|after\w*Render\w*)\(|\b(ChangeDetectorRef|Renderer2|ViewContainerRef)\b|(inject\(|\w: )ElementRef\b[^;=]*?[,)]/;
/** Fields that hold no state of the component's own. */
const PLUMBING = /^(Subscription|Subject|EventEmitter|(Untyped)?Form\w+)$/;

class ComponentClassReader extends InjectableReader {
  /** Undefined for a component whose class offers a test nothing to call. */
  ofComponent(declaration: ts.ClassDeclaration): Subject | undefined {
    const { builder, checker, subject } = this;
    const code = withBases(checker, declaration);
    const [metadata] = angularDecoration(checker, declaration, /^Component$/)!.args;
    const text = code.map((each) => each.getText()).join('\n');
    const hasView = NEEDS_VIEW.test(text);
    const own = (hasView && propertyOf(metadata, 'providers')?.getText()) || '';
    const planned = planBed(builder, this.request, code, { isReal: (each) => isNamedIn(own, each) });
    // Effects run with the page.
    planned.bed.runsEffects = undefined;
    if (!hasView) planned.bed.provided.unshift(subject.reference);
    const outputs = outputsOf(builder, code);
    const members = this.membersOfComponent(code, outputs, templateOf(checker, metadata));
    if (!members.some(({ range, kind }) => range && kind !== 'property')) return undefined;
    const fixture = isStandalone(builder, metadata) ? 'imports' : 'declarations';
    const component = { outputs, fixture: hasView ? fixture : undefined } as const;
    const made = this.subjectWith(planned, members, { form: 'class', intercepts: false, isGuard: false, component });
    const instances = made.instances!;
    const handsOverCode = declaration.members.some(
      (each) => ts.isConstructorDeclaration(each) && each.getText().includes('=>'),
    );
    return {
      ...made,
      kind: { ...made.kind!, complements: { title: `${subject.name} without its template` } },
      instances: {
        ...instances,
        keepsState: true,
        events: outputs.map((name) => ({ name, offset: declaration.getStart() })),
        creators: instances.creators.map((creator) => ({ ...creator, constructs: handsOverCode })),
      },
    };
  }

  /** Its methods, each with the fields that it needs set, and the fields as a test reads and sets them. */
  private membersOfComponent(code: ts.ClassDeclaration[], outputs: readonly string[], template: string): Member[] {
    const { builder, checker } = this;
    const type = checker.getTypeAtLocation(code[0]!);
    const fields = new Fields(builder, code);
    const members = this.subject.instances!.members.flatMap((member): Member[] => {
      const symbol = type.getProperty(member.name);
      if (!symbol || holdsInjected(symbol)) return [];
      const held = checker.getTypeOfSymbol(symbol);
      const [setter, shape] = fields.setterOf(symbol) ?? [];
      if (!setter) {
        if (member.kind !== 'property') return this.memberOf(member, type, false);
        if (outputs.includes(member.name) || isFrameworkType(held, PLUMBING)) return [];
        return isFrameworkType(held, OBSERVABLE)
          ? this.memberOf(member, type, false)
          : [{ ...member, writable: member.writable && !fields.isConstant(symbol, template) }];
      }
      this.setters[member.name] = setter;
      const written: Member = { ...property(member.name, shape!), writable: true, onlyWrites: true };
      if (setter.by !== 'patchValue')
        return [...(setter.by === 'set' ? this.memberOf(member, type, false) : []), written];
      this.forms.push(member.name);
      const reader = method(builder, member.name + READER, [{ parameters: [], returns: shape! }], undefined);
      return [{ ...reader, onlyReads: true, label: member.name }, written];
    });
    return members.map((member) => {
      if (member.kind === 'property') return member;
      const used = fields.usedBy(member.name, true);
      const isDerived = ({ name, onlyReads, kind }: Member): boolean =>
        (onlyReads === true || kind === 'accessor') && [...fields.usedBy(name)].some((each) => used.has(each));
      const touched = members.filter((each) => used.has(each.label ?? each.name) || isDerived(each));
      const writable = member.kind === 'accessor' && member.writable;
      return { ...member, writable, needs: [...fields.usedBy(member.name)], touches: touched.map(({ name }) => name) };
    });
  }
}

/** A component as a class whose methods a test calls, for what its page does not reach. */
export function asComponentClass(
  subject: Subject,
  declaration: ts.ClassDeclaration,
  builder: ShapeBuilder,
  request: KindRequest,
): Subject[] {
  return [new ComponentClassReader(builder, request, subject).ofComponent(declaration) ?? []].flat();
}
