import fs from 'node:fs';
import path from 'node:path';
import { commandForMissing } from '../../../analysis/compiler/installed-packages';
import type { KindAnalysis, KindRequest } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { classOfSubject } from '../../../analysis/syntax/expressions';
import { IMPORTS_CONTAINER } from '../../../libraries/containers';
import { UserError } from '../../../model/errors';
import type { Subject } from '../../../model/subject/subject';
import { CONTAINER_KIND } from '../model/container';
import { bindingFilesNear } from './bindings';
import { containerSubject } from './container-subject';
import { containerLibraryOf } from './dependencies';
import { NoContainerPossible } from './provider-graph';
import { reviewContainer } from './review';

/** The files in which a `wired` test looks for the composition root. */
function bindingFiles({ project, file, injection }: KindRequest): string[] {
  if (injection !== 'wired') return [];
  const { wiring } = project.settings.containers;
  if (wiring === undefined) return bindingFilesNear(project.root, file);
  const named = path.resolve(project.root, wiring);
  if (fs.existsSync(named)) return [named];
  throw new UserError(
    `"containers.wiring" names ${named}, which does not exist.`,
    'Give its path from the root of the package.',
  );
}

/** The subject as its container makes it, or as it was where the doubles are to be passed by hand. */
function inContainer(subject: Subject, builder: ShapeBuilder, request: KindRequest): Subject {
  const { program, project, injection } = request;
  const declaration = classOfSubject(builder.file, subject);
  if (!declaration || !subject.instances?.creators.length || subject.instances.subclass) return subject;
  const library = containerLibraryOf(builder.checker, declaration);
  const mode = injection ?? (library === 'nest' ? 'container' : 'manual');
  if (!library || mode === 'manual') return subject;
  const byHand = (reason: string): Subject => ({ ...subject, notes: [`The doubles are passed by hand, as ${reason}`] });
  const missing = library === 'nest' ? commandForMissing(project.root, ['@nestjs/testing']) : undefined;
  if (missing) return injection ? byHand(`a container needs more installed: ${missing}`) : subject;
  const files = bindingFiles(request).map((file) => program.compiler.getSourceFile(program.open(file).fileName)!);
  try {
    return containerSubject(subject, declaration, { builder, project, library, mode, files });
  } catch (error) {
    if (error instanceof NoContainerPossible) return byHand(`${error.message}.`);
    throw error;
  }
}

export const containerAnalysis: KindAnalysis = {
  name: CONTAINER_KIND,
  open(request) {
    const { program, file, injection } = request;
    if (injection !== 'wired' || !IMPORTS_CONTAINER.test(program.open(file).getFullText())) return;
    for (const each of bindingFiles(request)) program.open(each);
  },
  recognise: (subjects, builder, request) =>
    IMPORTS_CONTAINER.test(builder.file.text) ? subjects.map((each) => inContainer(each, builder, request)) : subjects,
  review: reviewContainer,
};
