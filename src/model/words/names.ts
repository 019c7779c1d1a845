const MOST_REMEMBERED = 5000;

/** The search asks about the same few names millions of times. */
export function remembered<Result>(compute: (name: string) => Result): (name: string) => Result {
  const known = new Map<string, Result>();
  return (name) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.has(name)) known.set(name, compute(name));
    return known.get(name) as Result;
  };
}

/** `getHTTPStatus` and `http_status` as lower-case words. */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `PersonService`, `IPerson` and `URLParser` as the names of variables. */
export function variableName(typeName: string): string {
  return typeName.replace(/^I(?=[A-Z][a-z])/, '').replace(/^[A-Z]+(?![a-z])|^./, (start) => start.toLowerCase());
}

/** As `variableName`, but of a long name only the end, which says what the thing is: `CoreTenantMemberModel` gives `member`. */
export function shortNameOf(typeName: string): string {
  const name = variableName(typeName.replace(/(?<=.)(Model|Entity|Document|Interface)$/, ''));
  return wordsOf(name).length > 2 && name.length > 15
    ? camelCase(wordsOf(name).slice(/(Info|Data|Dto|Result|Options|Input)$/.test(name) ? -2 : -1))
    : name;
}

export function camelCase(words: readonly string[]): string {
  return words.map((word, index) => (index === 0 ? word : capitalize(word))).join('');
}

export const singular = remembered((name: string): string => {
  if (/people$/i.test(name)) return name.replace(/eople$/, 'erson');
  if (/children$/i.test(name)) return name.slice(0, -3);
  if (/(ss|us|(?<![Uu]r|[Aa]p)is)$/.test(name)) return name;
  return name
    .replace(/ies$/, 'y')
    .replace(/(ss|x|ch|sh)es$/, '$1')
    .replace(/([^s])s$|List$|Array$/, '$1');
});

export function plural(noun: string): string {
  if (/(person|child)$/.test(noun)) return noun.replace(/person$/, 'people').replace(/child$/, 'children');
  return `${noun.replace(/(?<=[^aeiou])y$/, 'ie').replace(/(s|x|ch|sh)$/, '$1e')}s`;
}

const PRODUCTS = new Map(
  Object.entries({ sign: 'token', hash: 'hash', render: 'html', translate: 'text', t: 'text', count: 'count' }),
);

/** What a function's name says it returns: `getAllPeople` gives `people`, `findUserById` gives `user`. */
export const nounOf = remembered((functionName: string): string | undefined => {
  const [verb, ...rest] = wordsOf(functionName);
  const product = PRODUCTS.get(verb ?? '');
  if (product && rest.every((word) => /^a?sync$/.test(word))) return product;
  if (
    !/^(get|find|fetch|load|read|list|create|build|make|generate|compute|calculate|resolve|search|random)$/.test(
      verb ?? '',
    )
  )
    return undefined;
  if (verb === 'read' && rest[0] === 'file') return 'content';
  const end = rest.findIndex((word) => /^(by|for|from|with|of|to|in|at|and|or|sync|async)$/.test(word));
  const words = rest.slice(0, end < 0 ? undefined : end).filter((word) => !/^(all|one|many|unique|first)$/.test(word));
  return words.length > 0 && !/^\d/.test(words[0]!) ? camelCase(words) : undefined;
});

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Whether no variable may have this name. */
export function isKeyword(name: string): boolean {
  return KEYWORDS.has(name);
}

/** The name of the well-known symbol in a member's name such as `[Symbol.dispose]`. */
export function symbolIn(member: string): string | undefined {
  return /^\[Symbol\.(\w+)\]$/.exec(member)?.[1];
}

export function keyOfMember(member: string): PropertyKey {
  const symbol = symbolIn(member);
  return symbol === undefined ? member : (Reflect.get(Symbol, symbol) as symbol);
}
