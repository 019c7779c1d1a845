import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { importedFiles } from '../../../analysis/compiler/imported-files';
import { Program } from '../../../analysis/compiler/program';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { isComponentFile } from '../../../model/source-format';
import type { Member } from '../../../model/subject/shape';
import type { RealCode } from '../../../model/subject/subject';
import { memberOf } from '../../../model/test/reference';
import { escapeRegExp } from '../../../model/words/text-patterns';
import { CODE_ENDINGS } from '../../../project/files/paths';
import { pathsIn, sampleFor, START, urlInput, withQuery } from '../../dom/analyze/addresses';
import type { Mention } from '../../dom/analyze/footprint';
import { Outside } from '../../dom/analyze/outside';
import { filesHolding, filesMatching } from '../../dom/analyze/project-files';
import { makingCallOf, nodesIn } from '../../dom/analyze/syntax';
import type { Input } from '../../dom/model/view';
import { ANY_ROUTE, type Route } from '../model/view';

const USES_ROUTER = /\b(useRouter?|useLink|onBeforeRoute\w+)\(|\$router?\b|\bRouter(Link|View)\b/;
const NAVIGATING = /^(push|replace|back|forward|go)$/;
const MOST_ADDRESSES = 5;
const DEEPEST_IMPORT = 8;

interface Declared extends Route {
  /** The code that names its component. */
  component: string;
}

/** The text behind a constant or a member of an enum, such as `RouteName.Home`. */
function textOfName(root: string, written: string): string | undefined {
  const declaring = new RegExp(`\\b${escapeRegExp(written.replace(/.*\./, ''))}\\s*[:=]\\s*['"]([^'"]+)['"]`);
  const owner = new RegExp(`\\b(enum|const) ${escapeRegExp(written.replace(/\..*/, ''))}\\b[^]*`);
  const [file] = filesHolding(root, [`**/*.${CODE_ENDINGS}`], (text) => owner.test(text));
  return file && declaring.exec(owner.exec(fs.readFileSync(file, 'utf8'))![0])?.[1];
}

function optionOf({ properties }: ts.ObjectLiteralExpression, key: string): ts.Expression | undefined {
  return properties.filter(ts.isPropertyAssignment).find(({ name }) => name.getText() === key)?.initializer;
}

function pathOf(route: ts.ObjectLiteralExpression): string | undefined {
  const own = optionOf(route, 'path');
  if (!own || !ts.isStringLiteralLike(own)) return undefined;
  const parent = ts.findAncestor(route.parent, ts.isObjectLiteralExpression);
  return path.posix.join((!own.text.startsWith('/') && parent && pathOf(parent)) || '/', own.text);
}

/** It reads syntax alone, as the router's file imports the whole application. */
function declaredRoutes(root: string): (Declared & { written?: string })[] {
  const files = filesMatching(root, [`**/{*rout*,*Rout*,rout*/**/*,main}.${CODE_ENDINGS}`]);
  return files.flatMap((file) => {
    const source = ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);
    return nodesIn(source, ts.isObjectLiteralExpression).flatMap((route) => {
      const [whole, name] = [pathOf(route), optionOf(route, 'name')];
      const component = optionOf(route, 'component')?.getText() ?? '';
      if (whole === undefined || !(name || component)) return [];
      const isText = name !== undefined && ts.isStringLiteralLike(name);
      return [{ path: whole, component, ...(isText ? { name: name.text } : { written: name?.getText() }) }];
    });
  });
}

function parametersOf(route: string): string[] {
  return [...route.matchAll(/:(\w+)/g)].map(([, name]) => name!);
}

function addressOf(route: string): string {
  return route.replace(/:(\w+)(\([^)]*\))?[?*+]?/g, (_, name: string) => sampleFor(name));
}

