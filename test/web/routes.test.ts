import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expressMatcher } from '../../src/kinds/express/analyze/matcher';
import { EXPRESS_4, EXPRESS_5 } from '../../src/kinds/express/model/route-syntax';
import { BRACKETS, parseRoute } from '../../src/kinds/http/model/route-pattern';
import { matchRoute, pathOf, variantsOf } from '../../src/kinds/http/model/route-variants';
import { installedPackage } from '../../src/project/packages';
import { everyFeature } from '../matrix/setups';
import { uta, utaJson } from '../support/commands';
import { toolchain } from '../support/toolchains';
import { example, webProject } from './projects';

const SYNTAXES = { 'express-4': EXPRESS_4, 'express-5': EXPRESS_5, brackets: BRACKETS };
type SyntaxName = keyof typeof SYNTAXES;

const patternsOf = (route: string, syntax: SyntaxName) =>
  variantsOf(parseRoute(route, SYNTAXES[syntax])).map(({ pattern }) => pattern);

describe('variants', () => {
  it.each<[SyntaxName, string, string[]]>([
    ['express-4', '/users/:id?', ['/users', '/users/:id']],
    ['express-4', '/file/:name.:ext?', ['/file/:name', '/file/:name.:ext']],
    ['express-4', '/houses(/preview)?/:id(\\d+)', ['/houses/:id', '/houses/preview/:id']],
    ['express-4', '/a/:b?/:c?', ['/a', '/a/:b', '/a/:b/:c']],
    ['express-5', '/a{/b{/:c}}', ['/a', '/a/b', '/a/b/:c']],
    ['express-5', '/files{/*path}', ['/files', '/files/*path']],
    ['brackets', '/houses/{**}/{id}', ['/houses/*0/:id']],
  ])('expands %s %s', (syntax, route, expected) => {
    expect(patternsOf(route, syntax)).toEqual(expected);
  });

  it('gives each optional segment of the bracket form a boolean', () => {
    const variants = variantsOf(parseRoute('/houses/[preview/][small/]{id}', BRACKETS));

    expect(variants.map(({ pattern, segments }) => [pattern, segments])).toEqual([
      ['/houses/:id', { preview: false, small: false }],
      ['/houses/preview/:id', { preview: true, small: false }],
      ['/houses/small/:id', { preview: false, small: true }],
      ['/houses/preview/small/:id', { preview: true, small: true }],
    ]);
  });

  it.each([5, 9, 30])('covers every pair of %i segments with few variants', (count) => {
    const names = Array.from({ length: count }, (_, index) => `s${index}`);

    const variants = variantsOf(parseRoute(names.map((name) => `{/${name}}`).join(''), EXPRESS_5));

    expect(variants.length).toBeLessThanOrEqual(12);
    for (const [index, one] of names.entries())
      for (const other of names.slice(index + 1))
        expect(new Set(variants.map(({ segments }) => `${segments[one]} ${segments[other]}`)).size).toBe(4);
  });

  it.each<[SyntaxName, string, string[]]>([
    ['express-4', 'express-4', ['/w#', '/:v#', '/:v#?', '/:v#(\\d+)']],
    ['express-5', 'web', ['/w#', '/:v#', '{/w#}', '{/:v#}', '{/w#{/:v#}}']],
  ])('agrees with %s on random routes and paths', async (syntax, tools, kinds) => {
    const express = expressMatcher(installedPackage((await toolchain(tools)).folder, 'express')!);
    const routes = fc
      .array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 4 })
      .map((parts) => `/r${parts.map((part, index) => part.replaceAll('#', String(index))).join('')}`);
    const paths = fc
      .array(fc.constantFrom('/w0', '/w1', '/W2', '/7', '/x'), { maxLength: 4 })
      .map((parts) => `/r${parts.join('')}`);

    const agrees = fc.property(routes, paths, (route, path) => {
      const nodes = parseRoute(route, SYNTAXES[syntax]);
      for (const variant of variantsOf(nodes))
        expect(
          express(
            route,
            pathOf(variant, () => '7'),
          ),
        ).toBe(true);
      expect(matchRoute(nodes, path) !== undefined).toBe(express(route, path));
    });
    fc.assert(agrees, { seed: 1, numRuns: 200 });
  });

  it('parses any text without failing', () => {
    const texts = fc.string({ unit: fc.constantFrom(...'/:*?(){}[]\\."ab'), maxLength: 14 });
    const syntaxes = fc.constantFrom<SyntaxName>('express-4', 'express-5', 'brackets');

    const parses = fc.property(texts, syntaxes, (text, syntax) => {
      const nodes = parseRoute(text, SYNTAXES[syntax]);
      matchRoute(nodes, '/a/b');
      return variantsOf(nodes).length > 0;
    });
    fc.assert(parses, { seed: 1, numRuns: 2000 });
  });
});

describe('uta routes', () => {
  const library = () => webProject('express-4-library', { tools: 'express-4' });

  it('follows mounted routers, and flags what is shadowed, pairwise or unknown', async () => {
    const { json } = await utaJson(await library(), 'routes', 'src/app.js');

    const find = (method: string, path: string) =>
      json.routes.find((each) => each.method === method && each.path === path);
    expect(find('GET', '/v1/shelves')).toMatchObject({ confirmed: true, segments: { id: false }, line: 3 });
    expect(find('GET', '/v1/shelves/new').shadowedBy).toMatchObject({ route: '/v1/shelves/:id?' });
    expect(find('POST', '/v1/shelves/new').shadowedBy).toBeUndefined();
    expect(json.notes).toEqual([
      expect.stringContaining('only at run time'),
      expect.stringContaining('has 32 variants'),
    ]);
  });

  it('prints the route that matches, with what a wildcard captures', async () => {
    const { stdout } = await uta(await library(), 'routes', 'src/app.js', '--match', '/houses/a/b%20c/7?x=1');

    expect(stdout).toMatch(/^GET \/houses\/\{\*\*\}\/\{id\} {2}src.app.js:9\n {2}\S+ {2}0="a\/b c" {2}id="7"\n/);
  });

  it.runIf(everyFeature)('lists the routes of a controller, and refuses a file without any', async () => {
    const project = await webProject(example('nest-shop'), { vitest: false });

    const { json } = await utaJson(project, 'routes', 'src/orders/orders.controller.ts');
    const refused = await uta(project, 'routes', 'src/orders/order.ts');

    expect(json.routes.map(({ method, path, confirmed }) => `${method} ${path} ${confirmed}`)).toEqual([
      'GET /orders true',
      'GET /orders/:id true',
      'GET /orders/:id/details true',
      'POST /orders true',
      'DELETE /orders/:id true',
    ]);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('declares no routes') });
  });
});
