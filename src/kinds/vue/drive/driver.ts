import type { Modules } from '../../../runtime/explore/modules';
import type { KindDriver } from '../../../search/kind-driver';
import type { DomElement } from '../../dom/drive/dom';
import { normalized } from '../../dom/drive/elements';
import { PLAIN_ROLES } from '../../dom/drive/plain-roles';
import { plainUser } from '../../dom/drive/plain-user';
import { hurryFrames, takeTurn, type Toolkit, type User } from '../../dom/drive/toolkit';
import { driveView } from '../../dom/drive/view-driver';
import { TESTING_LIBRARY, VUE_KIND, type VueView } from '../model/view';
import { libraryReferences, loadLibraries, type Libraries } from './libraries';
import { Mounter } from './mounter';
import { Families, listens } from './vnodes';

interface Translator {
  te?(key: string): boolean;
  t(key: string): string;
}

/** Each action also waits for the render that it leads to, as the pause of a real test's user does. */
function settling(user: User, settle: () => Promise<void>): User {
  const actions = Object.entries(user).map(([name, act]) => [
    name,
    (...args: unknown[]) => Reflect.apply(act, user, args).then(settle),
  ]);
  return Object.fromEntries(actions) as User;
}

/** What the project's own instance of vue-i18n makes of the keys in the file, which are its texts too. */
function translationsOf({ plugins, clues }: VueView, modules: Modules): string[] {
  return plugins.flatMap(({ reference }) => {
    const { global } = Object(modules.resolve(reference)) as { global?: Translator };
    const keys = global?.te ? clues.texts.filter((text) => /^[\w.-]+$/.test(text) && global.te!(text)) : [];
    return keys.map((key) => normalized(global!.t(key))).filter(Boolean);
  });
}

function toolkitOf(view: VueView, libraries: Libraries): Toolkit {
  const mounter = new Mounter(view, libraries);
  const hasUser = view.setUp.library === TESTING_LIBRARY;
  let families: Families | undefined;
  const settle = (): Promise<void> => mounter.settle().finally(() => (families = undefined));
  return {
    ...(hasUser ? libraries : PLAIN_ROLES),
    locates: !hasUser,
    mount: (...args) => mounter.mount(...args).finally(() => (families = undefined)),
    act(work) {
      const working = work();
      if (working) return Promise.resolve(working).then(settle);
      mounter.noteFlush();
      // The step does not wait for this, so errors are left for the next turn.
      return libraries.nextTick();
    },
    takeTurn,
    fireEvent(target, event) {
      (target as DomElement).dispatchEvent(event);
      mounter.noteFlush();
    },
    newUser: () =>
      hasUser
        ? settling(libraries.userEvent.setup({ delay: null, pointerEventsCheck: 0 }), settle)
        : plainUser(view.clues, settle),
    cleanup: () => mounter.cleanup(),
    listens,
    familyOf: (element) => (families ??= new Families(mounter.tree)).of(element),
  };
}

export const vueDriver: KindDriver<VueView> = {
  name: VUE_KIND,

  references: (view) => [
    ...libraryReferences(view),
    ...[...view.stores, ...view.plugins, ...view.components].map(({ reference }) => reference),
    ...view.provided.flatMap(({ key }) => (typeof key === 'string' ? [] : key)),
  ],

  async start(view, subject, modules) {
    const libraries = loadLibraries(view, modules);
    hurryFrames();
    // What the modules have started while they loaded must be over, for the mounter to know an idle Vue.
    await libraries.nextTick();
    const texts = [...view.clues.texts, ...translationsOf(view, modules)];
    return driveView({ ...view, clues: { ...view.clues, texts } }, subject, toolkitOf(view, libraries));
  },
};
