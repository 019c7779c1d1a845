import type { KindAnalysis } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { classOfSubject } from '../../../analysis/syntax/expressions';
import { CONTAINERS, IMPORTS_CONTAINER, type Hooks } from '../../../libraries/containers';
import type { Subject } from '../../../model/subject/subject';
import { LIFECYCLE_KIND } from '../model/lifecycle';
import { lifecycleOf } from './hooks';

/** tsyringe's `dispose` is left out, since by hand it is a method like any other. */
const HOOKS: Hooks = {
  initialisers: [...CONTAINERS.nest.hooks.initialisers, ...CONTAINERS.inversify.hooks.initialisers],
  finalisers: [...CONTAINERS.nest.hooks.finalisers, ...CONTAINERS.inversify.hooks.finalisers],
};
const MENTIONS_HOOK = new RegExp([...HOOKS.initialisers, ...HOOKS.finalisers].join('|'), 'i');

function withLifecycle(builder: ShapeBuilder, subject: Subject): Subject {
  const declaration = classOfSubject(builder.file, subject);
  if (!declaration || subject.kind || !subject.instances?.creators.length) return subject;
  const data = lifecycleOf(builder, declaration, HOOKS, 'test');
  const hasHooks = data.initialisers.length + data.finalisers.length > 0;
  return hasHooks ? { ...subject, kind: { name: LIFECYCLE_KIND, data } } : subject;
}

export const lifecycleAnalysis: KindAnalysis = {
  name: LIFECYCLE_KIND,
  recognise(subjects, builder, { project }) {
    const { text } = builder.file;
    // A class that a container makes may inherit hooks which its file never names.
    const mayHaveHooks = MENTIONS_HOOK.test(text) || IMPORTS_CONTAINER.test(text);
    if (project.settings.skipLifecycle || !mayHaveHooks) return subjects;
    return subjects.map((subject) => withLifecycle(builder, subject));
  },
};
