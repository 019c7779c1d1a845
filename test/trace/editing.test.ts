import { Session } from './assistant';
import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/model/location';
import { copyFixture } from '../support/project';

const project = copyFixture('fixable');
const lines = (...each: string[]) => each.join('\n');

async function sessionOf(name: string, text: string) {
  project.write({ [`src/${name}.test.ts`]: text });
  return new Session(project, `src/${name}.test.ts`).run();
}

describe('the files that a fix edits', () => {
  it('keep their header, tabs, quotes, missing semicolons and line endings', async () => {
    const head = ['// Licensed to Ada.', 'import { expect, test } from "vitest"', 'import { greet } from "./handlers"'];
    const title = 'test.each([1, 2])("greets $ > \\"%i\\" (.*)", async (person) => {';
    const session = await sessionOf(
      'style',
      [...head, '', title, '\texpect(await greet(person)).toBe("Hi, Ada")', '})', ''].join('\r\n'),
    );

    await session.apply(...session.recommended('mock-it'));

    expect(session.text.split('\r\n')).toEqual([
      '// Licensed to Ada.',
      'import { afterEach, expect, test, vi } from "vitest"',
      'import { greet } from "./handlers"',
      'import { Person } from "./people"',
      'import { Directory } from "./remote"',
      '',
      'afterEach(() => {',
      '\tvi.restoreAllMocks()',
      '})',
      '',
      title,
      '\tconst stubbedPerson = new Person(1, "Ada", 36)',
      '\tvi.spyOn(Directory, "getPerson").mockResolvedValue(stubbedPerson)',
      '',
      '\texpect(await greet(person)).toBe("Hi, Ada")',
      '})',
      '',
    ]);
  });

  it('may have changed since the run, and need not be saved', async () => {
    const test =
      "describe('a', () => { describe('b', () => {\n  it('greets', () => expect(greet(1)).resolves.toBe('Hi, Ada'));\n}); });\n";
    const imports = "import { describe, expect, it } from 'vitest';\nimport { greet } from './handlers';\n";
    const session = await sessionOf('unsaved', imports + test);
    const unsaved = `${imports}\nit('greets', () => undefined);\n\n${test}`;
    const [offer] = session.recommended('mock-it');

    const [change] = (await session.compute(offer!, { [project.path(session.file)]: unsaved })).files;

    expect(applyEdits(unsaved, change!.edits)).toContain(
      lines(
        "  it('greets', () => {",
        "    const person = new Person(1, 'Ada', 36);",
        "    vi.spyOn(Directory, 'getPerson').mockResolvedValue(person);",
        "    return expect(greet(1)).resolves.toBe('Hi, Ada');",
        '  });',
      ),
    );
    expect(session.text).toBe(imports + test);
    await expect(session.compute(offer!, { [project.path(session.file)]: imports })).rejects.toThrow(
      /"greets" is no longer where it was/,
    );
  });

  it('keep the mocks that they set up once for all tests', async () => {
    const session = await sessionOf(
      'lasting',
      lines(
        "import { beforeAll, expect, it, vi } from 'vitest';",
        "import { greet, roll } from './handlers';",
        "beforeAll(() => void vi.spyOn(Math, 'random').mockReturnValue(1));",
        "it('greets', async () => {",
        "  expect(await greet(1)).toBe('Hi, Ada');",
        '});',
        "it('rolls', () => expect(Array.from({ length: 30 }, roll)).toEqual(Array(30).fill(6)));",
      ),
    );

    await session.apply(...session.recommended('mock-it'));

    expect(session.text).toContain('onTestFinished(() => getPersonMock.mockRestore());');
    expect((await session.run()).result.tests.map(({ status }) => status)).toEqual(['passed', 'passed']);
  });

  it('get a stub for an automocked module, in plain JavaScript too', async () => {
    project.write({
      'src/auto.test.js': lines(
        "import { expect, it, vi } from 'vitest';",
        "import { heading } from './handlers';",
        "vi.mock('./remote');",
        "it('has a heading', async () => {",
        "  expect(await heading()).toBe('# Welcome');",
        '});',
      ),
    });
    const session = await new Session(project, 'src/auto.test.js').run();

    await session.apply(...session.recommended('mock-it'));

    expect(session.text).toContain('loadTitle.mockResolvedValue(title);');
    expect((await session.run()).result.tests[0]!.status).toBe('passed');
  });
});

describe('a mock that would miss', () => {
  it('gives way to a module mock of the one export, where the code has captured the function', async () => {
    const session = await sessionOf(
      'captured',
      lines("import { it } from 'vitest';", "import { early } from './handlers';", "it('captured', () => early(1));"),
    );

    await session.apply(...session.recommended('mock-it'));

    expect(session.text).toMatch(/vi\.mock\('\.\/remote', [^;]*importOriginal<object>\(\)\),\s+Directory,?\s+\}/);
    expect(session.text).toContain('Directory.getPerson.mockResolvedValue(');
  });

  it('is withheld with the reason', async () => {
    const session = await sessionOf(
      'misses',
      lines(
        "import { it } from 'vitest';",
        "import { Invoice } from './handlers';",
        "it('same file', () => void new Invoice().total());",
      ),
    );
    const mockPrivateUnasked = {
      ...session.onCall('mock-private', 'same file', 'Invoice.base'),
      fix: 'mock-it' as const,
    };

    await expect(session.compute(session.onCall('mock-it', 'same file', 'rate'))).rejects.toThrow(
      'rate is called from inside its own file',
    );
    await expect(session.compute(mockPrivateUnasked)).rejects.toThrow('Invoice.base is private or protected');
  });

  it('is found out by a trial run', async () => {
    project.write({
      'src/bound.ts': lines(
        "import { Mailer } from './remote';",
        'const mailer = new Mailer();',
        'mailer.send = mailer.send.bind(mailer);',
        "export const ping = () => mailer.send('ada');",
      ),
    });
    const session = await sessionOf(
      'bound',
      "import { it } from 'vitest';\nimport { ping } from './bound';\nit('pings', () => ping());\n",
    );

    await expect(session.compute(session.recommended('mock-it-to-fail')[0]!)).rejects.toThrow(
      'the mock would not be hit',
    );
  });
});
