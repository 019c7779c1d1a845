import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { majorVersionOf } from '../../../analysis/compiler/installed-packages';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { decorationsOf, propertyOf } from '../../../analysis/syntax/expressions';
import { CONTAINERS, type ContainerLibrary } from '../../../libraries/containers';
import { UserError } from '../../../model/errors';
import type { Subject } from '../../../model/subject/subject';
import { exportOf, type Reference } from '../../../model/test/reference';
import { capitalize } from '../../../model/words/names';
import { matchesWildcards } from '../../../model/words/text-patterns';
import { testFileFor } from '../../../project/conventions/test-location';
import { CODE_EXTENSION } from '../../../project/files/paths';
import type { Project } from '../../../project/project';
import { CONTAINER_KIND, type Container } from '../model/container';
import { findBindings } from './bindings';
import { isNestController } from './dependencies';
import { ProviderGraph } from './provider-graph';

export interface ContainerRequest {
  builder: ShapeBuilder;
  project: Project;
  library: ContainerLibrary;
  mode: Container['mode'];
  /** Where the composition root may be. */
  files: readonly ts.SourceFile[];
}

function namedExport(root: string, entry: string): Reference {
  const [module, name] = entry.split('#') as [string, string];
  if (!CODE_EXTENSION.test(module)) return exportOf(module, name);
  const file = path.resolve(root, module);
  if (fs.existsSync(file)) return exportOf(file, name);
  throw new UserError(
    `The setting "containers" names ${file}, which does not exist.`,
    'Give its path from the root of the package.',
  );
}

/** The function of the fixture module, which lies where a test of the composition root would. */
function fixtureFor(project: Project, { module, name }: Reference): Reference {
  const { name: base, ext } = path.parse(module!);
  const file = path.join(path.dirname(testFileFor(project, module!)), `${base}.fixture${ext}`);
  return exportOf(file, `createTesting${capitalize(name)}`);
}

function isScoped(declaration: ts.ClassDeclaration): boolean {
  return decorationsOf(declaration).some(({ args }) =>
    /REQUEST|TRANSIENT/.test(propertyOf(args[0], 'scope')?.getText() ?? ''),
  );
}

/** The subject as a container makes it: its one creator takes a double for each token. */
export function containerSubject(
  subject: Subject,
  declaration: ts.ClassDeclaration,
  request: ContainerRequest,
): Subject {
  const { builder, project, library, mode, files } = request;
  const { containers, skipLifecycle } = project.settings;
  const bindings = mode === 'wired' ? findBindings(builder, files, library, declaration) : undefined;
  if (mode === 'wired' && !bindings && library !== 'tsyringe') {
    const remedy =
      'Name the file that exports its module or container in "containers.wiring" of uta.config.json, or choose the injection "container".';
    throw new UserError(`Nothing in the folder of ${subject.name} or above it wires it up.`, remedy);
  }
  const isNamed = (name: string): boolean => containers.mock.some((pattern) => matchesWildcards(pattern, name));
  const graph = new ProviderGraph(builder, library, mode === 'wired' ? { bindings, isNamed } : undefined);
  graph.add(declaration);
  const container: Container = {
    library,
    major: majorVersionOf(project.root, CONTAINERS[library].module) ?? 0,
    mode,
    providers: graph.providers,
    doubles: graph.doubles.map(({ token }) => token),
    subjectToken: [...(bindings?.byToken.values() ?? [])].find(({ target }) => target === declaration)?.token ?? [
      subject.reference,
    ],
    isController: isNestController(builder.checker, declaration),
    isScoped: isScoped(declaration),
    real: bindings && { reference: bindings.reference, kind: bindings.kind, outside: graph.outside() },
    fixture: bindings && containers.overrides === 'fixture' ? fixtureFor(project, bindings.reference) : undefined,
    extraModules: containers.modules.map((entry) => namedExport(project.root, entry)),
    extraProviders: containers.providers.map((entry) => namedExport(project.root, entry)),
    // Inversify initialises whatever it makes.
    skipsLifecycle: skipLifecycle && library !== 'inversify',
  };
  const own = graph.providers.at(-1)!;
  const instances = subject.instances!;
  // Only then is the step that creates the subject also a call of its constructor, which can have tests of its own.
  const constructs = mode === 'container' && own.properties.length === 0 && own.args.length === graph.doubles.length;
  const signature = { parameters: graph.doubles.map(({ parameter }) => parameter), returns: instances.shape };
  const isAutomatic = (name: string): boolean =>
    library === 'inversify' && own.initialisers.some(({ member }) => member === name);
  return {
    ...subject,
    kind: { name: CONTAINER_KIND, data: container },
    realCollaborators: graph.providers.slice(0, -1).map(({ reference }) => reference),
    instances: {
      ...instances,
      creators: [{ callee: subject.reference, constructs, signature }],
      members: instances.members.filter(({ name }) => !isAutomatic(name)),
      injected: [],
    },
  };
}
