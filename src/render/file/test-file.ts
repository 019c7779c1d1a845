import { applyEdits, type TextEdit } from '../../model/location';
import { environmentOf, suiteTitleOf } from '../../model/subject/kind';
import type { SubjectFile } from '../../model/subject/subject';
import { actionOf, loadsAgain, originOf } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import type { TestFileOutline } from '../../model/test/test-file';
import { formatCode } from '../../project/conventions/format';
import type { Conventions, Project } from '../../project/project';
import { isLoadedByNode } from '../../project/runner/runner-names';
import { dialectFor } from '../dialects/dialect';
import { mostCommon } from '../most-common';
import { printBindings } from '../set-up/bindings';
import { printExamples } from '../set-up/example-printer';
import { importsLate, ModuleMocks } from '../set-up/module-mocks';
import { SharedData } from '../set-up/shared-data';
import { startingWith, stepName } from '../titles/title-words';
import { titlesOf } from '../titles/titles';
import { Scope } from '../values/scope';
import { ValuePrinter } from '../values/value-printer';
import { Imports, type LateImports } from './imports';
import { SuitePrinter, type SuiteOptions, type TitledTest } from './suite-printer';

/** The test file to add to. For a new one, the text is empty. */
export interface Destination {
  project: Project;
  file: string;
  text: string;
  outline: TestFileOutline;
}

/** New code for a test file, not yet formatted. */
export interface Addition {
  /** Changes to the file's own import statements. */
  extensions: TextEdit[];
  /** Imports and module mocks. */
  header: string;
  body: string;
}

/** The inner `describe` of a test. A function has none, except for the methods of what it returns. */
function memberOf({ scenario, rule }: TestCase, file: SubjectFile): string | undefined {
  if (rule) return rule.group;
  const subject = file.subjects[scenario.subject]!;
  if (subject.kind?.findsOwnSteps) return undefined;
  const [origin, action] = [originOf(scenario), actionOf(scenario)];
  const isOfClass = subject.instances && !subject.kind?.isNoClass;
  if (isOfClass || (origin.kind !== 'call' && !subject.kind) || stepName(origin) !== subject.name)
    return stepName(origin);
  return action.kind === 'method' && action !== origin ? action.member : undefined;
}

/** Files the tests under their subjects and members, in the order of the source, and gives each a title. */
export function titleTests(file: SubjectFile, tests: readonly TestCase[], { titleStart }: Conventions): TitledTest[] {
  return file.subjects.flatMap((subject, index) => {
    const own = tests.filter(({ scenario }) => scenario.subject === index);
    const declared = [...subject.callables, ...(subject.instances?.members ?? [])];
    const offsetOf = (member: string | undefined): number =>
      member === undefined || member === 'constructor'
        ? -1
        : (declared.find(({ name }) => name === member)?.range?.[0] ?? Number.MAX_SAFE_INTEGER);
    const labelOf = (member: string): string =>
      subject.instances?.members.find(({ name }) => name === member)?.label ?? member;
    const members = [...new Set(own.map((test) => memberOf(test, file)))].toSorted((a, b) => offsetOf(a) - offsetOf(b));
    return members.flatMap((member) => {
      const group = own.filter((test) => memberOf(test, file) === member);
      return titlesOf(file, group).map((title, at) => ({
        test: group[at]!,
        titles: [
          suiteTitleOf(subject),
          ...(member === undefined ? [] : [labelOf(member)]),
          titleStart ? startingWith(titleStart, title) : title,
        ],
      }));
    });
  });
}

/** Of the functions of one name, the commonest moves to the top if several suites have it. */
function withHelpersShared(body: string, helpers: readonly string[]): string {
  const nameOf = (helper: string): string => helper.slice(0, helper.indexOf('('));
  const shared = [...new Set(helpers.map(nameOf))].flatMap((name) =>
    mostCommon(
      helpers.filter((helper) => nameOf(helper) === name),
      String,
    ).slice(1, 2),
  );
  return [...shared, shared.reduce((rest, helper) => rest.replaceAll(`${helper}\n\n`, ''), body)].join('\n\n');
}

