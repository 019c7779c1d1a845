import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Authors, authors } from '../../src/assistant/reports/authors';
import { Workspace } from '../../src/assistant/workspace';
import { pathPattern } from '../../src/report/authorship/author-map';
import { commit, git, initRepository } from '../support/git';
import { emptyProject, type Files } from '../support/project';

const CART = `/** @author Tess Tag */
export class Cart {
  total() {}
}
`;
const MAP = '<authorship><file author="Max Map" path="src/cart.ts"/></authorship>';

const repository = initRepository(emptyProject('a repo [é]'));
commit(repository, 'ada <ada@old.example.com>', { 'package.json': {}, 'src/cart.ts': CART, 'authors.xml': MAP });
commit(repository, 'Bob Byte <bob@example.com>', {
  'src/cart.ts': CART.replace('total', 'sum'),
  '.mailmap': 'Ada Lovelace <ada@example.com> <ada@old.example.com>\n',
});
repository.write({ 'src/cart.ts': CART.replace('total() {}', 'sum() {}\n  clear() {}'), 'src/new.ts': 'export {};' });
const [BY_ADA, BY_BOB, UNCOMMITTED] = [2, 3, 4];

function authorAt(line: number, authorship: object = {}, file = 'src/cart.ts') {
  repository.write({ 'uta.config.json': { authorship } });
  return new Authors().of({ file: repository.path(file), line });
}

/** Outside any repository, and with no current user. */
function authorIn(files: Files, authorship: object, file = 'a.ts', line = 1) {
  const project = emptyProject();
  project.write({
    'package.json': {},
    'uta.config.json': { authorship: { currentUser: false, ...authorship } },
    ...files,
  });
  return new Authors().of({ file: project.path(file), line });
}

it('blames also when the settings of git name a list of ignored commits that is not there', () => {
  git(repository, 'config', 'blame.ignoreRevsFile', '.git-blame-ignore-revs');
  onTestFinished(() => void git(repository, 'config', '--unset', 'blame.ignoreRevsFile'));

  expect(authorAt(BY_BOB)).toBe('Bob Byte');
});

describe('the precedence', () => {
  const mapFile = 'authors.xml';

  it.each([
    ['blame, through .mailmap', BY_ADA, { mapFile }, 'Ada Lovelace'],
    ['blame of that very line', BY_BOB, { mapFile }, 'Bob Byte'],
    ['the map for an uncommitted line', UNCOMMITTED, { mapFile }, 'Max Map'],
    ['the map without source control', BY_ADA, { mapFile, sourceControl: false }, 'Max Map'],
    ['the tag without a map', UNCOMMITTED, { mapFile: false }, 'Tess Tag'],
    ['the current user without tags', UNCOMMITTED, { tags: false }, 'Cy Current'],
    ['unknown with none of them', UNCOMMITTED, { tags: false, currentUser: false }, 'unknown'],
  ])('takes %s', (_, line, settings, expected) => {
    expect(authorAt(line, settings)).toBe(expected);
  });

  it('passes over every source that has no answer', () => {
    expect(authorAt(1, { mapFile }, 'src/new.ts')).toBe('Cy Current');
  });

  it('follows unsaved text, and knows which lines are mine', async () => {
    repository.write({ 'uta.config.json': {} });
    const file = repository.path('src/cart.ts');
    const overlays = { [file]: `let unsaved;\n${repository.read('src/cart.ts')}` };
    const places = [1, BY_BOB + 1].map((line) => ({ file, line }));
    expect(await authors(new Workspace(), { places, overlays })).toEqual([
      { author: 'Cy Current', mine: true },
      { author: 'Bob Byte', mine: false },
    ]);
  });

  it('does not blame the only commit of a shallow clone for older lines', () => {
    const clone = emptyProject();
    git(clone, 'clone', '--quiet', '--depth=1', pathToFileURL(repository.root).href, '.');
    expect(new Authors().of({ file: clone.path('src/cart.ts'), line: BY_ADA })).toBe('Tess Tag');
  });
});

describe('users and mappings', () => {
  const users = [{ login: 'ada', email: 'ada@example.com', name: 'Countess' }];

  it.each([
    [{ users }, 'ada'],
    [{ users: [{ login: 'ada', name: 'ada lovelace' }] }, 'Ada Lovelace'],
    [{ users: [{ login: 'Ada', name: 'ada lovelace' }], ignoreCase: true }, 'Ada'],
    [{ users, mappings: { Countess: 'bob', bob: 'cy' } }, 'cy'],
    [{ users, mappings: { 'Ada Lovelace': 'bob' } }, 'bob'],
    [{ mappings: { 'ada@example.com': 'bob' } }, 'bob'],
    [{ users, mappings: { 'ada@example.com': 'ada' } }, 'ada'],
  ])('with %j gives %s', (settings, expected) => {
    expect(authorAt(BY_ADA, settings)).toBe(expected);
  });

  it('keeps the items of a person named in any of their ways', () => {
    repository.write({ 'uta.config.json': { authorship: { users } } });
    const items = [BY_ADA, BY_BOB].map((line) => ({ file: repository.path('src/cart.ts'), line }));
    expect(new Authors().attribute(items, 'Countess')).toEqual([{ ...items[0], author: 'ada' }]);
    expect(new Authors().attribute(items, 'countess')).toEqual([]);
  });

  it('refuses a cycle, also one that no item runs into', () => {
    expect(() => authorAt(BY_BOB, { users, mappings: { x: 'ada', Countess: 'y', y: 'ada' } })).toThrow(
      'cycle: ada → y → ada',
    );
  });
});

