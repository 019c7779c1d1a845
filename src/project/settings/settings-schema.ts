import * as z from 'zod';
import { RECOMMENDATION_KINDS } from '../../model/trace/recommendation-kinds';
import { RUNNER_NAMES } from '../runner/runner-names';
import { authorshipSchema } from './authorship-schema';
import { bulkSchema } from './bulk-schema';
import { containerSettings } from './container-schema';
import { patternSettings } from './pattern-settings';

const strings = z.array(z.string().min(1));

const conventions = z.strictObject({
  testFunction: z.enum(['it', 'test']).optional().describe('The function that declares a test.'),
  globals: z.boolean().optional().describe('Whether describe, it and expect are used without importing them.'),
  assertions: z.enum(['expect', 'chai', 'node:assert']).optional().describe('The assertion library.'),
  moduleSyntax: z.enum(['esm', 'commonjs']).optional().describe('How a JavaScript test imports.'),
  mockExtended: z.boolean().optional().describe('Whether doubles come from vitest- or jest-mock-extended.'),
  importEnding: z.enum(['none', 'js', 'ts']).optional().describe('How an import of a.ts ends: a, a.js or a.ts.'),
  aliases: z.boolean().optional().describe('Whether imports use the path aliases of tsconfig.json.'),
  testFile: z
    .string()
    .includes('{name}', { error: 'it must contain {name}' })
    .optional()
    .describe(
      'Where a new test goes, from the package root, such as test/{subfolder}/{name}.spec.{ext}. ' +
        '{folder} is the folder of the source, and {subfolder} is that without its first part.',
    ),
});

export const settingsSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1).optional().describe('The version of this format.'),
  runner: z.enum(RUNNER_NAMES).optional().describe('The test runner, for a project that has several.'),
  mocks: z.enum(['native', 'sinon']).optional().describe("The mock library: the runner's own, or Sinon."),
  mockableMethods: strings
    .default([])
    .describe('Calls that are always mocked: Class.method, *Service.get*, new Class or module#export.'),
  conventions: conventions.default({}).describe('Overrides what is learned from the existing tests.'),
  globalSetup: z.boolean().default(false).describe("Whether generation may run the project's global set-up."),
  budgetSeconds: z.number().positive().optional().describe('The longest that the search for one file may take.'),
  testedSet: strings
    .default(['$PACKAGE'])
    .describe('The code that runs for real: paths, globs, class-name prefixes, $PACKAGE, $FOLDER, $PARENT, <unnamed>.'),
  external: z
    .enum(['auto', 'stub', 'real'])
    .default('auto')
    .describe('What happens to a call that leaves the Tested Set. auto stubs only what reaches the outside world.'),
  modules: z
    .strictObject({
      mock: strings.default([]).describe('Modules that never load in generated tests: packages or paths, with *.'),
      real: strings.default([]).describe('Modules that are never replaced: packages or paths, with *.'),
    })
    .prefault({})
    .describe('Overrides which modules generated tests replace as a whole.'),
  allow: strings
    .default([])
    .describe(
      'What the guard lets through: a function (fs.mkdirSync), host, port, path, command or package with an addon. * is a wildcard.',
    ),
  stubs: strings.default([]).describe('Paths or globs of custom stub modules.'),
  recommendations: z
    .strictObject({ off: z.array(z.enum(RECOMMENDATION_KINDS)).default([]).describe('The kinds never shown.') })
    .prefault({})
    .describe('Which recommendations are shown.'),
  patterns: patternSettings,
  ...containerSettings,
  bulk: bulkSchema,
  authorship: authorshipSchema,
});

export function settingsJsonSchema(): z.core.JSONSchema.BaseSchema {
  const schema = z.toJSONSchema(settingsSchema, { io: 'input', target: 'draft-7' });
  return { title: 'Unit Test Assistant settings', allowComments: true, allowTrailingCommas: true, ...schema };
}
