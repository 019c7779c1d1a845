import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Reference } from '../../../model/test/reference';
import { Footprint } from '../../dom/analyze/footprint';
import { codeOf, tagsIn } from '../../dom/analyze/syntax';
import { TESTING_LIBRARY } from '../model/view';

export interface RenderHelper {
  reference: Reference;
  /** The names of the components that it puts around what it renders. */
  wraps: string[];
}

/** The project's own function that renders an element at once and needs nothing else. */
export function findRenderHelper(builder: ShapeBuilder, files: readonly ts.SourceFile[]): RenderHelper | undefined {
  const { checker } = builder;
  for (const [symbol, reference] of files.flatMap((file) => [...builder.references.exportsOfFile(file)])) {
    const code = builder.isLocal(symbol) ? codeOf(symbol) : undefined;
    const [signature] = code ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
    const [first, ...others] = signature?.getDeclaration()?.parameters ?? [];
    if (!code || !first || !others.every((each) => checker.isOptionalParameter(each))) continue;
    const takesElement = /\b(ui|element|component|children|ReactElement|ReactNode|JSX\.Element)\b/.test(
      first.getText(),
    );
    if (!takesElement || signature!.getReturnType().getProperty('then')) continue;
    const footprint = new Footprint(builder).add(code);
    if (!footprint.packageUses.some(({ module, name }) => module === TESTING_LIBRARY && name === 'render')) continue;
    const tags = [...footprint.code].flatMap(tagsIn);
    return { reference, wraps: tags.map(({ tagName }) => tagName.getFirstToken()?.getText() ?? tagName.getText()) };
  }
  return undefined;
}
