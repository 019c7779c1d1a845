import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { UserError } from '../../model/errors';
import type { Subject } from '../../model/subject';
import type { InjectionMode } from '../../model/wiring';
import type { Project } from '../../project/project';
import type { Program } from '../program';
import type { ShapeBuilder } from '../shape-builder';
import { containerSubject } from './container-subject';
import { libraryOf } from './dependencies';
import { expressSubjects } from './express-subjects';
import { lifecycleOf, MENTIONS_LIFECYCLE, NO_LIFECYCLE } from './lifecycle';
import { isNestController } from './nest-routes';
import { Unwirable } from './provider-graph';
import { wiringFilesNear } from './real-wiring';
import { Tools } from './tools';

const USES_EXPRESS = /['"]express['"]/;
const USES_CONTAINER = /['"](@nestjs\/common|inversify|tsyringe)['"]/;

/** Finds the routers, controllers, containers and lifecycles of a file. For any other file it only looks at the text. */
export class WiringAnalysis {
  private readonly files: string[] = [];
  private readonly mode: InjectionMode | undefined;
  private readonly tools: Tools;

  /** Opens the files of the real wiring, so it must come before the compiler is taken. */
  constructor(
    private readonly program: Program,
    private readonly project: Project,
    file: string,
    injection?: InjectionMode,
  ) {
    this.mode = injection ?? project.settings.injection;
    this.tools = new Tools(project.root, program.options);
    if (this.mode !== 'wired' || !USES_CONTAINER.test(program.open(file).getFullText())) return;
    const { wiring } = project.settings.containers;
    const named = wiring === undefined ? undefined : path.resolve(project.root, wiring);
    if (named && !fs.existsSync(named))
      throw new UserError(
        `"containers.wiring" names ${named}, which does not exist.`,
        'Give its path from the root of the package.',
      );
    this.files = (named ? [named] : wiringFilesNear(project.root, file)).map(
      (each) => program.open(each).compilerNode.fileName,
    );
  }

  subjects(builder: ShapeBuilder, plain: Subject[]): Subject[] {
    const { text } = builder.file;
    const routers = USES_EXPRESS.test(text) ? expressSubjects(builder, this.tools) : [];
    const others = plain.filter(({ name }) => !routers.some((router) => router.name === name));
    const wired =
      USES_CONTAINER.test(text) || MENTIONS_LIFECYCLE.test(text)
        ? others.map((each) => this.wired(builder, each))
        : others;
    return [...routers, ...wired].toSorted((a, b) => a.range[0] - b.range[0]);
  }

  private wired(builder: ShapeBuilder, subject: Subject): Subject {
    const { project, tools } = this;
    const declaration = builder.file.statements
      .filter(ts.isClassDeclaration)
      .find((each) => each.getStart() <= subject.range[0] && subject.range[0] < each.end);
    if (!declaration || !subject.instances?.creators.length) return subject;
    const library = subject.instances.subclass ? undefined : libraryOf(builder.checker, declaration);
    const mode = this.mode ?? (library === 'nest' ? 'container' : 'manual');
    const missing = library === 'nest' && mode !== 'manual' ? tools.missing(['@nestjs/testing']) : undefined;
    const notes: string[] = [];
    if (missing && isNestController(builder.checker, declaration)) {
      const install = tools.missing(['@nestjs/testing', 'supertest']);
      notes.push(
        `${subject.name} is called directly. With more installed, the tests would send real requests through its pipes and guards: ${install}`,
      );
    } else if (missing && this.mode)
      notes.push(`The doubles are passed by hand, as a container needs more installed: ${missing}`);
    else if (!missing && library && mode !== 'manual') {
      const files = this.files.map((file) => this.program.compiler.getSourceFile(file)!);
      try {
        return containerSubject(subject, declaration, { builder, project, tools, library, mode, files });
      } catch (error) {
        if (!(error instanceof Unwirable)) throw error;
        notes.push(`The doubles are passed by hand, as ${error.message}.`);
      }
    }
    const lifecycle = project.settings.skipLifecycle ? NO_LIFECYCLE : lifecycleOf(builder, declaration);
    const isPlain = notes.length + lifecycle.initialisers.length + lifecycle.finalisers.length === 0;
    return isPlain ? subject : { ...subject, wiring: { ...lifecycle, notes } };
  }
}
