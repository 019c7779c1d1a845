import path from 'node:path';
import { directImports } from '../../../analysis/compiler/imported-files';
import { Program } from '../../../analysis/compiler/program';
import { componentNameOf, isComponentFile, scriptOf } from '../../../model/source-format';
import { escapeRegExp } from '../../../model/words/text-patterns';
import { camelized, elementsOf, templateOf, type TemplateNode } from '../../../project/files/template';
import { filesMatching } from '../../dom/analyze/project-files';

const MOST_FILES = 60;

/** The components of a template that have no content, so that nothing of the template goes with them. */
export function childTagsIn(template: readonly TemplateNode[]): string[] {
  const bare = elementsOf(template).filter(({ tag, children }) => /^[A-Z]\w*$|-/.test(tag) && children.length === 0);
  return [...new Set(bare.map(({ tag }) => camelized(tag, true)))];
}

/** The components of the project that templates name without importing them, as the application registers them for all. */
export class GlobalComponents {
  private files: Map<string, string> | undefined;

  constructor(
    private readonly program: Program,
    private readonly root: string,
  ) {}

  /** The names of the components in a file's template that its script does not mention. */
  unknownIn(file: string): string[] {
    const text = this.program.textOf(file);
    const script = scriptOf(text, file).text;
    const tags = elementsOf(templateOf(text, file)).flatMap(({ tag }) =>
      /[A-Z-]/.test(tag) ? camelized(tag, true) : [],
    );
    return [...new Set(tags)].filter(
      (name) => !new RegExp(`\\b${escapeRegExp(name.replace(/\..*/, ''))}\\b(?!\\.vue)`).test(script),
    );
  }

  /** Each with its file. */
  of(file: string): [name: string, file: string][] {
    return this.unknownIn(file).flatMap((name) => {
      this.files ??= new Map(filesMatching(this.root, ['**/*.vue']).map((each) => [componentNameOf(each), each]));
      const found = this.files.get(name);
      return found && found !== path.resolve(file) ? [[name, found] as [string, string]] : [];
    });
  }

  /** The component's file, and those of all the components that it may render. */
  reachedFrom(start: string): string[] {
    const files = new Set([start]);
    for (const file of files) {
      const imported = directImports(this.program.options, file).filter(isComponentFile);
      for (const each of [...imported, ...this.of(file).map(([, found]) => found)])
        if (files.size < MOST_FILES) files.add(each);
    }
    return [...files];
  }
}