function printWith(
  imports: Imports,
  taken: string[],
  outline: TestFileOutline,
  file: SubjectFile,
  titled: readonly TitledTest[],
  options: SuiteOptions,
): Addition {
  const dialect = dialectFor(imports);
  const scope = new Scope(taken);
  const stubbed = new Set(titled.flatMap(({ test }) => test.scenario.stubs.map(({ seam }) => seam)));
  for (const { test } of titled) {
    const { given } = file.subjects[test.scenario.subject]!.reference;
    if (given) stubbed.add(given.registry);
  }
  const moduleMocks = new ModuleMocks(imports, file, stubbed, scope);
  const { runner, conventions } = imports.project;
  const sharesMocks = conventions.mocks === 'native' && !isLoadedByNode(runner);
  const shared = new SharedData(
    file,
    options.placeholder || options.sharesNoData || options.standsAlone ? [] : titled,
    sharesMocks,
  );
  const examples = shared.declareIn([], scope);
  const suites = file.subjects.flatMap((subject, index) => {
    const own = titled.filter(({ test }) => test.scenario.subject === index);
    return own.length > 0
      ? [new SuitePrinter(dialect, file, subject, own, scope, { ...options, shared, moduleMocks })]
      : [];
  });
  const body = withHelpersShared(
    suites.map((suite) => suite.print()).join('\n\n'),
    suites.flatMap((suite) => suite.freeHelpers),
  );
  const { castLevels, marks } = options;
  const data = printExamples(examples, body, new ValuePrinter(dialect, file.shapes, scope, { castLevels, marks }));
  const hoisted = suites
    .flatMap((suite) => suite.spies)
    .flatMap((spy) =>
      spy.hoisted && !outline.mockedModules.includes(spy.hoisted.specifier) ? [spy.hoisted.statement] : [],
    );
  const isolating = [
    ...moduleMocks.print(),
    [...new Set(hoisted)].join('\n'),
    [...imports.lateStatements(), ...moduleMocks.afterImports()].join('\n'),
    printBindings(imports, moduleMocks, file.checksIndexes).join('\n'),
  ];
  // Without any import or export, TypeScript takes the file for a script whose variables are global.
  const isScript = imports.typed && imports.isLate && outline.imports.length + imports.statements().length === 0;
  const header = [isScript ? 'export {};' : imports.statements().join('\n'), ...imports.helpers(), ...isolating]
    .filter(Boolean)
    .join('\n\n');
  const environment = environmentOf(file.subjects);
  const docblock = environment ? `/** @${imports.project.runner.name}-environment ${environment} */\n` : '';
  return {
    extensions: imports.edits(),
    header: docblock + header,
    body: [data.declarations.join('\n'), body].filter(Boolean).join('\n\n'),
  };
}

export function printTests(
  { project, file: testFile, outline }: Destination,
  file: SubjectFile,
  titled: readonly TitledTest[],
  options: SuiteOptions,
): Addition {
  // A first draft shows which names the imports will take, so that no variable hides one.
  const reloads = titled.some(({ test }) => loadsAgain(file, test.scenario));
  const mocked = file.moduleMocks.map(({ module }) => module);
  const late = (values: string[]): LateImports | undefined =>
    importsLate(project, file, reloads) ? { mocked, values, source: file.file } : undefined;
  const draft = new Imports(project, testFile, outline, late([]));
  printWith(draft, draft.names, outline, file, titled, { ...options, marks: undefined });
  const values = draft.lateNames.map((name) => name.replace(/\d+$/, ''));
  return printWith(new Imports(project, testFile, outline, late(values)), draft.names, outline, file, titled, options);
}

/** The whole file. Nothing that it had is changed or removed. */
export function merged({ text, outline }: Destination, { extensions, header, body }: Addition): string {
  const newline = (header + body).includes('\r\n') ? '\r\n' : '\n';
  const ended = (part: string): string => (part === '' || part.endsWith('\n') ? part : part + newline);
  const at = outline.importsEnd;
  const isAtLineStart = at === 0 || text[at - 1] === '\n';
  const imports =
    header === ''
      ? []
      : [
          {
            start: at,
            end: at,
            text:
              (isAtLineStart ? '' : newline) +
              ended(header) +
              (outline.imports.length === 0 && at < text.length ? newline : ''),
          },
        ];
  const start = ended(applyEdits(text, [...extensions, ...imports]));
  return start + (start === '' || /\n\r?\n$/.test(start) ? '' : newline) + ended(body);
}

/** A whole new file with one test, and that test's statements as they would stand with no shared set-up. */
export async function printAlone(
  destination: Destination,
  file: SubjectFile,
  test: TestCase,
  options: SuiteOptions,
  like: string,
): Promise<{ text: string; statements: string }> {
  const titled = titleTests(file, [test], destination.project.conventions);
  const text = await formatted(destination, printTests(destination, file, titled, options), like);
  const alone = await formatted(
    destination,
    printTests(destination, file, titled, {
      ...options,
      standsAlone: true,
    }),
    like,
  );
  const [, indent = '', body = ''] = /^([ \t]+)(?:it|test)\(.*\{\r?\n([^]*?)\r?\n\1\}\)/m.exec(alone) ?? [];
  const margin = /^[ \t]*/.exec(body)![0] || indent;
  const lines = body.split(/\r?\n/).filter((line) => !/^\s*(\/\/.*)?$/.test(line));
  return { text, statements: lines.map((line) => line.slice(margin.length)).join('\n') };
}

/** Formats the new code alone, so that the user's own stays as it is. `like` shows the style when the file is new. */
export async function formatted(destination: Destination, addition: Addition, like: string): Promise<string> {
  const format = async (code: string): Promise<string> =>
    code === '' ? '' : formatCode(destination.project, destination.file, code, { like: destination.text || like });
  return merged(destination, { ...addition, header: await format(addition.header), body: await format(addition.body) });
}
