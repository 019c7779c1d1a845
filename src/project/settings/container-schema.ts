import * as z from 'zod';
import { INJECTION_MODES } from '../../model/subject/injection';

const exported = z.string().regex(/^[^#]+#[\w$]+$/, { error: 'it must be a file or package, # and an export' });

/** Keys of the settings' top level. */
export const containerSettings = {
  injection: z
    .enum(INJECTION_MODES)
    .optional()
    .describe('How doubles get into a class. Unset, it is container for NestJS and manual for the rest.'),
  skipLifecycle: z.boolean().default(false).describe('Leaves out initialisers, such as onModuleInit, and teardown.'),
  containers: z
    .strictObject({
      mock: z.array(z.string().min(1)).default([]).describe('Classes that wired tests mock. * is a wildcard.'),
      wiring: z.string().min(1).optional().describe('The file with the real module or bindings, for wired tests.'),
      overrides: z
        .enum(['test', 'fixture'])
        .default('test')
        .describe('Whether wired tests override providers themselves, or through a shared fixture module.'),
      modules: z.array(exported).default([]).describe('Modules for every container, as src/log.module.ts#LogModule.'),
      providers: z.array(exported).default([]).describe('Classes for every container, as src/clock.ts#Clock.'),
    })
    .prefault({})
    .describe('The containers that tests build with NestJS, Inversify or tsyringe.'),
};
