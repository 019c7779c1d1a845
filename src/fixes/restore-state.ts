import { References } from '../analysis/compiler/references';
import { UserError } from '../model/errors';
import { FAKE_CLOCK } from '../model/trace/record';
import { camelCase, wordsOf } from '../model/words/names';
import { access, quote } from '../render/values/syntax';
import { alreadyDone, type Fix, type FixContext } from './context';
import { Draft } from './editing/draft';
import { addToSuite, hookCode, outerSuiteOf, runAfterEach } from './editing/hooks';
import { gist } from './editing/syntax';
import { hooksOf, targetTest } from './editing/tests';
import { firstSound } from './editing/verify';

/** The class as the test file names it, or as the file that changed its field exports it. */
function classNamed({ checker, compiler, project, target }: FixContext, draft: Draft, name: string): string {
  const file = target.site && compiler.getSourceFile(target.site.file);
  const exported = file ? [...new References(checker, project.root).exportsOfFile(file).values()] : [];
  const reference = exported.find((each) => each.name === name);
  if (reference) return draft.imports.value(reference);
  if (draft.imports.names.includes(name)) return name;
  throw new UserError(`The test cannot import ${name}.`, 'Export it, or give it a way to be reset.');
}

/** Saves an environment variable, a global or a static field, and puts it back after each test. */
export const restoreState: Fix = async (context) => {
  const name = context.target.name ?? '';
  const [, owner = '', key = ''] = /^(process\.env|[^.]+)\.(.*)$/s.exec(name) ?? [];
  const test = targetTest(context);
  const summary = `${name} is restored after each test.`;
  const stubber = ['stubEnv', 'stubGlobal'].find((each) =>
    gist(context.file.text).includes(gist(`vi.${each}(${quote(key)}`)),
  );
  if (stubber || name === FAKE_CLOCK) {
    const draft = new Draft(context);
    const { runner, mocks } = draft.dialect;
    const releaseClock = (): string =>
      /\bsinon\.useFakeTimers\(/.test(context.file.text) ? mocks.restoreAll() : runner.releaseClock();
    runAfterEach(draft, test, [stubber ? `vi.un${stubber.replace('stub', 'stubAll')}s();` : releaseClock()]);
    return { files: await firstSound(context, [draft]), summary };
  }
  const original = camelCase(['original', ...wordsOf(key)]);
  if (hooksOf(test.call, /^afterEach$/).some(({ call }) => call.getText().includes(original)))
    return alreadyDone(summary);

  const attempt = (way: 'dot' | 'brackets' | 'reflection'): Draft => {
    const draft = new Draft(context);
    const suite = outerSuiteOf(test);
    const saved = draft.scopeAt(suite).declare(original);
    const object = owner === 'process.env' || owner === 'globalThis' ? owner : classNamed(context, draft, owner);
    const place = {
      dot: access(object, key),
      brackets: `${object}[${quote(key)}]`,
      reflection: `Reflect.get(${object}, ${quote(key)})`,
    }[way];
    const assign = way === 'reflection' ? `Reflect.set(${object}, ${quote(key)}, ${saved});` : `${place} = ${saved};`;
    // An environment variable that is set to undefined holds the text "undefined".
    const restore = owner === 'process.env' ? `if (${saved} === undefined) delete ${place};\nelse ${assign}` : assign;
    addToSuite(draft, suite, `const ${saved} = ${place};\n\n${hookCode(draft, 'afterEach', [restore])}`);
    return draft;
  };
  const ways = ['dot', 'brackets', 'reflection'] as const;
  return { files: await firstSound(context, ways.map(attempt)), summary };
};
