import fs from 'node:fs';
import { packageNameOf } from '../../../model/boundary/library';
import { exportOf, type Reference } from '../../../model/test/reference';
import { camelCase, capitalize, variableName, wordsOf } from '../../../model/words/names';
import { CODE_ENDINGS } from '../../../project/files/paths';
import { installedPackage } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { filesHolding, setUpFiles } from '../../dom/analyze/project-files';
import type { Json, Plugin } from '../model/view';

interface Known {
  module: string;
  /** What shows in code or markup that needs it. */
  neededBy: RegExp;
  /** The export that is the plugin or, with `args`, makes it. */
  exported: string;
  args?: Json[];
  options?: Json;
}

/** Those that a template uses by their tags alone are installed only if no build step imports them. */
const BY_TAGS: Known[] = [
  { module: 'element-plus', neededBy: /^El[A-Z]/, exported: 'default' },
  { module: 'ant-design-vue', neededBy: /^A[A-Z]/, exported: 'default' },
  { module: 'vant', neededBy: /^Van[A-Z]/, exported: 'default' },
  { module: 'naive-ui', neededBy: /^N[A-Z]/, exported: 'default' },
];
const BY_CODE: Known[] = [
  {
    module: 'vue-i18n',
    neededBy: /\buseI18n\(|\$t[ce]?\(|<i18n-t\b/,
    exported: 'createI18n',
    args: [{ legacy: false, missingWarn: false, fallbackWarn: false }],
  },
  { module: 'vuetify', neededBy: /<(v-|V[A-Z])|['"]vuetify/, exported: 'createVuetify', args: [] },
  { module: 'primevue/config', neededBy: /['"]primevue\//, exported: 'default' },
  { module: 'primevue/toastservice', neededBy: /['"]primevue\/usetoast/, exported: 'default' },
  { module: 'primevue/confirmationservice', neededBy: /['"]primevue\/useconfirm/, exported: 'default' },
  {
    module: '@tanstack/vue-query',
    neededBy: /\buse(Infinite)?Quer(y|ies|yClient)\(|\buseMutation\(/,
    exported: 'VueQueryPlugin',
    options: { queryClientConfig: { defaultOptions: { queries: { retry: false } } } },
  },
];

export function importsComponents(root: string): boolean {
  return ['unplugin-vue-components', 'nuxt'].some((name) => installedPackage(root, name));
}

/** The instance that the project exports, which has its messages or its theme. */
function ownInstance(root: string, maker: string): Reference | undefined {
  const made = `${maker}(<.*>)?\\(`;
  for (const module of filesHolding(root, [`**/*.${CODE_ENDINGS}`], (text) => new RegExp(made).test(text))) {
    const text = fs.readFileSync(module, 'utf8');
    const [, isExported, name] = new RegExp(`^(export )?const (\\w+)\\b.* = ${made}`, 'm').exec(text) ?? [];
    if (/\bcreateApp\(|\bvitest\b|test-utils/.test(text)) continue;
    if (name && (isExported || new RegExp(`^export \\{[^}]*\\b${name}\\b`, 'm').test(text)))
      return exportOf(module, name);
    if (new RegExp(`^export default (${made}|${name}\\b)`, 'm').test(text))
      return { module, exported: 'default', name: name ?? variableName(maker.replace('create', '')), path: [] };
  }
  return undefined;
}

/** `code` is all that may run, with its markup, and `tags` are the components in it that nothing declares. */
export function pluginsFor(project: Project, code: string, tags: readonly string[]): Plugin[] {
  const { root } = project;
  const setUp = setUpFiles(project).map((file) => fs.readFileSync(file, 'utf8'));
  const needed = [
    ...BY_CODE.filter(({ neededBy }) => neededBy.test(code)),
    ...(importsComponents(root) ? [] : BY_TAGS.filter(({ neededBy }) => tags.some((tag) => neededBy.test(tag)))),
  ];
  const isGiven = (module: string): boolean =>
    setUp.some(
      (text) => /\bconfig\.global\b/.test(text) && text.toLowerCase().includes(module.replace(/^vue-|\/.*/, '')),
    );
  return needed
    .filter(({ module }) => installedPackage(root, packageNameOf(module)) && !isGiven(module))
    .map(({ module, exported, args, options }) => {
      const own = args && ownInstance(root, exported);
      const name = exported === 'default' ? capitalize(camelCase(wordsOf(module))) : exported;
      return own ? { reference: own } : { reference: { module, exported, name, path: [] }, args, options };
    });
}
