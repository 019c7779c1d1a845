import ts from 'typescript';
import { expect, vi } from 'vitest';

type Body = (...row: unknown[]) => unknown;

export interface Replayed {
  titles: string[];
  passes: boolean;
}

function evaluate(text: string, load: (specifier: string) => unknown) {
  const options = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const exports: Record<string, Body> = {};
  new Function('exports', 'require', ts.transpile(text, options))(exports, load);
  return exports;
}

/**
 * Runs a generated file in this process, which lets a law try hundreds of changes to its source or its calls.
 * `around` gets each test's titles and the source's exports, and gives what the test sees of them.
 */
export async function replay(
  tests: string,
  source: string,
  around = (_titles: string[], exports: Record<string, Body>) => exports,
): Promise<Replayed[]> {
  const found: { titles: string[]; steps: (() => unknown)[] }[] = [];
  let suite = { titles: [] as string[], hooks: [] as (() => unknown)[] };
  const it = (title: string, body: Body) =>
    found.push({ titles: [...suite.titles, title], steps: [...suite.hooks, body] });
  const each = (rows: unknown[][]) => (title: string, body: Body) =>
    rows.forEach((row) =>
      it(
        title.replace('%s', () => String(row[0])),
        () => body(...row),
      ),
    );
  const describe = (title: string, body: () => void) => {
    const outer = suite;
    suite = { titles: [...outer.titles, title], hooks: [...outer.hooks] };
    body();
    suite = outer;
  };
  const beforeEach = (hook: () => unknown) => suite.hooks.push(hook);
  const [real, seen] = [evaluate(source, () => ({})), {}];
  evaluate(tests, (specifier) =>
    specifier === 'vitest' ? { describe, it: Object.assign(it, { each }), beforeEach, expect, vi } : seen,
  );
  const results: Replayed[] = [];
  for (const { titles, steps } of found) {
    Object.assign(seen, around(titles, real));
    try {
      for (const step of steps) await step();
      results.push({ titles, passes: true });
    } catch {
      results.push({ titles, passes: false });
    }
  }
  return results;
}

export async function notices(tests: string, brokenSource: string) {
  return (await replay(tests, brokenSource)).some(({ passes }) => !passes);
}
