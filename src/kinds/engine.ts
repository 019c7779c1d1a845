import type { KindAnalysis } from '../analysis/kind-analysis';
import type { KindPrinter } from '../render/kind-printer';
import { componentAnalysis, injectableAnalysis } from './angular/analyze/analysis';
import { componentPrinter } from './angular/print/component-printer';
import { injectablePrinter } from './angular/print/injectable-printer';
import { containerAnalysis } from './container/analyze/analysis';
import { containerPrinter } from './container/print/printer';
import { expressAnalysis } from './express/analyze/analysis';
import { expressPrinter } from './express/print/printer';
import { fastifyAnalysis } from './fastify/analyze/analysis';
import { fastifyPrinter } from './fastify/print';
import { honoAnalysis } from './hono/analyze/analysis';
import { honoPrinter } from './hono/print';
import { lifecycleAnalysis } from './lifecycle/analyze/analysis';
import { lifecyclePrinter } from './lifecycle/print/printer';
import { nestAnalysis } from './nest/analyze/analysis';
import { nestPrinter } from './nest/print/printer';
import { reactAnalysis } from './react/analyze/analysis';
import { reactPrinter } from './react/print/printer';
import { vueAnalysis } from './vue/analyze/analysis';
import { vuePrinter } from './vue/print/printer';

/** In the order in which they see a file's subjects. Each gets what those before it returned. */
const KINDS: [KindAnalysis, KindPrinter][] = [
  [reactAnalysis, reactPrinter],
  [componentAnalysis, componentPrinter],
  [injectableAnalysis, injectablePrinter],
  [vueAnalysis, vuePrinter],
  [expressAnalysis, expressPrinter],
  [fastifyAnalysis, fastifyPrinter],
  [honoAnalysis, honoPrinter],
  [containerAnalysis, containerPrinter],
  [nestAnalysis, nestPrinter],
  [lifecycleAnalysis, lifecyclePrinter],
];

export const ANALYSES: readonly KindAnalysis[] = KINDS.map(([analysis]) => analysis);
export const PRINTERS: readonly KindPrinter[] = KINDS.map(([, printer]) => printer);