describe('the map', () => {
  const mapped = (xml: string | Buffer, file = 'src/a.ts') =>
    authorIn({ 'map.xml': xml }, { mapFile: 'map.xml' }, file);

  it.each([
    ['src/?.ts', 'src/a.ts', 'src/ab.ts'],
    ['src?a.ts', 'src-a.ts', 'src/a.ts'],
    ['src/*.ts', 'src/a.ts', 'src/deep/a.ts'],
    ['**.ts', 'src/deep/a.ts', 'src/a.tsx'],
    ['src/**/a.ts', 'src/a.ts', 'src/xa.ts'],
    ['**/deep/**', 'src/deep/er/a.ts', 'src/deeper/a.ts'],
    ['src\\[id]\\(a).ts', 'src/[id]/(a).ts', 'src/i/a.ts'],
  ])('reads %s as matching %s and not %s', (glob, matching, other) => {
    expect([matching, other].map((file) => pathPattern(glob).test(file))).toEqual([true, false]);
  });

  it('takes every character but the wildcards literally', () => {
    const name = fc.string({ minLength: 1 }).filter((text) => !/[*?\\]|^\.\//.test(text));
    fc.assert(
      fc.property(name, (text) => pathPattern(text).test(text) && !pathPattern(text).test(`${text}x`)),
      { seed: 1 },
    );
  });

  it('lets the first match win', () => {
    const xml =
      '<authorship><file author="007" path="src/a.ts"/><file author="Ren&#233; &amp; co" path="**"/></authorship>';
    expect([mapped(xml), mapped(xml, 'b.ts')]).toEqual(['007', 'René & co']);
  });

  it('neither fetches nor expands a DOCTYPE', () => {
    const xml = `<?xml version="1.0"?><!-- who -->
      <!DOCTYPE authorship SYSTEM "missing.dtd" [ <!-- it's ]> here -->
        <!ENTITY inner "expanded ]>"> <!ENTITY outer SYSTEM "package.json"> <!ELEMENT authorship (file*)> ]>
      <authorship><file author="&inner; &outer;" path="**"/></authorship>`;
    expect(mapped(xml)).toBe('&inner; &outer;');
  });

  it('reads UTF-16', () => {
    const xml =
      '\uFEFF<?xml version="1.0" encoding="UTF-16"?>\r\n<authorship><file author="Zoë" path="**"/></authorship>';
    expect(mapped(Buffer.from(xml, 'utf16le'))).toBe('Zoë');
  });

  it.each([
    ['\n<authorship>\n<file author="a" path="b">\n</authorship>', /map\.xml:4 is not well-formed/],
    ['<authors/>', /no <authorship> element/],
    ['<authorship><file author="a"/></authorship>', /Entry 1 of .* has no path/],
  ])('refuses %j', (xml, message) => {
    expect(() => mapped(xml)).toThrow(message);
  });
});

describe('tags', () => {
  const text = `// @author Fay File <fay@example.com>

/**
 * A cart.
 * @author Cal Class (https://example.com/cal)
 */
@Injectable()
export class Cart {
  /** @author Mel Method @since 2 */
  add() {
    return '@author Not Atag';
  }
  remove() {}
}
export function loose() {}
`;

  it.each([
    [11, 'Mel Method'],
    [13, 'Cal Class'],
    [15, 'Fay File'],
  ])('gives line %i to %s', (line, expected) => {
    expect(authorIn({ 'a.ts': text }, {}, 'a.ts', line)).toBe(expected);
    expect(authorIn({ 'a.ts': text.replaceAll('\n', '\r\n') }, {}, 'a.ts', line)).toBe(expected);
  });

  it("does not give a function's tag to the next function", () => {
    const two = '/** @author Ann */\nexport function a() {}\nexport function b() {}\n';
    expect([2, 3].map((line) => authorIn({ 'a.ts': two }, {}, 'a.ts', line))).toEqual(['Ann', 'unknown']);
  });

  it('still reads the header of a file that does not parse', () => {
    expect(authorIn({ 'a.ts': '/* @author Ann */\nexport function (' }, {}, 'a.ts', 2)).toBe('Ann');
  });
});

describe('a properties file', () => {
  const properties = (text: string, own = {}) => {
    repository.write({ 'ci/jtest.properties': text });
    return (line: number) => authorAt(line, { properties: 'ci/jtest.properties', ...own });
  };

  it('switches the sources', () => {
    const map = 'scope.scontrol=false\r\nscope.xmlmap.file = ../authors.xml\r\nother.key=1\r\n';
    expect(properties(`${map}scope.xmlmap=true`)(BY_ADA)).toBe('Max Map');
    expect(properties(`${map}scope.xmlmap=false`)(BY_ADA)).toBe('Tess Tag');
    expect(properties('scope.javadoc=false')(UNCOMMITTED)).toBe('Cy Current');
    expect(properties('scope.javadoc=false\nscope.local=false')(UNCOMMITTED)).toBe('unknown');
  });

  it('gives users, mappings and the case rule', () => {
    const at = properties(`authors.ignore.case=true
      authors.user1=ada,ADA@example.com,Lovelace, Ada
      authors.user2=bob,,bob byte
      authors.mapping1=BOB,ada`);
    expect([at(BY_ADA), at(BY_BOB)]).toEqual(['ada', 'ada']);
  });

  it('yields to uta.config.json', () => {
    expect(properties('scope.scontrol=false', { sourceControl: true })(BY_BOB)).toBe('Bob Byte');
  });

  it.each([
    ['scope.local=yes', /scope\.local cannot be "yes"/],
    ['authors.mapping1=ada', /takes old,new/],
    ['scope.xmlmap=true', /scope\.xmlmap\.file/],
  ])('refuses %s', (text, message) => {
    expect(() => properties(text)(BY_ADA)).toThrow(message);
  });
});