/** The members that the code reads from a route's `params` or `query`. */
function readFrom(code: string, part: string): string[] {
  // Without an owner, the name is the route's only where it was taken out of that.
  const owner = new RegExp(`\\b${part}\\b[^{}=]*\\} = \\S*oute\\b`).test(code)
    ? '\\b'
    : '(?:[rR]oute(?:\\(\\)|\\.value)?|\\bto)\\??\\.';
  const reads = code.matchAll(
    new RegExp(`${owner}${part}\\??(?:\\.(\\w+)|\\[['"](\\w+))|\\{([^{}]+)\\} = \\S*\\.${part}\\b`, 'g'),
  );
  const names = [...reads].flatMap(
    ([, dotted, indexed, taken]) => dotted ?? indexed ?? taken!.match(/(?<=^\s*|,\s*)\w+/g) ?? [],
  );
  return [...new Set(names)];
}

/**
 * The routes of a router in memory, and the address at which it starts: those of the project that the code names, and
 * the subject's own. `code` is all that may run, with its markup.
 */
export function routingOf(
  { root, file }: ShapeBuilder,
  code: string,
): { routes: Route[]; url: Input & Pick<Member, 'shape'> } | undefined {
  if (!USES_ROUTER.test(code) && !/<router-(link|view)\b/.test(code)) return undefined;
  const declared = declaredRoutes(root);
  const named = declared.flatMap(({ written, ...route }): Declared[] => {
    if (written) return code.includes(written) ? [{ ...route, name: textOfName(root, written) }] : [];
    return route.name && new RegExp(`['"\`]${escapeRegExp(route.name)}['"\`]`).test(code) ? [route] : [];
  });
  const reading = /\buseRoute\(|\$route\b|\bcurrentRoute\b/.test(code) ? code.replace(/\bprops\.\w+/g, '') : '';
  const parameters = readFrom(reading, 'params');
  const page = new RegExp(`\\b${escapeRegExp(path.parse(file.fileName).name)}\\b`);
  const fitting = declared.filter((route) => parameters.every((name) => parametersOf(route.path).includes(name)));
  const own =
    fitting.find(({ component }) => isComponentFile(file.fileName) && page.test(component)) ??
    (parameters.length > 0 ? fitting[0] : undefined);
  const start = own ?? { path: [START, ...parameters.map((name) => `:${name}`)].join('/') };
  const url = addressOf(start.path);
  const readsPlace = /\broute(\.value)?\.(name|path|fullPath)\b/i.test(reading);
  const others = [
    ...readFrom(reading, 'query').map((name) => withQuery(url, [[name, sampleFor(name)]])),
    ...declared
      .filter(({ component }) => parameters.length > 0 && page.test(component))
      .map((each) => addressOf(each.path)),
    ...(readsPlace ? [...named.map((each) => addressOf(each.path)), ...pathsIn(file)] : []),
  ];
  const isNeeded = parameters.length > 0 || readsPlace;
  const routes = new Map(
    [...(isNeeded ? [start] : []), ...named].map(({ path: at, name }: Route) => [`${name} ${at}`, { path: at, name }]),
  );
  return { routes: [...routes.values(), ANY_ROUTE], url: urlInput(url, others.slice(0, MOST_ADDRESSES + 1)) };
}

/** Notes a navigation of the application's own router, whose guards, pages and address would outlive a test. */
export function notesNavigation(builder: ShapeBuilder, outside: Outside, { node, symbol, code }: Mention): boolean {
  const value = ts.isExportAssignment(code) ? code.expression : makingCallOf(code);
  const reference = value?.getText().startsWith('createRouter(') && builder.references.to(symbol);
  if (!reference) return false;
  const method = ts.isPropertyAccessExpression(node.parent) ? node.parent.name.text : '';
  if (NAVIGATING.test(method))
    outside.noteCommand(memberOf(reference, method), "navigates the application's own router", code);
  return true;
}

/** A file that imports the application's router loads all its pages. None of them runs, so nothing of theirs is replaced. */
export function loadedByRouter(program: Program, file: string): RealCode[] {
  const routers = importedFiles(program, file, DEEPEST_IMPORT).filter((each) =>
    /\bcreateRouter\(/.test(program.textOf(each)),
  );
  return routers
    .flatMap((router) => [router, ...importedFiles(program, router, DEEPEST_IMPORT)])
    .map((each) => ({ file: each }));
}
