import type { ts } from 'ts-morph';
import { commandForMissing } from '../../../analysis/compiler/installed-packages';
import type { Generated, KindAnalysis, KindRequest, Review } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { classOfSubject } from '../../../analysis/syntax/expressions';
import type { Subject } from '../../../model/subject/subject';
import { installedPackage } from '../../../project/packages';
import { isNestController } from '../../container/analyze/dependencies';
import { reviewContainer } from '../../container/analyze/review';
import { CONTAINER_KIND, type Container } from '../../container/model/container';
import { expressMatcher } from '../../express/analyze/matcher';
import { supertestFor } from '../../express/analyze/supertest';
import { listTables } from '../../http/analyze/route-listing';
import { SERVED } from '../../http/model/endpoint';
import { NEST_KIND, type NestController } from '../model/controller';
import { failuresOf, nestEndpoints } from './endpoints';
import { nestRoutesOf, nestSyntaxIn } from './routes';
import { nestStartUp } from './start-up';

function calledDirectly(subject: Subject, install: string | undefined): Subject {
  const note = `${subject.name} is called directly. With more installed, the tests would send real requests through its pipes and guards: ${install}`;
  return { ...subject, notes: [note] };
}

/** Makes the routes the members of a controller that the container kind has put in a container. */
function withRoutes(subject: Subject, builder: ShapeBuilder, { program, project: { root } }: KindRequest): Subject {
  const { instances, kind } = subject;
  const controller = classOfSubject(builder.file, subject);
  if (
    !controller ||
    !instances?.creators.length ||
    instances.subclass ||
    !isNestController(builder.checker, controller)
  )
    return subject;
  if (!installedPackage(root, '@nestjs/testing'))
    return calledDirectly(subject, commandForMissing(root, ['@nestjs/testing', 'supertest']));
  if (kind?.name !== CONTAINER_KIND) return subject;
  const missing = commandForMissing(root, ['supertest', '@nestjs/platform-express']);
  if (missing) return calledDirectly(subject, missing);
  const startUp = nestStartUp(builder.root, builder.file.fileName, program.options);
  const { endpoints, members, notes } = nestEndpoints(builder, controller, startUp);
  if (endpoints.length === 0) return subject;
  const data: NestController = {
    // An application that takes requests is always initialised.
    container: { ...(kind.data as Container), skipsLifecycle: false },
    endpoints,
    startUp,
    failures: failuresOf(builder, controller),
    supertest: supertestFor(program.options),
  };
  const creators = instances.creators.map((creator) => ({ ...creator, constructs: false }));
  return {
    ...subject,
    instances: { ...instances, creators, members },
    kind: { ...SERVED, name: NEST_KIND, data },
    notes,
  };
}

/** A guard, an interceptor or a pipe may need what only the running application has. */
function reviewController(generated: Generated): Review {
  const review = reviewContainer(generated);
  const note = 'Most routes gave no success through a request, so the methods of the controller are called directly.';
  const isStuck = generated.lacksSuccesses && generated.injection === undefined;
  return { ...review, retry: review.retry ?? (isStuck ? { injection: 'manual', note } : undefined) };
}

export const nestAnalysis: KindAnalysis = {
  name: NEST_KIND,
  recognise(subjects, builder, request) {
    if (request.injection === 'manual' || !builder.file.text.includes('@nestjs/common')) return subjects;
    return subjects.map((subject) => withRoutes(subject, builder, request));
  },
  review: reviewController,
  listRoutes(source, checker, root, match) {
    const controllers = source.statements.filter((node): node is ts.ClassDeclaration =>
      isNestController(checker, node),
    );
    if (controllers.length === 0) return [];
    const { prefix } = nestStartUp(root, source.fileName, {});
    const syntax = nestSyntaxIn(root);
    // NestJS brings its own Express.
    const express = installedPackage(installedPackage(root, '@nestjs/platform-express')?.folder ?? root, 'express');
    const routes = controllers.flatMap((controller) => nestRoutesOf(checker, controller, prefix, syntax));
    return listTables([{ routes, syntax, confirms: express && expressMatcher(express) }], match);
  },
};
