import path from 'node:path';
import type * as Prettier from 'prettier';
import { messageOf } from '../../model/errors';
import { requireFrom } from '../files/native-require';
import { isTypeScript } from '../files/paths';
import { dependsOn, installedPackage, nearestPackage, withMonorepo } from '../packages';
import type { Project } from '../project';
import { editorConfigStyle, prettierConfigStyle, styleOf } from './code-style';

/** Prettier's defaults are a project's style only when the project chose Prettier, and not just a dependency of it. */
async function ownPrettier({ root }: Project, file: string): Promise<typeof Prettier | undefined> {
  if (!installedPackage(root, 'prettier')) return undefined;
  const prettier = requireFrom(root)('prettier') as typeof Prettier;
  const declared = withMonorepo(nearestPackage(root)!).some((owner) => dependsOn(owner, 'prettier'));
  return declared || (await prettier.resolveConfigFile(file)) !== null ? prettier : undefined;
}

async function formatWithOwnPrettier(
  project: Project,
  file: string,
  text: string,
  learned: Prettier.Options,
): Promise<string | undefined> {
  const prettier = await ownPrettier(project, file);
  if (!prettier) return undefined;
  const config = await prettier.resolveConfig(file, { editorconfig: true, useCache: false });
  // Prettier would look for plugins from our working folder.
  const plugins = config?.plugins?.map((plugin) =>
    typeof plugin === 'string' && !path.isAbsolute(plugin) ? requireFrom(project.root).resolve(plugin) : plugin,
  );
  const endOfLine = config?.endOfLine && config.endOfLine !== 'auto' ? config.endOfLine : learned.endOfLine;
  return prettier.format(text, { ...config, plugins: plugins ?? [], endOfLine, requirePragma: false, filepath: file });
}

async function formatWithBundledPrettier(file: string, text: string, learned: Prettier.Options): Promise<string> {
  const [{ format }, babel, estree] = await Promise.all([
    import(/* webpackChunkName: "formatter" */ 'prettier/standalone'),
    import(/* webpackChunkName: "formatter" */ 'prettier/plugins/babel'),
    import(/* webpackChunkName: "formatter" */ 'prettier/plugins/estree'),
  ]);
  const style = {
    ...(prettierConfigStyle(file) ? {} : learned),
    ...editorConfigStyle(file),
    ...prettierConfigStyle(file),
  };
  return format(text, {
    ...style,
    endOfLine: style.endOfLine && style.endOfLine !== 'auto' ? style.endOfLine : learned.endOfLine,
    requirePragma: false,
    filepath: file,
    parser: isTypeScript(file) ? 'babel-ts' : 'babel',
    plugins: [babel, estree as Prettier.Plugin],
  });
}

/** Lays code out as the project's formatter would or, in a project without one, in the style of the text `like`. */
export async function formatCode(
  project: Project,
  file: string,
  text: string,
  options: { like?: string } = {},
): Promise<string> {
  const learned = styleOf(options.like ?? '');
  // A Prettier that fails, say for a missing plugin, must not cost the user their tests.
  const own = await formatWithOwnPrettier(project, file, text, learned).catch(() => undefined);
  return own ?? formatWithBundledPrettier(file, text, learned);
}

/** Says in words how `formatCode` lays out a file. */
export async function formatterOf(project: Project, file: string): Promise<string> {
  try {
    if (await formatWithOwnPrettier(project, file, 'a', {})) return "the project's own Prettier";
  } catch (error) {
    return `the bundled Prettier, because the project's own fails: ${messageOf(error)}`;
  }
  return `the bundled Prettier, following ${prettierConfigStyle(file) ? "the project's config" : 'the style of the source'}`;
}
